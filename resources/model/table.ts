// A resource, worked out: its names, its fields, its children and the lists that it has through join tables.

import type { Host } from '../../server/setup/resources.js';
import type { Sort } from '../../transitions/document.js';
import { ENGLISH, labelOf, say } from '../../transitions/phrases/catalogue.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { own } from '../../transitions/row.js';
import {
  type ChildOptions,
  type ManyOptions,
  OPERATIONS,
  type Operation,
  type ResourceOptions,
  STATED,
} from '../options.js';
import type { ForeignKey, Store } from '../store.js';
import { claim, isUsable, pascal, pluralOf } from './names.js';
import { columnIn, type Slot, slotsOf } from './slots.js';

/** A foreign key whose columns are listed, and that leads to a resource. */
export interface Reference {
  readonly key: ForeignKey;
  readonly target: Table;
  readonly slots: readonly Slot[];
  /** The field that holds the title of the row that it leads to. A key of several columns has none. */
  readonly label: string | undefined;
}

/** Some columns of a store: a resource's own, or those of its lines. */
export interface Shape {
  readonly store: Store;
  readonly slots: readonly Slot[];
  /** The names that its items have. */
  readonly taken: Set<string>;
  readonly references: Reference[];
}

export interface Child extends Shape {
  readonly name: string;
  readonly options: ChildOptions;
  /** Leads from a line to its parent. */
  readonly parent: ForeignKey;
  /** The columns that tell the lines of one parent apart, and the hidden input that holds them. */
  readonly lineKey: readonly string[];
  readonly hidden: string;
}

export interface Many {
  readonly name: string;
  readonly prompt: string;
  readonly label: string;
  readonly through: Store;
  /** The join table's column for this resource, and the column here that it holds. */
  readonly ours: string;
  readonly here: string;
  /** The same for the other side. */
  readonly theirs: string;
  readonly there: string;
  readonly to: string;
  target?: Table;
  /** The name of the transition that lists its rows, if `there` is their key. */
  list?: string;
}

/** A foreign key that leads to a resource, from a store of the service. */
export interface Referrer {
  readonly key: ForeignKey;
  readonly store: Store;
  /** Its rows are the lines or the list of the resource that it leads to. */
  readonly isOwned: boolean;
  /** The resource of that store, if it has one. */
  readonly table?: Table;
  /** Else the resource whose lines or lists its rows are, and the foreign key that leads there. */
  readonly owner?: { readonly table: Table } & Pick<ForeignKey, 'columns' | 'keys'>;
}

export interface Table extends Shape {
  /** With the guards that `.on` has added. */
  options: ResourceOptions;
  readonly host: Pick<Host, 'say' | 'identifies'>;
  /** How messages to the programmer call it. */
  readonly what: string;
  readonly path: string;
  /** The foreign key that is the variable of its path, if that has one, and the resource that it leads to. */
  readonly under: Slot | undefined;
  above?: Table;
  readonly prompt: string;
  readonly names: Readonly<Record<Operation, string>>;
  readonly has: ReadonlySet<Operation>;
  /** The columns that `{id}` stands for. None if its rows can only be listed. */
  readonly key: readonly string[];
  readonly title: Slot | undefined;
  readonly search: readonly Slot[];
  readonly filter: readonly Slot[];
  readonly sort: readonly Slot[];
  readonly order: readonly Sort[];
  readonly children: readonly Child[];
  readonly many: readonly Many[];
  /** The foreign keys that lead to its store, or to any other. */
  referrersOf: (store: string) => readonly Referrer[];
}

const OPTIONS = [
  ...['name', 'plural', 'path', 'prompt', 'description', 'store', 'fields', 'title', 'search', 'filter', 'sort'],
  ...['order', 'children', 'many', 'only', 'allow', 'when', 'scope', 'beforeSave', 'afterSave', 'beforeRemove'],
  ...['menu', 'export', 'bulk', 'once', 'version', 'versionColumn', 'transitions', 'onRefusal'],
];
const CHILD_OPTIONS = ['store', 'fields', 'by', 'prompt', 'description', 'required', 'minItems', 'maxItems'];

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

/** A misspelt guard would leave a door open, so no name is passed over. */
function requireKnown(what: string, thing: string, names: readonly string[], known: readonly string[]): void {
  const stray = names.find((name) => !known.includes(name));
  if (stray !== undefined) throw new TypeError(`${what}: there is no ${thing} "${stray}". ${didYouMean(stray, known)}`);
}

