// The service's related lists: whole, searched, or narrowed to some values.

import type { RuntimeDocument } from '../../transitions/document.js';
import type { RelatedSuggestion, Row } from '../../transitions/model.js';
import { fieldOf, isIterable, isRow, isScalar, own, textOf } from '../../transitions/row.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Result } from '../setup/handler-types.js';
import type { SearchedList } from '../setup/options.js';
import type { Runtime } from '../setup/runtime.js';

type Lists = RuntimeDocument['related'];

/** Gives the `params` that the list of that name is asked with. */
export type ParamsOf = (list: string) => Visit['params'];

/** An input that draws on a list, and the values that are to be checked or labelled. */
export interface Wanted {
  readonly suggest: RelatedSuggestion;
  readonly values: readonly unknown[];
}

export function searchedList({ options }: Runtime, name: string): SearchedList | undefined {
  const source = own(options.related, name);
  return typeof source === 'object' && 'search' in source ? source : undefined;
}

function rowsFrom(given: unknown, what: string): readonly Row[] {
  if (!isIterable(given) || given instanceof Map) throw new TypeError(`${what} must be an array of objects.`);
  return Array.isArray(given) ? given : [...given].filter(isRow);
}

/** WeSTL has a reader ignore a suggestion that names no property. Here that would let any value through a select. */
function requireProperties(rows: readonly Row[], { related, value, text }: RelatedSuggestion): void {
  const absent = [value, text].find(
    (property) => rows.length > 0 && rows.every((row) => fieldOf(row, property) === undefined),
  );
  if (absent !== undefined)
    throw new TypeError(`No row of the related list "${related}" has the property "${absent}" that a suggest names.`);
}

/** An array, or what a plain function gives, which is called at most once in a request. */
function wholeList(
  { runtime, user, request, lists }: Exchange,
  name: string,
  paramsOf: ParamsOf,
): Promise<readonly Row[]> {
  const source = own(runtime.options.related, name);
  const fetch = async (): Promise<readonly Row[]> =>
    rowsFrom(
      typeof source === 'function' ? await source({ params: paramsOf(name), user, request }) : source,
      `The related list "${name}"`,
    );
  const list = lists.get(name) ?? fetch();
  lists.set(name, list);
  return list;
}

/** How names are compared: in any case, however their accents are composed, and without spaces round them. */
export function folded(text: string): string {
  return text.normalize('NFC').trim().toLowerCase();
}

/** Whole matches first, then those at the start, then any. */
function searchRows(rows: readonly Row[], property: string, text: string, limit: number): Row[] {
  const wanted = folded(text);
  const ranks: [Row[], Row[], Row[]] = [[], [], []];
  for (const row of rows) {
    const label = folded(textOf(fieldOf(row, property)));
    const at = label.indexOf(wanted);
    const rank = ranks[wanted === '' || label === wanted ? 0 : at === 0 ? 1 : 2];
    if (at !== -1 && rank.length < limit) rank.push(row);
  }
  return ranks.flat().slice(0, limit);
}

/** Turns a text into a key of a list. Undefined if no key is spelt so, since a database may fail on such a one. */
type KeyReader = (text: string) => string | number | undefined;

function keyReaders(): Map<string, KeyReader> {
  return new Map();
}

function readerOfKeysLike(key: unknown): KeyReader {
  const digits: KeyReader = (text) =>
    /^-?\d{1,19}$/.test(text) && String(BigInt.asIntN(64, BigInt(text))) === text ? text : undefined;
  // A list of numbers has digits where a double would round them.
  if (typeof key === 'number')
    return (text) => (String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : digits(text));
  if (typeof key === 'bigint') return digits;
  if (fieldOf(key, '_bsontype') === 'ObjectId') return (text) => (/^[\da-f]{24}$/.test(text) ? text : undefined);
  return (text) => text;
}

