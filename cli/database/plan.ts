// From a database's catalogue to the options of its resources. `serve` runs them, and `init` writes them down.
import { aliasesOf, claim } from '../../resources/model/names.js';
import { hasOrder, type Slot, slotsOf } from '../../resources/model/slots.js';
import { type ManyOptions, OPERATIONS, type ResourceOptions } from '../../resources/options.js';
import type { Column, ForeignKey, Store } from '../../resources/store.js';
import { defined } from '../../transitions/row.js';
import { Failure } from '../output/failure.js';
import { type Naming, namingsOf } from './names.js';
import { type DatabaseFlags, type Selection, select } from './selection.js';
import type { Opened } from './source.js';

export interface Plan {
  /** Data and stores, and no functions. */
  readonly resources: readonly ResourceOptions[];
  /** The tables that they use, join tables too. */
  readonly stores: readonly Store[];
  /** What the user should know, in sentences. */
  readonly notes: readonly string[];
}

/** A join table, as one of its sides sees it. */
interface Side {
  readonly store: Store;
  readonly ours: ForeignKey;
  readonly theirs: ForeignKey;
}

/** With more tables than this, the home page lists them, and not the menu of every page. */
const MOST_IN_MENU = 16;
/** Each takes two boxes of the list's form. */
const MOST_TIME_FILTERS = 2;

function keysFrom({ name, foreignKeys = [] }: Store): ForeignKey[] {
  return foreignKeys.filter(({ from }) => from === name);
}

/** Both sides of each table that is nothing but two foreign keys, to rows that have pages. */
function sidesIn(served: Selection['served']): Side[] {
  const addressed = new Set([...served.keys()].filter(({ key }) => key.length > 0).map(({ name }) => name));
  return [...served].flatMap(([store, shown]) => {
    const keys = keysFrom(store);
    const [ours, theirs] = keys;
    const isJoin =
      keys.length === 2 &&
      store.columns.length === 2 &&
      shown.length === 2 &&
      shown.every(({ name }) => keys.some(({ columns }) => columns.length === 1 && columns[0] === name)) &&
      keys.every(({ to }) => addressed.has(to)) &&
      !store.foreignKeys?.some(({ to }) => to === store.name);
    return isJoin && ours && theirs
      ? [
          { store, ours, theirs },
          { store, ours: theirs, theirs: ours },
        ]
      : [];
  });
}

/** A list is called after the table that it leads to, unless that would not tell it from another. */
function manyOf(of: Store, sides: readonly Side[], namings: ReadonlyMap<string, Naming>): ResourceOptions['many'] {
  if (sides.length === 0) return undefined;
  const columns = of.columns.map(({ name }) => name);
  const taken = new Set(['id', ...columns, ...aliasesOf(columns, ['id']).values(), ...aliasesOf(columns).values()]);
  const entries = sides.map(({ store, ours, theirs }): [string, Store | ManyOptions] => {
    const isAlone = sides.filter((side) => side.theirs.to === theirs.to).length === 1;
    const isClear = isAlone && !taken.has(namings.get(theirs.to)?.name ?? '');
    const { name: word = '', prompt } = namings.get(isClear ? theirs.to : store.name) ?? {};
    const by = ours.to === theirs.to ? ours.columns[0] : undefined;
    const [wanted = word] = aliasesOf([by === undefined ? word : `${word}_${theirs.columns[0]}`]).values();
    const name = claim(wanted, taken);
    claim(`${name}_label`, taken);
    if (by !== undefined) return [name, { store, by }];
    return [name, prompt === undefined ? store : { store, prompt }];
  });
  return Object.fromEntries(entries);
}

function findersOf(store: Store, slots: readonly Slot[]): Pick<ResourceOptions, 'search' | 'filter'> {
  const columns = slots.filter(hasOrder).map(({ column }) => column);
  const references = keysFrom(store).flatMap((key) => (key.columns.length === 1 ? key.columns : []));
  const isChosen = ({ name, type, options }: Column): boolean =>
    references.includes(name) || type === 'boolean' || options !== undefined;
  const times = columns.filter(({ type }) => type === 'date' || type === 'datetime').slice(0, MOST_TIME_FILTERS);
  const namesOf = (some: readonly Column[]): string[] | undefined =>
    some.length > 0 ? some.map(({ name }) => name) : undefined;
  return {
    search: namesOf(columns.filter(({ type }) => type === 'text')),
    filter: namesOf(columns.filter((column) => isChosen(column) || times.includes(column))),
  };
}

/** A column that a new row needs, and that no form has. */
function unfillable(store: Store, slots: readonly Slot[]): Column | undefined {
  const isNeeded = ({ required, hasDefault, generated }: Column): boolean => !!required && !hasDefault && !generated;
  return store.columns.find((each) => isNeeded(each) && !slots.some(({ column, input }) => input && column === each));
}

export function planOf({ db, place }: Opened, flags: DatabaseFlags): Plan {
  const all = db.tables as readonly Store[];
  if (all.length === 0)
    throw new Failure(`${place} has no table that this user may read. Check that it is the right database.`);
  const { served, notes: leftOut } = select(all, flags);
  const notes = [...leftOut];
  if (served.size === 0)
    throw new Failure(['No table is left. Check --only, --hide and --show.', ...notes].join(' '), 2);
  const namings = namingsOf(all.map(({ name }) => name));
  const sides = sidesIn(served);
  const joins = new Set(sides.map(({ store }) => store));
  const menu = served.size - joins.size > MOST_IN_MENU ? false : undefined;
  const resources = [...served].flatMap(([store, columns]): ResourceOptions[] => {
    const naming = namings.get(store.name);
    if (naming === undefined || joins.has(store)) return [];
    const fields = columns.map(({ name }) => name);
    const slots = slotsOf(store, fields, { what: store.name, say: String });
    const lacking = store.key.length > 0 ? unfillable(store, slots) : undefined;
    if (lacking && flags.write) {
      const cause = columns.includes(lacking) ? 'of a type that is only shown' : 'hidden';
      notes.push(`No row can be added to ${store.name}, since its required column ${lacking.name} is ${cause}.`);
    }
    const ours = sides.filter((side) => side.ours.to === store.name);
    const only = lacking && OPERATIONS.filter((operation) => operation !== 'add');
    return [
      defined({ ...naming, store, fields, ...findersOf(store, slots), many: manyOf(store, ours, namings), only, menu }),
    ];
  });
  return { resources, stores: [...served.keys()], notes };
}
