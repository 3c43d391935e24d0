// A write to a relationship's own URL. It is one of the table's writes, and takes that one's whole way.

import { RELATIONSHIPS } from '../../../representors/jsonapi/linkage.js';
import type { Row } from '../../../transitions/model.js';
import { Problem } from '../../../transitions/problem.js';
import { listOf, textOf } from '../../../transitions/row.js';
import { encodeValue } from '../../../transitions/template.js';
import { methodOf } from '../../../transitions/transition.js';
import type { Answer } from '../../answer/answer.js';
import { currentIds } from '../../document/compound/current.js';
import { listUrl, type Member } from '../../document/compound/relationships.js';
import { placeIn } from '../../request/address.js';
import type { RoutedRelationship } from '../../request/compound/route.js';
import { admit } from '../../request/guards/admit.js';
import { refuseBypass } from '../../request/guards/host-middleware.js';
import { currentVersion } from '../../request/guards/versions.js';
import { refusal } from '../../request/problems.js';
import { findRoute, targetOf } from '../../request/route.js';
import type { Asked, Exchange, Target } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { createTurns } from '../../setup/turns.js';
import { asCaller, causeOf } from '../as-caller.js';
import { keyOf } from '../write/idempotency-key.js';
import { performOnce } from '../write/once.js';
import type { Done } from '../write/perform.js';
import { fixedRelationship, isIndirect, isSame } from '../write/relationships.js';
import type { Change } from './change.js';
import { pastOwnTag, pastRowVersion } from './conditions.js';
import { readOwner } from './read.js';

/** How often a change to a list is worked out again when somebody else has changed the row meanwhile. */
const TRIES = 5;

function writeAt(exchange: Exchange, href: string, method: string): Target | undefined {
  const routed = findRoute(exchange.runtime, placeIn(exchange, href).path);
  const endpoint = routed?.route.methods.get(method);
  return routed && endpoint && targetOf(exchange, endpoint, routed.values);
}

function submit(exchange: Exchange, target: Target, sent: Row, version: unknown, isKeyed = true): Promise<Done> {
  const { endpoint, params } = target;
  refuseBypass(exchange, methodOf(endpoint.action), [endpoint.link(exchange.base, (name) => params[name]) ?? '']);
  const submission: Submission = { target, sent, fromForm: false, version };
  return performOnce(exchange, submission, isKeyed ? keyOf(exchange, submission) : undefined);
}

/** The DELETE of one member. An id that the table has as a word of a path would lead to another write. */
function removalOf(exchange: Exchange, list: string, { params }: Target, id: string): Target | undefined {
  const take = writeAt(exchange, `${list}/${encodeValue(id).replaceAll('.', '%2E')}`, 'DELETE');
  const values = Object.values(take?.params ?? {});
  return values.length > Object.keys(params).length ? take : undefined;
}

/** The list's own write for this change, where it has one that does it all: a POST of ids, or a DELETE of one. */
async function throughList(
  exchange: Exchange,
  { relation }: RoutedRelationship,
  row: Member,
  edit: Target | undefined,
  { ids, version }: Change,
): Promise<Done | undefined | 'none'> {
  const list = row.home && listUrl(relation, row.home);
  const add = list ? writeAt(exchange, list, 'POST') : undefined;
  const isNamed = version !== undefined || exchange.headers['if-match'] !== undefined;
  if (!list || !add?.endpoint.action.inputs.some(({ name }) => name === relation.field)) return 'none';
  if (isNamed && row.relationships[relation.name]?.ids !== undefined) return 'none';
  const perform = async (write: Target, sent: Row): Promise<Done> =>
    submit(await pastRowVersion(exchange, write, edit, version), write, sent, version);
  if (exchange.method === 'POST') return perform(add, { [RELATIONSHIPS]: { [relation.field ?? '']: ids } });
  const [id, ...others] = listOf(ids);
  const take = others.length === 0 ? removalOf(exchange, list, add, textOf(id)) : undefined;
  if (take === undefined) return 'none';
  // What is no member need not be removed.
  return perform(take, {}).catch((error) => {
    const cause = causeOf(error);
    if (cause instanceof Problem && cause.status === 404) return undefined;
    throw error;
  });
}

/** Adds to a list or takes from it by an edit of its row. The row's version keeps others' changes from being lost. */
async function throughEdit(
  exchange: Exchange,
  routed: RoutedRelationship,
  edit: Target,
  change: Change,
): Promise<Done> {
  const { name } = routed.relation;
  const isOurs =
    change.version === undefined && exchange.headers['if-match'] === undefined && !edit.endpoint.guards.requireVersion;
  for (let tries = 1; ; tries++) {
    const version = isOurs ? currentVersion(exchange, await admit(exchange, edit)) : change.version;
    const held = (await readOwner(exchange, routed)).row.relationships[name]?.ids;
    if (held === undefined) throw refusal(exchange.runtime, 403, 'jsonapi-long', { name });
    const [now, named] = [listOf(held).map(textOf), listOf(change.ids).map(textOf)];
    const ids = exchange.method === 'POST' ? [...new Set([...now, ...named])] : now.filter((id) => !named.includes(id));
    try {
      // Doing this twice changes nothing, so it needs no idempotency key.
      return await submit(exchange, edit, { [RELATIONSHIPS]: { [name]: ids } }, version, false);
    } catch (error) {
      const cause = causeOf(error);
      if (!isOurs || tries === TRIES || !(cause instanceof Problem) || cause.status !== 412) throw error;
    }
  }
}

async function apply(exchange: Exchange, routed: RoutedRelationship, change: Change): Promise<Done | undefined> {
  const { relation } = routed;
  const { row } = await readOwner(exchange, routed);
  const endpoint = routed.row.route.methods.get('PATCH');
  const edit = endpoint && targetOf(exchange, endpoint, routed.row.values);
  if (isIndirect(relation) && change.ids !== null) {
    const now = await currentIds(exchange, relation, row);
    if (now === undefined || !isSame(now, change.ids)) throw fixedRelationship(exchange, relation.name);
  }
  if (edit && exchange.method === 'PATCH')
    return submit(exchange, edit, { [RELATIONSHIPS]: { [relation.name]: change.ids } }, change.version);
  if (exchange.method === 'PATCH' || relation.shape !== 'below' || !relation.holdsIds)
    throw fixedRelationship(exchange, relation.name);
  if (listOf(change.ids).length === 0) return undefined;
  const done = await throughList(exchange, routed, row, edit, change);
  if (done !== 'none') return done;
  if (edit === undefined) throw fixedRelationship(exchange, relation.name);
  return throughEdit(exchange, routed, edit, change);
}

export function writeRelationship(asked: Asked, routed: RoutedRelationship, change: Change): Promise<Answer> {
  return asCaller(asked, async (exchange) => {
    // Changes to one row's relationships take turns, since each is worked out from what the last has left.
    // The limits are the same object in every language and for every choice of formats.
    const takeTurn = exchange.runtime.memo(exchange.runtime.limits, createTurns);
    const endTurn = await takeTurn(JSON.stringify([routed.kind.name, routed.row.values]));
    const perform = async (): Promise<Done | undefined> => apply(await pastOwnTag(exchange, routed), routed, change);
    const done = await perform().finally(endTurn);
    const isLong = done?.kind === 'accepted' && done.url !== undefined;
    const headers = { 'cache-control': 'no-store', ...(isLong && { location: done.url ?? '' }), ...done?.headers };
    return { status: isLong ? 202 : 204, headers };
  });
}