/** The rows of a list that match a text. */
export async function searchList(
  exchange: Exchange,
  suggest: RelatedSuggestion,
  paramsOf: ParamsOf,
  text: string,
  limit: number,
): Promise<readonly Row[]> {
  const { runtime, user, request } = exchange;
  const { related: name, value: field } = suggest;
  const source = searchedList(runtime, name);
  if (source === undefined) return searchRows(await wholeList(exchange, name, paramsOf), suggest.text, text, limit);
  const given = await source.search({ text, limit, user, request, params: paramsOf(name) });
  const rows = rowsFrom(given, `What the search of the related list "${name}" gives`).slice(0, limit);
  requireProperties(rows, suggest);
  if (rows.length > 0) runtime.memo(source, keyReaders).set(field, readerOfKeysLike(fieldOf(rows[0], field)));
  return rows;
}

/**
 * A form sends every value as text, where `find` has to compare it with the list's own. One row of a search tells
 * which type that is, once for the life of the service. Text that is no number is then never asked of a list of numbers.
 */
async function inOwnType(
  exchange: Exchange,
  source: SearchedList,
  suggest: RelatedSuggestion,
  paramsOf: ParamsOf,
  texts: readonly string[],
): Promise<(string | number)[]> {
  const known = exchange.runtime.memo(source, keyReaders);
  if (!known.has(suggest.value)) await searchList(exchange, suggest, paramsOf, '', 1);
  const read = known.get(suggest.value) ?? String;
  return texts.flatMap((text) => read(text) ?? []);
}

function foundSoFar(): Map<string, Map<string, Row | undefined>> {
  return new Map();
}

/** The rows of a searched list for some values. No value is asked for twice in a request. */
async function findRows(
  exchange: Exchange,
  source: SearchedList,
  suggest: RelatedSuggestion,
  paramsOf: ParamsOf,
  values: readonly unknown[],
): Promise<Row[]> {
  const { runtime, user, request, lists } = exchange;
  const { related: name, value: field } = suggest;
  const byField = runtime.memo(lists, foundSoFar);
  const found = byField.get(`${name} ${field}`) ?? new Map<string, Row | undefined>();
  byField.set(`${name} ${field}`, found);
  const isAskable = (text: string): boolean => text.trim() !== '' && 'value' in readAs('text', text);
  const texts = [
    ...new Set(
      values
        .filter(isScalar)
        .map(String)
        .flatMap((text) => [text, text.trim()]),
    ),
  ].filter(isAskable);
  const fresh = texts.filter((text) => !found.has(text));
  const asked = fresh.length > 0 ? await inOwnType(exchange, source, suggest, paramsOf, fresh) : [];
  const given =
    asked.length > 0 ? await source.find({ field, values: asked, user, request, params: paramsOf(name) }) : [];
  for (const text of fresh) found.set(text, undefined);
  for (const row of rowsFrom(given, `What the find of the related list "${name}" gives`)) {
    requireProperties([row], { ...suggest, text: field });
    found.set(textOf(fieldOf(row, field)), row);
  }
  return texts.map((text) => found.get(text)).filter(isRow);
}

/** For each list, all its rows or, if it is searched, those of the wanted values. `given` are a handler's own lists. */
export async function fetchLists(
  exchange: Exchange,
  wanted: readonly Wanted[],
  paramsOf: ParamsOf,
  given?: Result['related'],
): Promise<Lists> {
  const listOfName = async (name: string): Promise<[string, readonly Row[]]> => {
    const drawing = wanted.filter(({ suggest }) => suggest.related === name);
    const source = searchedList(exchange.runtime, name);
    const byField = new Map(drawing.map(({ suggest }) => [suggest.value, suggest]));
    const find = (list: SearchedList, suggest: RelatedSuggestion): Promise<Row[]> =>
      findRows(
        exchange,
        list,
        suggest,
        paramsOf,
        drawing.flatMap((each) => (each.suggest.value === suggest.value ? each.values : [])),
      );
    const rows = own(given, name)
      ? rowsFrom(own(given, name), `The related list "${name}"`)
      : source
        ? (await Promise.all([...byField.values()].map((suggest) => find(source, suggest)))).flat()
        : await wholeList(exchange, name, paramsOf);
    for (const suggest of new Set(drawing.map((each) => each.suggest))) requireProperties(rows, suggest);
    return [name, rows];
  };
  return Object.fromEntries(
    await Promise.all([...new Set(wanted.map(({ suggest }) => suggest.related))].map(listOfName)),
  );
}
