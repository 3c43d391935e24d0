// Reads a JSON:API resource object into values by input name.
import type { Row } from '../../transitions/model.js';
import { isRow, isScalar } from '../../transitions/row.js';
import { hasTarget, verbOf } from '../../transitions/transition.js';
import { readObject, refuseBody, withOwnFields } from '../common/body.js';
import { asTypeName } from '../common/identity.js';
import type { ReadContext } from '../representor.js';
import { idsIn, RELATIONSHIPS } from './linkage.js';
import { acceptsParameters, namesKind } from './names.js';

const RESOURCE_MEMBERS = ['type', 'id', 'lid', 'attributes', 'relationships', 'links', 'meta'];
const BESIDE_DATA = ['meta', 'jsonapi', '_method', '_version', '_key', '_rows'];

function hasOnly(row: Row, names: readonly string[]): boolean {
  return Object.keys(row).every((name) => names.includes(name));
}

/** Unknown members are to be ignored, but not when they are all there is: those are values in the wrong place. */
function isResourceObject(data: unknown): data is Row & { type: string; attributes?: Row; relationships?: Row } {
  if (!isRow(data) || typeof data.type !== 'string') return false;
  const parts = [data.attributes, data.relationships].filter((part) => part !== undefined);
  return parts.length > 0 ? parts.every(isRow) : hasOnly(data, RESOURCE_MEMBERS);
}

function hasInput({ transition }: ReadContext, name: string): boolean {
  return transition.inputs?.some((input) => input.name === name) ?? false;
}

/** "Creating Resources" and "Updating Resources": the type and the id have to be those of the address. */
function checkIdentity(type: string, id: string | undefined, context: ReadContext): void {
  const { transition, params } = context;
  const kind = transition.kind === undefined ? undefined : asTypeName(transition.kind);
  if (kind !== undefined && !namesKind(type, kind))
    throw refuseBody(context, 409, 'refuse.jsonapi-type', { type, expected: kind });
  if (id === undefined) return;
  if (verbOf(transition) === 'append' && !hasTarget(transition, 'item')) {
    if (hasInput(context, 'id')) return;
    throw refuseBody(context, 403, 'refuse.jsonapi-new-id');
  }
  // The last variable names the resource, and those before it its parents. One such as {slug} is not its id.
  const [variable = '', expected] = Object.entries(params).at(-1) ?? [];
  if (/^id$|Id$|_id$/.test(variable) && id !== expected)
    throw refuseBody(context, 409, 'refuse.jsonapi-id', { id, expected });
}

function sentRelationships(relationships: Row, context: ReadContext): Row {
  const entries = Object.entries(relationships).flatMap(([name, relationship]) => {
    const data: unknown = isRow(relationship) ? relationship.data : undefined;
    // A resource that is sent back as it came may have links here, and nothing else.
    if (data === undefined && isRow(relationship) && relationship.links !== undefined) return [];
    const ids = idsIn(data);
    if (ids === undefined) throw refuseBody(context, 400, 'refuse.jsonapi-relationship', { name });
    return [[name, ids]];
  });
  return entries.length > 0 ? { [RELATIONSHIPS]: Object.fromEntries(entries) } : {};
}

export function readResource(text: string, context: ReadContext): Row {
  if (!acceptsParameters(context.parameters)) throw refuseBody(context, 415, 'refuse.jsonapi-parameters');
  const body = readObject(text, context);
  if (hasOnly(body, BESIDE_DATA)) return withOwnFields({}, body, body.meta);
  const { data } = body;
  if (!isResourceObject(data)) throw refuseBody(context, 400, 'refuse.jsonapi-document');
  const id = isScalar(data.id) ? String(data.id) : undefined;
  checkIdentity(data.type, id, context);
  const values = {
    ...(id !== undefined && { id }),
    ...(isRow(data.meta) && isRow(data.meta.shadowed) && data.meta.shadowed),
    ...data.attributes,
    ...sentRelationships(data.relationships ?? {}, context),
  };
  return withOwnFields(values, body, body.meta, data.meta);
}
