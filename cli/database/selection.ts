// Which tables and columns are served: a guess at secrets, and the flags that overrule it.
import { type Command, InvalidArgumentError } from 'commander';
import type { Column, Store } from '../../resources/store.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { splitList } from '../input/flags.js';
import { Failure } from '../output/failure.js';

export interface DatabaseFlags {
  readonly write?: boolean;
  readonly only?: readonly string[];
  readonly hide?: readonly string[];
  readonly show?: readonly string[];
}

export interface Selection {
  /** The tables that are served, each with the columns that are. */
  readonly served: ReadonlyMap<Store, readonly Column[]>;
  /** What was left out without being asked for, in sentences. */
  readonly notes: readonly string[];
}

/** A table or a column, under one of the names that a flag may give it. */
type Named = readonly [name: string, thing: Store | Column];

const SECRET = /pass(?:word|wd|phrase|code|hash)|\b(?:pass|pwd?|salt)\b|(?:secret|token|credential)s?(?:hash)?\b/;
const SECRET_KEY = /(?:api|access|auth|private|secret|signing|encryption) ?keys?(?:hash)?\b/;

function parseNames(text: string, earlier: readonly string[] = []): string[] {
  const names = splitList(text);
  if (names.includes('')) throw new InvalidArgumentError('Give names with commas between them.');
  return [...earlier, ...names];
}

export function withDatabaseFlags(command: Command): Command {
  return command
    .option('--write', 'let rows of the database be added, edited and removed')
    .option('--only <tables>', 'these tables and no others, with commas between', parseNames)
    .option('--hide <names>', 'leave out each TABLE, TABLE.COLUMN or *.COLUMN', parseNames)
    .option('--show <columns>', 'keep each TABLE.COLUMN or *.COLUMN, though it looks like a secret', parseNames);
}

/** A flag, a time or a number that only tells of a secret is none: `has_password`, `token_expires`, `token_id`. */
function suggestsSecret({ name, type }: Column): boolean {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/\P{L}+/gu, ' ');
  const words = spaced.toLowerCase();
  if (['boolean', 'date', 'datetime'].includes(type)) return false;
  if (type === 'integer' && /\b(?:id|count|tokens)$/.test(words)) return false;
  return SECRET.test(words) || SECRET_KEY.test(words);
}

/** A misspelt name would leave a column in sight, so each has to match: as it is, or else in another case. */
function matching(flag: string, what: string, wanted: readonly string[] = [], all: readonly Named[]): Set<Named[1]> {
  return new Set(
    wanted.flatMap((given) => {
      const exact = all.filter(([name]) => name === given);
      const found = exact.length > 0 ? exact : all.filter(([name]) => name.toLowerCase() === given.toLowerCase());
      if (found.length > 0) return found.map(([, thing]) => thing);
      const names = all.map(([name]) => name);
      const meant = names.filter((name) => name.endsWith(`.${given}`));
      const repair = didYouMean(given, new Set(meant.length > 0 ? meant : names));
      throw new Failure(`${flag}: there is no ${what} "${given}". ${repair}`, 2);
    }),
  );
}

/** A foreign key to a hidden column holds the same values. */
function copiesOf(hidden: ReadonlySet<unknown>, shown: ReadonlySet<unknown>, stores: readonly Store[]): Set<unknown> {
  const byName = new Map(stores.map((store) => [store.name, store]));
  const columnAt = (table: string, column?: string): Column | undefined =>
    byName.get(table)?.columns.find(({ name }) => name === column);
  const pairs = stores
    .flatMap(({ foreignKeys = [] }) => foreignKeys)
    .flatMap(({ from, columns, to, keys }) =>
      columns.map((name, at) => ({ copy: columnAt(from, name), original: columnAt(to, keys[at]) })),
    );
  const copies = new Set<unknown>();
  const isOut = (column: unknown): boolean => hidden.has(column) || copies.has(column);
  for (let size = -1; size < copies.size; ) {
    size = copies.size;
    for (const { copy, original } of pairs) if (isOut(original) && !isOut(copy) && !shown.has(copy)) copies.add(copy);
  }
  return copies;
}

export function select(stores: readonly Store[], flags: DatabaseFlags): Selection {
  const tables = stores.map((store): Named => [store.name, store]);
  const columns = stores.flatMap((store) =>
    store.columns.flatMap((column) => [store.name, '*'].map((table): Named => [`${table}.${column.name}`, column])),
  );
  const only = matching('--only', 'table', flags.only, tables);
  const hidden = matching('--hide', 'table or column', flags.hide, [...tables, ...columns]);
  const shown = matching('--show', 'column', flags.show, columns);
  const guessed = new Set<unknown>(
    stores.flatMap((store) =>
      store.columns.filter((each) => suggestsSecret(each) && !shown.has(each) && !hidden.has(each)),
    ),
  );
  const copies = copiesOf(new Set([...hidden, ...guessed]), shown, stores);

  const asked = stores.filter((store) => (flags.only === undefined || only.has(store)) && !hidden.has(store));
  const listed = (among: ReadonlySet<unknown>): string =>
    asked
      .flatMap((store) => store.columns.filter((each) => among.has(each)).map(({ name }) => `${store.name}.${name}`))
      .join(', ');
  const notes = [
    listed(guessed) &&
      `Left out, as their names suggest secrets: ${listed(guessed)}. That is a guess: --show and --hide decide.`,
    listed(copies) && `Left out, as they hold the values of hidden columns: ${listed(copies)}. --show keeps them.`,
  ].filter((note) => note !== '');
  const served = new Map<Store, Column[]>();
  for (const store of asked) {
    const kept = store.columns.filter((column) => ![hidden, guessed, copies].some((set) => set.has(column)));
    const lost = store.key.find((key) => !kept.some(({ name }) => name === key));
    if (lost !== undefined) notes.push(`The table ${store.name} is left out, since its key has the hidden ${lost}.`);
    else if (kept.length === 0) notes.push(`The table ${store.name} is left out, since it has no column to show.`);
    else served.set(store, kept);
  }
  return { served, notes };
}
