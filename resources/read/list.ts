// One page of a list: its search, its filters, its order, and the cursors of its neighbours.

import { hash } from 'node:crypto';
import type { Paging, Result } from '../../server/setup/handler-types.js';
import type { Sort } from '../../transitions/document.js';
import type { Input, Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { defined, fieldOf, listOf, toJson } from '../../transitions/row.js';
import { isPlainDay, timeOn } from '../../transitions/values/read-as-type.js';
import { choiceOf } from '../model/relations.js';
import { digitsFor, type Slot } from '../model/slots.js';
import type { Table } from '../model/table.js';
import type { Caller, HookContext } from '../options.js';
import type { Condition } from '../store.js';
import { boundsOf } from './access.js';
import { type Item, selectItems, storedOf } from './items.js';
import { among, inTypeOf, valuesIn } from './keys.js';
import { addLabels } from './labels.js';

export interface Listing extends Caller, Pick<HookContext, 'invalid'> {
  readonly input: Row;
  readonly page: Paging;
  readonly sort: readonly Sort[];
}

/** A cursor holds its row's values up to this length, and else that row's key. */
const CURSOR_LENGTH = 400;
/** Each word of a search is a condition of its own. */
const MOST_WORDS = 12;

function filterName({ name }: Slot): string {
  return ['q', 'from', 'to'].includes(name) ? `is.${name}` : name;
}

function isRanged({ field, input, column }: Slot): boolean {
  const isChosen = input?.type === 'select' || column.options !== undefined || field.text !== undefined;
  return !isChosen && ['integer', 'number', 'decimal', 'date', 'datetime'].includes(field.type ?? '');
}

export function searchInputs({ search, host }: Table): Input[] {
  return search.length === 0 ? [] : [{ name: 'q', prompt: host.say('resource.search') }];
}

export function filterInputs({ filter, references, host: { say } }: Table): Input[] {
  return filter.flatMap((slot): Input[] => {
    const { field, column, input } = slot;
    const [name, label] = [filterName(slot), labelOf(field)];
    const type = field.type === 'json' || field.type === 'textarea' ? 'text' : field.type;
    const reference = references.find((each) => each.label && each.slots[0] === slot);
    const yesOrNo = [true, false].map((value) => ({ value, text: say(value ? 'page.yes' : 'page.no') }));
    if (type === 'boolean') return [{ name, prompt: label, type: 'select', suggest: yesOrNo }];
    const suggest = reference
      ? choiceOf(reference.target, reference.key.keys[0] ?? '')
      : input?.type === 'select'
        ? input.suggest
        : column.options;
    const equal: Input = defined({ name, prompt: label, type: suggest ? 'select' : type, suggest, multiple: true });
    if (!isRanged(slot)) return [equal];
    const also = (day: Input['alsoTakes']): Input['alsoTakes'] => (type === 'datetime' ? day : digitsFor(column, type));
    // A person has the two bounds, which can say the same.
    return [
      { name, prompt: label, type: 'hidden', multiple: true },
      defined({
        name: `from.${slot.name}`,
        prompt: say('resource.from', { label }),
        type,
        alsoTakes: also('day-start'),
      }),
      defined({ name: `to.${slot.name}`, prompt: say('resource.to', { label }), type, alsoTakes: also('day-end') }),
    ];
  });
}

/** Each word has to be in one of the columns. */
export function searching(columns: readonly string[], text: string): Condition[] {
  const words = text.split(/\s+/).filter((word) => word !== '');
  return (words.length > MOST_WORDS ? [text.trim()] : words).map((word) => ({ columns, text: word }));
}

function conditionsOf({ search, filter }: Table, input: Row): Condition[] {
  const filters = filter.flatMap((slot): Condition[] => {
    const { column } = slot;
    const values = listOf(fieldOf(input, filterName(slot))).map((value) => inTypeOf(column, value));
    const day = column.type === 'datetime' && values.length === 1 && isPlainDay(values[0]) && String(values.pop());
    const [from, to] = ['from', 'to'].map((bound) => fieldOf(input, `${bound}.${slot.name}`));
    return [
      ...(values.length > 0 ? [{ column: column.name, values }] : []),
      ...(day ? [{ column: column.name, from: timeOn(day, 'day-start'), to: timeOn(day, 'day-end') }] : []),
      ...(from !== undefined || to !== undefined ? [{ column: column.name, from, to }] : []),
    ];
  });
  const columns = search.map(({ column }) => column.name);
  return [...filters, ...(typeof input.q === 'string' && columns.length > 0 ? searching(columns, input.q) : [])];
}

/** The key settles ties. It runs the way of the last step, so that one index can serve both. */
export function orderOf({ slots, key, order }: Table, sort: readonly Sort[]): Sort[] {
  const columnOf = (field: string): string => slots.find(({ name }) => name === field)?.column.name ?? field;
  const steps = sort.length > 0 ? sort.map(({ field, descending }) => ({ field: columnOf(field), descending })) : order;
  const descending = steps.at(-1)?.descending ?? false;
  return [
    ...steps,
    ...key.filter((field) => !steps.some((step) => step.field === field)).map((field) => ({ field, descending })),
  ];
}

/** Where a page starts. `isBack` asks for the rows before it. */
interface Position {
  readonly isBack?: boolean;
  readonly after?: readonly unknown[];
  readonly key?: readonly unknown[];
  readonly offset?: number;
}

/** No secret: it tells a cursor that was cut, changed or made for another list from a sound one. */
function sealOf({ options }: Table, text: string): string {
  return hash('sha256', `${options.name} ${text}`, 'base64url').slice(0, 6);
}

function cursorOf(table: Table, position: Position): string {
  const text = Buffer.from(toJson(position)).toString('base64url');
  return sealOf(table, text) + text;
}

function positionIn(table: Table, cursor: string): Position | undefined {
  const text = cursor.slice(6);
  try {
    return sealOf(table, text) === cursor.slice(0, 6)
      ? JSON.parse(Buffer.from(text, 'base64url').toString())
      : undefined;
  } catch {
    return undefined;
  }
}

export async function listPage(table: Table, listing: Listing, more: readonly Condition[] = []): Promise<Result> {
  const { input, page, sort, invalid } = listing;
  const { store, key } = table;
  const order = orderOf(table, sort);
  const columns = order.map(({ field }) => field);
  const lost = (): never => invalid('_cursor', table.host.say('resource.cursor'), 'cursor');
  const position = page.cursor === undefined ? { offset: page.offset } : (positionIn(table, page.cursor) ?? lost());
  const { isBack = false, offset = 0 } = position;
  const anchor =
    position.key && (await selectItems(table, listing, { where: among(key, [position.key]) }, { isBare: true }));
  const after = anchor ? valuesIn(storedOf(anchor[0] ?? lost()), columns) : position.after;
  if (after && after.length !== order.length) lost();

  const where = [...conditionsOf(table, input), ...more];
  const way = isBack ? order.map(({ field, descending }) => ({ field, descending: !descending })) : order;
  const found = await selectItems(
    table,
    listing,
    defined({ where, order: way, after, offset: offset || undefined, limit: page.limit + 1 }),
    { isUnversioned: page.isExport },
  );
  const hasMore = found.length > page.limit;
  const data = found.slice(0, page.limit);
  if (isBack) data.reverse();
  const isWhole = !hasMore && !after && (offset === 0 || data.length > 0);
  const [total] = await Promise.all([
    isWhole ? offset + data.length : page.isExport ? undefined : store.count([...where, ...boundsOf(table, listing)]),
    addLabels(table, listing, data),
  ]);

  const beside = (item: Item | undefined, back: boolean): string | undefined => {
    if (item === undefined) return undefined;
    if (key.length === 0)
      return cursorOf(table, { offset: back ? Math.max(0, offset - page.limit) : offset + data.length });
    const values = valuesIn(storedOf(item), columns);
    const at = toJson(values).length > CURSOR_LENGTH ? { key: valuesIn(storedOf(item), key) } : { after: values };
    return cursorOf(table, { ...at, isBack: back || undefined });
  };
  return {
    data,
    total,
    next: isBack || hasMore ? beside(data.at(-1), false) : undefined,
    prev: (isBack ? hasMore : after !== undefined || offset > 0) ? beside(data[0], true) : undefined,
  };
}