function requireWord(what: string, name: unknown): void {
  if (typeof name !== 'string' || !isUsable(name))
    throw new TypeError(
      `${what} must be a word of letters, digits, "_" and "-", such as "track", not ${JSON.stringify(name)}.`,
    );
}

export function hasOrder({ column }: Slot): boolean {
  return !column.multiple && !['json', 'binary', 'unknown'].includes(column.type);
}

function keyToParent(what: string, parent: Store, store: Store, by: string | undefined, mayBeTwo = false): ForeignKey {
  const found = (store.foreignKeys ?? []).filter(
    ({ from, to, columns }) => from === store.name && to === parent.name && (by === undefined || columns.includes(by)),
  );
  if (found[0] && (found.length === 1 || mayBeTwo)) return found[0];
  if (by !== undefined && parent.key.length === 1)
    return { from: store.name, columns: [columnIn(store, by, what).name], to: parent.name, keys: parent.key };
  throw new TypeError(
    `${what}: its store has ${found.length === 0 ? 'no foreign key' : 'several foreign keys'} to this resource. Name the column that holds the key, with by.`,
  );
}

function childOf(what: string, name: string, options: ChildOptions, of: Store, host: Table['host']): Child {
  const { store, fields, by } = options;
  requireKnown(what, 'option', Object.keys(options), CHILD_OPTIONS);
  slotsOf(store, [], { what, say: host.say });
  const parent = keyToParent(what, of, store, by);
  const lineKey = store.key.filter((column) => !parent.columns.includes(column));
  if (lineKey.length === 0)
    throw new TypeError(
      `${what}: its store has no key that tells one line from another. Make it a resource of its own.`,
    );
  const slots = slotsOf(store, fields, { what, say: host.say, skipped: parent.columns });
  for (const slot of slots)
    if (parent.columns.includes(slot.column.name) || slot.column.type === 'binary') slot.input = undefined;
  const taken = new Set(slots.map((slot) => slot.name));
  const numbered = slots.find(({ column, input }) => lineKey.length === 1 && column.name === lineKey[0] && !input);
  return {
    name,
    options,
    store,
    slots,
    taken,
    references: [],
    parent,
    lineKey,
    hidden: numbered?.name ?? claim('key', taken),
  };
}

function manyOf(what: string, name: string, given: Store<object> | ManyOptions, of: Store, taken: Set<string>): Many {
  const { store, by, prompt }: ManyOptions = 'select' in given ? { store: given } : given;
  const through = store as Store;
  const ours = keyToParent(what, of, through, by, true);
  const others = (through.foreignKeys ?? []).filter(
    ({ from, columns }) => from === through.name && columns[0] !== ours.columns[0],
  );
  const theirs = others.find(({ columns }) => columns.every((column) => through.key.includes(column))) ?? others[0];
  if (theirs === undefined || theirs.columns.length > 1 || ours.columns.length > 1)
    throw new TypeError(`${what}: a join table has two foreign keys of one column each. Give this one as children.`);
  const [[own = ''], [here = ''], [other = ''], [there = '']] = [ours.columns, ours.keys, theirs.columns, theirs.keys];
  const label = claim(`${name}_label`, taken);
  return {
    name,
    prompt: labelOf({ name, prompt }),
    label,
    through,
    ours: own,
    here,
    theirs: other,
    there,
    to: theirs.to,
  };
}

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
  requireKnown(what, 'option', Object.keys(options), OPTIONS);
  const { allow, when, transitions = {}, versionColumn } = options;
  requireKnown(what, 'operation', [...only, ...Object.keys({ ...allow, ...when, ...transitions })], OPERATIONS);
  for (const [operation, stated = {}] of Object.entries(transitions)) {
    const known = ['add', 'edit'].includes(operation) ? [...STATED, 'inputs'] : STATED;
    requireKnown(`${what}, transitions.${operation}`, 'property', Object.keys(stated), known);
  }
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
  const order = (options.order ?? []).map((step) => ({
    field: step.replace(/^-/, ''),
    descending: step.startsWith('-'),
  }));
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
    filter: ordered('filter', options.filter),
    sort: options.sort === undefined ? slots.filter(hasOrder) : ordered('sort', options.sort || []),
    order,
    children: Object.entries(children).map(([list, child]) =>
      childOf(`${what}, children "${list}"`, list, child, store, host),
    ),
    many: Object.entries(many).map(([list, given]) => manyOf(`${what}, many "${list}"`, list, given, store, taken)),
    references: [],
    referrersOf: () => [],
  };
}
