// From a resource's options to its table, holding each option to the store's columns.

import { ENGLISH, labelOf, say } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import { stepOf } from '../../transitions/values/order.js';
import { OPERATIONS, type ResourceOptions } from '../options.js';
import { childOf, manyOf } from './lists.js';
import { claim, pascal, pluralOf } from './names.js';
import { columnIn, hasOrder, type Slot, slotsOf } from './slots.js';
import { requireKnown, requireSpelt, requireWord } from './spelling.js';
import type { Many, Table } from './table.js';

const PATH = /^(?:(?:\/[^/{}?#]+)*\/\{(\w+)\})?(?:\/[^/{}?#]+)+$/;

/** The names of a field that names its row, the likeliest first. */
const TITLES = [
  /^name$/i,
  // Beside a person's name, a title is their job's.
  /^(?:full|display|last|sur)[_ ]?name$/i,
  /^(?:title|label|subject)$/i,
  /(?:name|title)$/i,
  /e_?mail$/i,
  /^(?:text|summary|code|sku|slug)$/i,
];

const ALONE: Table['host'] = { identifies: false, say: (key, values) => say(own(ENGLISH, key) ?? '', values) };

function titleAmong(slots: readonly Slot[]): Slot | undefined {
  const texts = slots.filter(({ column }) => column.type === 'text' && !column.multiple);
  const guess = TITLES.map((pattern) => texts.find(({ column }) => pattern.test(column.name))).find(Boolean);
  return guess ?? slots.find(({ isKey }) => isKey) ?? texts[0];
}

/** Throws a TypeError that names the first mistake. */
export function tableOf(options: ResourceOptions, host: Table['host'] = ALONE): Table {
  requireWord('The name of a resource', options?.name);
  const { name, plural = pluralOf(name), store, only = OPERATIONS, children = {}, many = {} } = options;
  const what = `Resource "${name}"`;
  requireSpelt(what, options);
  const { transitions = {}, versionColumn } = options;
  const lists = [...Object.keys(children), ...Object.keys(many)];
  for (const each of [plural, ...lists]) requireWord(`${what}: the name of a list`, each);
  const path = options.path ?? `/${plural}`;
  const [isSound, variable] = PATH.exec(path) ?? [];
  if (!isSound || variable === 'id')
    throw new TypeError(
      `${what}: its path must be like "/${plural}", or like "/owners/{owner_id}/${plural}" with a foreign key as its only variable.`,
    );

  // `{id}` is the key, so another column of that name has to give way.
  const slots = slotsOf(store, options.fields, {
    what,
    say: host.say,
    reserved: store?.key?.join() === 'id' || !store?.key?.length ? [] : ['id'],
  });
  const taken = new Set([...store.columns, ...slots].map((each) => each.name));
  for (const list of lists)
    if (claim(list, taken) !== list)
      throw new TypeError(`${what}: "${list}" is the name of a column or of another list. Rename it.`);
  const listed = (option: string, names: readonly string[] = []): Slot[] => {
    requireKnown(
      `${what}, ${option}`,
      'listed field',
      names,
      slots.map(({ column }) => column.name),
    );
    return names.flatMap((each) => slots.find(({ column }) => column.name === each) ?? []);
  };
  const ordered = (option: string, names: readonly string[] | undefined): Slot[] => {
    const unfit = listed(option, names).find((slot) => !hasOrder(slot));
    if (unfit)
      throw new TypeError(`${what}, ${option}: the values of "${unfit.column.name}" cannot be compared. Remove it.`);
    return listed(option, names);
  };
  const order = (options.order ?? []).map(stepOf);
  ordered(
    'order',
    order.map(({ field }) => field),
  );
  const under = slots.find((slot) => slot.name === variable);
  if (variable !== undefined)
    requireKnown(
      `${what}, path`,
      'listed field',
      [variable],
      slots.map((slot) => slot.name),
    );
  if (
    versionColumn !== undefined &&
    !store.isOpen &&
    columnIn(store, versionColumn, `${what}, versionColumn`).type !== 'integer'
  )
    throw new TypeError(`${what}, versionColumn: "${versionColumn}" does not hold integers, so it cannot count edits.`);
  for (const slot of slots) if (slot === under || slot.column.name === versionColumn) slot.input = undefined;
  const writable = [...slots.filter(({ input }) => input).map(({ column }) => column.name), ...lists];
  for (const operation of ['add', 'edit'] as const)
    requireKnown(
      `${what}, transitions.${operation}.inputs`,
      'field that can be written',
      transitions[operation]?.inputs ?? [],
      writable,
    );
  const isAddressed = slots.every(
    ({ isKey, column }) => !isKey || !(column.multiple || ['json', 'binary'].includes(column.type)),
  );
  const key = isAddressed ? store.key : [];
  const possible = key.length === 0 ? ['list'] : store.readOnly ? ['list', 'read'] : OPERATIONS;
  const names = Object.fromEntries(
    OPERATIONS.map((each) => [each, transitions[each]?.name ?? each + pascal(each === 'list' ? plural : name)]),
  );
  const joined = Object.entries(many).map(([list, given]) =>
    manyOf(`${what}, many "${list}"`, list, given, store, taken),
  );
  const filters = options.filter ?? [];
  requireKnown(`${what}, filter`, 'listed field', filters, [
    ...slots.map(({ column }) => column.name),
    ...Object.keys(many),
  ]);
  return {
    options,
    host,
    what,
    store,
    slots,
    taken,
    path,
    under,
    prompt: labelOf({ name: plural, prompt: options.prompt }),
    names: names as Table['names'],
    has: new Set(only.filter((each) => possible.includes(each))),
    key,
    title: options.title === undefined ? titleAmong(slots) : listed('title', [options.title])[0],
    search: listed('search', options.search),
    filter: filters.flatMap<Slot | Many>(
      (each) => joined.find((list) => list.name === each) ?? ordered('filter', [each]),
    ),
    sort: options.sort === undefined ? slots.filter(hasOrder) : ordered('sort', options.sort || []),
    order,
    children: Object.entries(children).map(([list, child]) =>
      childOf(`${what}, children "${list}"`, list, child, store, host),
    ),
    many: joined,
    references: [],
    referrersOf: () => [],
  };
}
