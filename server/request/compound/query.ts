// JSON:API's query parameters. `sort`, `filter` and `page` become ours; `include` and `fields` are checked and kept.

import { asTypeName } from '../../../representors/common/identity.js';
import { inputNamesOf, namedLike, namesKind, reservesQuery } from '../../../representors/jsonapi/names.js';
import type { ActionInput } from '../../../transitions/document.js';
import { checkInput } from '../../../transitions/inputs/check.js';
import { dottedName } from '../../../transitions/inputs/field-names.js';
import { Problem } from '../../../transitions/problem.js';
import { listOf, textOf } from '../../../transitions/row.js';
import { completeTransition } from '../../../transitions/transition.js';
import { sentStep, spellOrder } from '../../../transitions/values/order.js';
import type { Runtime } from '../../setup/runtime.js';
import type { Endpoint } from '../../setup/table/endpoints.js';
import { addField, searchOf } from '../body/urlencoded.js';
import { refusal } from '../problems.js';
import type { Addressed, Fields } from '../stages.js';
import { type Includes, includesIn, noSuchName, relationsOf, wordsIn } from './includes.js';

export interface CompoundQuery {
  /** The request's query in our own names. */
  readonly ours: Pick<Addressed, 'query' | 'search'>;
  /** The parameter that each of those names was sent as. */
  readonly sentAs: ReadonlyMap<string, string>;
  readonly includes: Includes | undefined;
  readonly fieldsets: Readonly<Record<string, readonly string[]>> | undefined;
}

const PAGE: Readonly<Record<string, string>> = {
  'page[limit]': '_limit',
  'page[size]': '_limit',
  'page[offset]': '_offset',
  'page[number]': '_offset',
  'page[cursor]': '_cursor',
  'page[after]': '_cursor',
  'page[before]': '_cursor',
};

const COUNTS = completeTransition({
  name: 'page',
  inputs: Object.keys(PAGE)
    .slice(0, 4)
    .map((name) => ({ name, prompt: name, type: 'integer', min: name === 'page[offset]' ? 0 : 1 }) as const),
});

const BOUNDS: Readonly<Record<string, string>> = {
  gte: 'from.',
  ge: 'from.',
  from: 'from.',
  lte: 'to.',
  le: 'to.',
  to: 'to.',
  eq: '',
  in: '',
};

/** A transition's own input or variable keeps its meaning, whatever the format makes of its name. */
export function isDeclared({ checked, template }: Endpoint, name: string): boolean {
  return (
    checked.inputs.some((input) => input.name === name || input.name === dottedName(name)) ||
    template.queryVariables.includes(name)
  );
}

function pageValue({ runtime, query }: Addressed, { action }: Endpoint, name: string): unknown {
  const { input, errors } = checkInput(COUNTS, query, { phrases: runtime.phrases });
  if (errors.length > 0) throw refusal(runtime, 400, 'input', {}, { errors });
  const { pageSize, maxPageSize } = runtime.limits;
  const size = Math.min(Number(input['page[size]'] ?? input['page[limit]'] ?? query._limit) || pageSize, maxPageSize);
  const value = name === 'page[number]' ? String((Number(input[name] ?? 1) - 1) * size) : query[name];
  const lacking = PAGE[name] === '_offset' ? 'cursor' : PAGE[name] === '_cursor' ? 'offset' : undefined;
  const isStart = value === '' || (PAGE[name] === '_offset' && Number(value) === 0);
  if (action.paging === undefined || (action.paging === lacking && !isStart))
    throw refusal(runtime, 400, 'reserved-query', { name });
  return value;
}

function sortValue(runtime: Runtime, { action }: Endpoint, given: unknown): string {
  const fields = action.sort?.map((name) => ({ name }));
  if (fields === undefined) throw refusal(runtime, 400, 'reserved-query', { name: 'sort' });
  const steps = wordsIn(given).map((step) => {
    const { field: name, descending } = sentStep(step);
    const field = namedLike(fields, name);
    if (field === undefined) throw noSuchName(runtime, 'sort', name, fields);
    return { field: field.name, descending };
  });
  return spellOrder(steps);
}

/** `filter[price]`, `filter[price][gte]`, or the name of a relationship in place of its field's. */
function filterInput(runtime: Runtime, endpoint: Endpoint, parameter: string): ActionInput {
  const { inputs } = endpoint.checked;
  const name = dottedName(parameter).replace(/^filter\.?/, '');
  const [, stem = '', word = ''] = /^(.*)\.(\w+)$/s.exec(name) ?? [];
  const spellings = (sent: string, prefix: string): string[] => {
    const field = namedLike(relationsOf(runtime, endpoint.kind), sent)?.field;
    return [sent, field ?? sent, ...inputNamesOf(sent), `is.${sent}`].map((each) => prefix + each);
  };
  const names = [...spellings(name, ''), ...(Object.hasOwn(BOUNDS, word) ? spellings(stem, BOUNDS[word] ?? '') : [])];
  const input = names.map((each) => namedLike(inputs, each)).find((each) => each !== undefined);
  if (inputs.length === 0) throw refusal(runtime, 400, 'reserved-query', { name: parameter });
  if (input === undefined) throw noSuchName(runtime, 'filter', name, inputs);
  return input;
}

