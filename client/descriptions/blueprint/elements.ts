// API Elements, the tree that the Blueprint parser gives, and the MSON types in it.

import { defined, isScalar } from '../../../transitions/row.js';
import { asRow, asRows, asText } from '../../../transitions/wstl/read-transition.js';
import type { ClientInput } from '../../document.js';

export interface Element {
  readonly element?: unknown;
  readonly meta?: unknown;
  readonly attributes?: unknown;
  readonly content?: unknown;
}

/** The named types of a Blueprint. A resource with attributes is one, under its own name. */
export type Types = ReadonlyMap<string, Element>;

export interface Member {
  readonly name: string;
  readonly value: Element | undefined;
  readonly required: boolean;
  readonly description: string | undefined;
}

export const attributeOf = (element: Element | undefined, name: string): Element | undefined =>
  asRow(asRow(element?.attributes)?.[name]);
export const metaOf = (element: Element | undefined, name: string): string | undefined =>
  textIn(asRow(element?.meta)?.[name]);
export const textIn = (element: unknown): string | undefined => asText(asRow(element)?.content) || undefined;

export function childrenOf(element: Element | undefined, kind?: string): Element[] {
  return (asRows(element?.content) ?? []).filter((child) => kind === undefined || child.element === kind);
}

export function hasClass(element: Element, name: string): boolean {
  return childrenOf(asRow(asRow(element.meta)?.classes)).some((entry) => textIn(entry) === name);
}

/** The type inside an element's `dataStructure`. */
export function structureOf(element: Element | undefined): Element | undefined {
  return asRow(childrenOf(element, 'dataStructure')[0]?.content);
}

/** A type and those that it inherits from, nearest first. */
export function lineageOf(type: Element | undefined, types: Types): Element[] {
  const lineage: Element[] = [];
  for (let each = type; each && !lineage.includes(each); each = types.get(String(each.element))) lineage.push(each);
  return lineage;
}

/** The type of an array's entries, or undefined if it is no array. */
export function entryTypeOf(type: Element | undefined, types: Types): Element | undefined {
  const lineage = lineageOf(type, types);
  return lineage.at(-1)?.element === 'array' ? (lineage.flatMap((each) => childrenOf(each))[0] ?? {}) : undefined;
}

/** The members of an object: inherited, included and its own. Those of a "One Of" are optional. */
export function membersOf(type: Element | undefined, types: Types, outer: readonly Element[] = []): Member[] {
  if (type === undefined || outer.includes(type)) return [];
  const inner = (other: Element | undefined): Member[] => membersOf(other, types, [...outer, type]);
  const own = childrenOf(type).flatMap((child): Member[] => {
    if (child.element === 'ref') return inner(types.get(String(child.content)));
    if (child.element === 'select')
      return childrenOf(child)
        .flatMap(inner)
        .map((member) => ({ ...member, required: false }));
    const { key, value } = asRow(child.content) ?? {};
    const name = textIn(key);
    const required = childrenOf(attributeOf(child, 'typeAttributes')).some((entry) => textIn(entry) === 'required');
    return name === undefined
      ? []
      : [{ name, value: asRow(value), required, description: metaOf(child, 'description') }];
  });
  const members = [...inner(types.get(String(type.element))), ...own];
  return [...new Map(members.map((member) => [member.name, member])).values()];
}

function rulesOf(type: Element | undefined, types: Types): Partial<ClientInput> {
  const lineage = lineageOf(type, types);
  const base = lineage.at(-1)?.element;
  if (base === 'number' || base === 'boolean') return { type: base };
  if (base === 'string') return {};
  const values = lineage.flatMap((each) => childrenOf(attributeOf(each, 'enumerations'))).map(({ content }) => content);
  const suggest = values.filter(isScalar).map((value) => ({ value, text: String(value) }));
  return base === 'enum' && suggest.length > 0 ? { type: 'select', suggest } : { untyped: true };
}

/** A member as an input. An object, or a list of them, is sent as it is given. */
export function inputOf({ name, value, required, description }: Member, types: Types): ClientInput {
  const entry = entryTypeOf(value, types);
  const rules = rulesOf(entry ?? value, types);
  const multiple = entry !== undefined && !rules.untyped;
  return defined({ name, description, required: required || undefined, ...rules, multiple: multiple || undefined });
}
