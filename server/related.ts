// Related lists: fetched only when needed, and sent only in the part that an offered form names.
import type { Action, ActionInput, RuntimeDocument } from '../transitions/document.js';
import type { RelatedSuggestion, Row } from '../transitions/model.js';
import { defined, fieldOf, isIterable, nest, own } from '../transitions/row.js';
import { plainValue } from '../transitions/sent-value.js';
import { isRelatedSuggestion } from '../transitions/transition.js';
import { type Exchange, exchangeAt, type Visit } from './exchange.js';
import type { Result } from './handlers.js';
import { findRoute, visitOf } from './route.js';

type Lists = RuntimeDocument['related'];

/** Gives the `params` that the list of that name is asked with. */
type ParamsOf = (list: string) => Visit['params'];

function fetchList(exchange: Exchange, name: string, paramsOf: ParamsOf): Promise<readonly object[]> {
  const { runtime, user, request } = exchange;
  const source = own(runtime.options.related, name);
  const fetch = async (): Promise<readonly object[]> => {
    const list = typeof source === 'function' ? await source({ params: paramsOf(name), user, request }) : source;
    if (!isIterable(list) || list instanceof Map)
      throw new TypeError(`The related list "${name}" must be an array of objects.`);
    return Array.isArray(list) ? list : [...list];
  };
  exchange.lists ??= new Map();
  const list = exchange.lists.get(name) ?? fetch();
  exchange.lists.set(name, list);
  return list;
}

function suggestionsOf(inputs: readonly ActionInput[]): RelatedSuggestion[] {
  return inputs.map(({ suggest }) => suggest).filter(isRelatedSuggestion);
}

/** The whole lists that some inputs draw on. */
export async function fetchLists(
  exchange: Exchange,
  inputs: readonly ActionInput[],
  paramsOf: ParamsOf,
  given?: Result['related'],
): Promise<Lists> {
  const suggestions = suggestionsOf(inputs);
  const names = [...new Set(suggestions.map(({ related }) => related))];
  const lists: Lists = Object.fromEntries(
    await Promise.all(
      names.map(async (name) => [name, own(given, name) ?? (await fetchList(exchange, name, paramsOf))]),
    ),
  );
  // WeSTL has a reader ignore such a suggestion. Here that would let any value through a select.
  for (const { related, value, text } of suggestions) {
    const list = own(lists, related) ?? [];
    const absent = [value, text].find(
      (property) => list.length > 0 && list.every((row) => fieldOf(row, property) === undefined),
    );
    if (absent !== undefined)
      throw new TypeError(`No row of the related list "${related}" has the property "${absent}" that a suggest names.`);
  }
  return lists;
}

/** A select whose list is cut short becomes a text box with hints. The server still checks it against the whole. */
function withPartialInputs(action: Action, cut: ReadonlySet<string>): Action {
  const isCut = ({ suggest }: ActionInput): boolean => isRelatedSuggestion(suggest) && cut.has(suggest.related);
  if (!action.inputs.some(isCut)) return action;
  const opened = (input: ActionInput): ActionInput =>
    defined({ ...input, type: input.type === 'select' ? undefined : input.type, partial: true });
  return { ...action, inputs: action.inputs.map((input) => (isCut(input) ? opened(input) : input)) };
}

/**
 * The variables of the paths that a list's forms are sent to, as far as they agree. These, and not the page's, are
 * what the list is asked with again when a value is checked.
 */
function formParams(
  exchange: Exchange,
  { actions, itemActions, items }: RuntimeDocument,
  list: string,
): Visit['params'] {
  const draws = ({ inputs }: Action): boolean => suggestionsOf(inputs).some(({ related }) => related === list);
  const forms = [
    ...actions.filter(draws),
    ...itemActions.filter(draws).flatMap(({ name }) => items.map((item) => ({ name, href: own(item.actions, name) }))),
  ];
  const agreed = new Map<string, string | undefined>();
  for (const { name, href } of forms) {
    const routed = href?.startsWith(exchange.base) && findRoute(exchange.runtime, exchangeAt(exchange, href).path);
    if (!routed) continue;
    const { params } = visitOf(exchange, exchange.runtime.table.named(name), routed.values);
    for (const [key, value] of Object.entries(params))
      agreed.set(key, !agreed.has(key) || agreed.get(key) === value ? value : undefined);
  }
  return Object.fromEntries([...agreed].flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])));
}

/** Adds to a document the lists that its forms need. */
export async function withRelated(
  exchange: Exchange,
  document: RuntimeDocument,
  given?: Result['related'],
): Promise<RuntimeDocument> {
  const { table, limits } = exchange.runtime;
  const usesRelated = ({ name }: Action): boolean => table.named(name).usesRelated;
  if (!document.actions.some(usesRelated) && !document.itemActions.some(usesRelated)) return document;
  const inputs = [...document.actions, ...document.itemActions].flatMap((action) => action.inputs);
  const lists = Object.entries(
    await fetchLists(exchange, inputs, (list) => formParams(exchange, document, list), given),
  );
  const trim = (name: string, list: readonly Row[]): Row[] => {
    const named = suggestionsOf(inputs).flatMap(({ related, value, text }) => (related === name ? [value, text] : []));
    const properties = [...new Set(named)];
    return list
      .slice(0, limits.options)
      .map((row) =>
        nest(properties.map((property) => [property, plainValue(fieldOf(row, property), `${name}.${property}`)])),
      );
  };
  const cut = new Set(lists.filter(([, list]) => list.length > limits.options).map(([name]) => name));
  return {
    ...document,
    actions: document.actions.map((action) => withPartialInputs(action, cut)),
    itemActions: document.itemActions.map((action) => withPartialInputs(action, cut)),
    related: Object.fromEntries(lists.map(([name, list]) => [name, trim(name, list)])),
  };
}