/** A comma parts values only where it cannot be part of one: never in text, or in a parameter that ends in `[]`. */
function filterValue({ multiple, type = 'text', suggest }: ActionInput, parameter: string, given: unknown): unknown {
  const isText = ['text', 'textarea', 'url', 'password'].includes(type);
  if (!multiple || isText || /\[\d*\]$/.test(parameter)) return given;
  const isOption = (text: unknown): boolean => Array.isArray(suggest) && suggest.some(({ value }) => value === text);
  return listOf(given).flatMap((text) => (isOption(text) ? text : textOf(text).split(',')));
}

function fieldset(runtime: Runtime, endpoint: Endpoint, parameter: string, given: unknown): [string, string[]] {
  const type = dottedName(parameter).replace(/^fields\.?/, '');
  const kinds = Object.entries(runtime.options.kinds ?? {}).map(([name, kind]) => ({ ...kind, name }));
  const own =
    namedLike(kinds, type) ?? kinds.find(({ name }) => namesKind(type, name) || namesKind(type, asTypeName(name)));
  // Rows with no kind have a type from their URL, and any fields.
  if (own === undefined && type !== '' && endpoint.kind === undefined) return [type, wordsIn(given)];
  if (own === undefined) throw noSuchName(runtime, 'fields', type, kinds);
  const kind = runtime.table.all.find((each) => each.kind?.name === own.name)?.kind;
  const tops = own.fields.map(({ name }) => ({ name: name.replace(/\..*/s, '') }));
  const known = [...tops, ...relationsOf(runtime, kind)];
  const names = wordsIn(given).map((name) => {
    const found = namedLike([...known, { name: 'id' }, { name: 'type' }], name);
    if (found === undefined) throw noSuchName(runtime, parameter, name, known);
    return found.name;
  });
  return [own.name, names];
}

/** Undefined where the query has none of the format's parameters. Throws a 400 for one that cannot be honoured. */
export function compoundQuery(addressed: Addressed, endpoint: Endpoint): CompoundQuery | undefined {
  const { runtime, query: sent } = addressed;
  const theirs = Object.keys(sent).filter((name) => reservesQuery(name) && !isDeclared(endpoint, name));
  if (theirs.length === 0) return undefined;
  const query: Fields = Object.create(null);
  for (const name in sent) if (!theirs.includes(name)) query[name] = sent[name];
  const sentAs = new Map<string, string>();
  const fieldsets: [string, string[]][] = [];
  const included: string[] = [];
  const put = (ours: string, parameter: string, value: unknown, isRepeated = false): void => {
    if (ours in query && !isRepeated)
      throw refusal(runtime, 400, 'jsonapi-twice', { parameter, other: sentAs.get(ours) ?? ours });
    sentAs.set(ours, parameter);
    for (const each of listOf(value)) addField(query, ours, each);
  };
  const isRead = endpoint.action.type === 'safe';
  for (const name of theirs) {
    const [given, plain] = [sent[name], dottedName(name)];
    if (plain === 'include') included.push(...wordsIn(given));
    else if (name.startsWith('fields')) fieldsets.push(fieldset(runtime, endpoint, name, given));
    else if (isRead && plain === 'sort') put('_sort', name, sortValue(runtime, endpoint, given), sentAs.has('_sort'));
    else if (isRead && Object.hasOwn(PAGE, name)) put(PAGE[name] ?? '', name, pageValue(addressed, endpoint, name));
    else if (isRead && name.startsWith('filter')) {
      const input = filterInput(runtime, endpoint, name);
      put(input.name, name, filterValue(input, name, given), input.multiple);
    } else throw refusal(runtime, 400, 'reserved-query', { name });
  }
  const hasInclude = theirs.some((name) => dottedName(name) === 'include');
  const grouped = new Map<string, string[]>();
  for (const [type, names] of fieldsets) grouped.set(type, [...(grouped.get(type) ?? []), ...names]);
  return {
    ours: { query, search: searchOf(query) },
    sentAs,
    includes: hasInclude ? includesIn(runtime, endpoint.kind, included) : undefined,
    fieldsets: grouped.size > 0 ? Object.fromEntries(grouped) : undefined,
  };
}

/** Has a refusal name each value as it was sent. For one of the format's query parameters, that is a 400. */
export async function inTheirNames<T>(sentAs: CompoundQuery['sentAs'] | undefined, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    const errors = error instanceof Problem ? error.options.errors : undefined;
    const names = errors?.flatMap(({ name }) => sentAs?.get(name) ?? []) ?? [];
    if (!(error instanceof Problem) || names.length === 0) throw error;
    throw new Problem(names.some(reservesQuery) ? 400 : error.status, error.detail, {
      ...error.options,
      errors: errors?.map((each) => ({ ...each, name: sentAs?.get(each.name) ?? each.name })),
    });
  }
}

/** What a write's query asks of its answer, for the read that gives that. */
export function answerQuery({ query }: Addressed, endpoint: Endpoint): string {
  const names = Object.keys(query).filter((name) => reservesQuery(name) && !isDeclared(endpoint, name));
  return searchOf(Object.fromEntries(names.map((name) => [name, query[name]])));
}
