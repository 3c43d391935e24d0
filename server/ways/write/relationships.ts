// What a body says of relationships becomes values of inputs. Where no input stands for one, it may not change.

import { RELATIONSHIPS } from '../../../representors/jsonapi/linkage.js';
import { inputNamesOf, namedLike } from '../../../representors/jsonapi/names.js';
import { sentValue } from '../../../transitions/inputs/field-names.js';
import type { Row } from '../../../transitions/model.js';
import { say } from '../../../transitions/phrases/catalogue.js';
import { Problem } from '../../../transitions/problem.js';
import { isRow, listOf, own, textOf } from '../../../transitions/row.js';
import { isEdit } from '../../../transitions/transition.js';
import { currentIds, currentRow } from '../../document/compound/current.js';
import { relationsOf } from '../../request/compound/includes.js';
import { guardContext } from '../../request/guards/admit.js';
import { omitted } from '../../request/guards/omit.js';
import type { Exchange, Visit } from '../../request/stages.js';
import type { Relation } from '../../setup/table/relationships.js';

/** The values, and the name under which an error in each that came as a relationship is reported. */
export interface Applied {
  readonly sent: Row;
  readonly sentAs: ReadonlyMap<string, string>;
}

export function fixedRelationship({ runtime }: Exchange, name: string): Problem {
  const detail = say(runtime.phrases['refuse.jsonapi-fixed'], { name });
  return new Problem(403, detail, { errors: [{ name: `${RELATIONSHIPS}.${name}`, code: 'readOnly', detail }] });
}

export function isSame(first: unknown, second: unknown): boolean {
  const [ours, theirs] = [first, second].map((ids) => new Set(listOf(ids).map(textOf)));
  return ours?.size === theirs?.size && [...(ours ?? [])].every((id) => theirs?.has(id));
}

/** Whether its field holds something else than the ids of its rows, such as a handle or a word to search for. */
export function isIndirect(relation: Relation | undefined): boolean {
  return relation !== undefined && !relation.holdsIds && relation.shape !== 'below';
}

/** The names of the inputs that a relationship may stand for, the likeliest first. */
function inputsFor(name: string, relation: Relation | undefined): string[] {
  return relation?.shape === 'nested' ? [] : [relation?.field ?? name, ...inputNamesOf(name)];
}

export async function applyRelationships(exchange: Exchange, visit: Visit, body: Row): Promise<Applied> {
  const { [RELATIONSHIPS]: given, ...sent }: Record<string, unknown> = body;
  const sentAs = new Map<string, string>();
  const { action, guards, kind, loads } = visit.endpoint;
  const relations = relationsOf(exchange.runtime, isEdit(action) ? (loads ?? kind) : kind);
  const fixed = omitted(guards.omit?.(guardContext(exchange, visit)));
  let row: ReturnType<typeof currentRow> | undefined;
  const idsNow = async (relation: Relation | undefined): Promise<unknown> => {
    row ??= isEdit(action) ? currentRow(exchange, visit) : Promise.resolve(undefined);
    const member = await row;
    return relation && member && currentIds(exchange, relation, member);
  };

  for (const [name, ids] of Object.entries(isRow(given) ? given : {})) {
    const relation = namedLike(relations, name);
    const names = inputsFor(name, relation);
    const input = names.map((each) => action.inputs.find((one) => one.name === each)).find((one) => one !== undefined);
    if (input && !input.readOnly) {
      // A resource that is sent back says it twice. What was changed counts.
      const attribute = sentValue(sent, input.name);
      const mayBeStale = (attribute !== undefined && !isSame(attribute, ids)) || (ids !== null && isIndirect(relation));
      const stored = mayBeStale ? await idsNow(relation) : undefined;
      if (stored !== undefined && isSame(stored, ids)) continue;
      sent[input.name] = ids;
      sentAs.set(input.name, `${RELATIONSHIPS}.${name}`);
      continue;
    }
    const implied = names.map((each) => own(fixed, each) ?? own(visit.params, each)).find((each) => each !== undefined);
    const parent =
      !isEdit(action) && relation?.kind === loads && loads ? Object.values(visit.params).at(-1) : undefined;
    const now = implied ?? parent ?? (await idsNow(relation));
    // Of a row that exists, what is not known cannot be said to stay as it is.
    const isUnknown = now === undefined && relation !== undefined && isEdit(action);
    if (isUnknown || !isSame(now, ids)) throw fixedRelationship(exchange, name);
  }
  return { sent, sentAs };
}
