// The options of a page's forms. Of a related list, only the part that an offered form names is sent.

import type { Action, ActionInput, RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { defined, fieldOf, nest, own } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import { plainValue } from '../../transitions/values/from-database.js';
import { fetchLists, suggestionsOf } from '../handler/related-lists.js';
import { placeIn } from '../request/address.js';
import { findRoute, targetOf } from '../request/route.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Result } from '../setup/handler-types.js';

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
    const routed = href?.startsWith(exchange.base) && findRoute(exchange.runtime, placeIn(exchange, href).path);
    if (!routed) continue;
    const { params } = targetOf(exchange, exchange.runtime.table.named(name), routed.values);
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
