// Reads a JSON:API resource object into values by input name.
import type { Row } from '../../transitions/model.js';
import { isRow, isScalar } from '../../transitions/row.js';
import { hasTarget, verbOf } from '../../transitions/transition.js';
import { readObject, refuseBody, withOwnFields } from '../common/body.js';
import { asTypeName } from '../common/identity.js';
import type { ReadContext } from '../representor.js';
import { acceptsParameters, inputNamesOf, namesKind } from './names.js';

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

/** The id, the ids or the null that each relationship gives its input. */
function relatedValues(relationships: Row, context: ReadContext): Row {
  const entries = Object.entries(relationships).flatMap(([name, relationship]) => {
    const linkage: unknown = isRow(relationship) ? relationship.data : undefined;
    // A resource that is sent back as it came has links here, and its value among the attributes.
    if (linkage === undefined && isRow(relationship) && relationship.links !== undefined) return [];
    const idIn = (identifier: unknown): unknown => {
      if (isRow(identifier) && isScalar(identifier.id)) return identifier.id;
      throw refuseBody(context, 400, 'refuse.jsonapi-relationship', { name });
    };
    const value = linkage === null ? null : Array.isArray(linkage) ? linkage.map(idIn) : idIn(linkage);
    return [[inputNamesOf(name).find((input) => hasInput(context, input)) ?? name, value]];
  });
  return Object.fromEntries(entries);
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
    ...relatedValues(data.relationships ?? {}, context),
  };
  return withOwnFields(values, body, body.meta, data.meta);
}
