// The options of a page's forms. Of a related list, only the part that an offered form names is sent.

import { type Action, type ActionInput, plainUrlOf, type RuntimeDocument } from '../../../transitions/document.js';
import { fillInputs, heldLeaves, optionsUrl } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { defined, fieldOf, listOf, nest, own, textOf } from '../../../transitions/row.js';
import { hasTarget, isOutside, isRelatedSuggestion, leavesOf, mapLeaves } from '../../../transitions/transition.js';
import { plainValue } from '../../../transitions/values/from-database.js';
import { fetchLists, type ParamsOf, searchedList, searchList, type Wanted } from '../../handler/related-lists.js';
import { placeIn } from '../../request/address.js';
import { findRoute, targetOf } from '../../request/route.js';
import { type Exchange, isBrowser, type Visit } from '../../request/stages.js';
import { isSamePath } from '../../request/way-back.js';
import type { Result } from '../../setup/handler-types.js';

/** A person gets a plain select for a searched list that has no more rows than this. */
const SHORT_LIST = 50;

/**
 * The variables of the paths that a list's forms are sent to, as far as they agree. These, and not the page's, are
 * what the list is asked with again when a value is checked.
 */
function formParams(
  exchange: Exchange,
  { actions, itemActions, items }: RuntimeDocument,
  list: string,
): Visit['params'] {
  const draws = ({ inputs }: Action): boolean =>
    leavesOf(inputs).some(([, { suggest }]) => isRelatedSuggestion(suggest) && suggest.related === list);
  const forms = [
    ...actions.filter(draws),
    ...itemActions.filter(draws).flatMap(({ name }) => items.map((item) => ({ name, href: own(item.actions, name) }))),
  ];
  const agreed = new Map<string, string | undefined>();
  const isSettled = (variable: string): boolean => agreed.has(variable) && agreed.get(variable) === undefined;
  for (const { name, href } of forms) {
    const endpoint = exchange.runtime.table.named(name);
    if (endpoint.template.pathVariables.every(isSettled)) continue;
    const routed = href?.startsWith(exchange.base) && findRoute(exchange.runtime, placeIn(exchange, href).path);
    if (!routed) continue;
    const { params } = targetOf(exchange, endpoint, routed.values);
    for (const [key, value] of Object.entries(params))
      agreed.set(key, !agreed.has(key) || agreed.get(key) === value ? value : undefined);
  }
  return Object.fromEntries([...agreed].flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])));
}

function wantedBy(inputs: readonly ActionInput[]): Wanted[] {
  return heldLeaves(inputs).flatMap(({ type, suggest, value }) =>
    isRelatedSuggestion(suggest) ? { suggest, values: type === 'select' ? listOf(value) : [] } : [],
  );
}

/** What the rows' own copies of an action hold in its selects over searched lists. */
function wantedByRows(action: Action, { items }: RuntimeDocument, isSearched: (list: string) => boolean): Wanted[] {
  const rows = items.filter(({ actions }) => own(actions, action.name) !== undefined);
  return action.inputs.flatMap((input): Wanted[] => {
    const { suggest, inputs, type } = input;
    if (!wantedBy([input]).some((each) => isSearched(each.suggest.related))) return [];
    const alone = { action: action.action, inputs: [input] };
    const filled = rows.flatMap(({ data, values }) =>
      fillInputs(alone, data, (name) => fieldOf(data, name), own(values, action.name)),
    );
    if (inputs || !isRelatedSuggestion(suggest)) return wantedBy(filled);
    return [{ suggest, values: type === 'select' ? filled.flatMap(({ value }) => value ?? []) : [] }];
  });
}

/** Whether a person's page has the form itself, and not just a link to it. */
function isDrawn(action: Action, document: RuntimeDocument): boolean {
  const { form } = document;
  return (
    !hasTarget(action, 'menu') ||
    action.name === form ||
    (action.type === 'safe' && form === undefined && isSamePath(action.href ?? '', plainUrlOf(document) ?? ''))
  );
}

/** An action's inputs that draw on a list, and what it last became, so that a format can keep its bytes. */
function neverOpened({ inputs }: Action): { drawing: ActionInput[]; opened?: { key: string; action: Action } } {
  return { drawing: leavesOf(inputs).flatMap(([, input]) => (isRelatedSuggestion(input.suggest) ? input : [])) };
}

/**
 * The document with each select whose list is not all there made searchable. One over an array that was cut becomes
 * text with hints, which any reader can fill in. The server still checks it against the whole list.
 */
export function withSearches(
  { runtime }: Exchange,
  document: RuntimeDocument,
  isPartial: (list: string) => boolean,
): RuntimeDocument {
  const isOpen = ({ suggest }: ActionInput): boolean => isRelatedSuggestion(suggest) && isPartial(suggest.related);
  const opened = (action: Action, href: string | undefined): Action => {
    if (action.inputs.length === 0) return action;
    const last = runtime.memo(action, neverOpened);
    const open = last.drawing.map(isOpen);
    if (!open.includes(true)) return action;
    const key = `${open} ${href}`;
    if (last.opened?.key === key) return last.opened.action;
    const inputs = mapLeaves(action.inputs, (input, path) => {
      const { type, suggest } = input;
      if (!isRelatedSuggestion(suggest) || !isOpen(input)) return input;
      if (type !== 'select') return { ...input, partial: true };
      const options =
        href !== undefined && !isOutside(runtime.table.named(action.name).template.source)
          ? optionsUrl(href, action.name, path)
          : undefined;
      return defined({
        ...input,
        type: searchedList(runtime, suggest.related) ? type : undefined,
        partial: true,
        options,
      });
    });
    last.opened = { key, action: { ...action, inputs } };
    return last.opened.action;
  };
  const firstHref = (name: string): string | undefined =>
    own(document.items.find(({ actions }) => own(actions, name))?.actions, name);
  return {
    ...document,
    actions: document.actions.map((action) => opened(action, action.href)),
    itemActions: document.itemActions.map((action) => opened(action, firstHref(action.name))),
  };
}

/** Adds to a document the lists that its forms need. The values of `more` are labelled too. */
export async function withRelated(
  exchange: Exchange,
  document: RuntimeDocument,
  given?: Result['related'],
  more: readonly ActionInput[] = [],
): Promise<RuntimeDocument> {
  const { runtime } = exchange;
  const { table, limits } = runtime;
  const { writes } = exchange.format.representor;
  if (writes === 'rows') return document;
  const usesRelated = ({ name }: Action): boolean => table.named(name).usesRelated;
  if (!document.actions.some(usesRelated) && !document.itemActions.some(usesRelated)) return document;
  const isPerson = isBrowser(exchange);
  const isSearched = (list: string): boolean =>
    own(given, list) === undefined && searchedList(runtime, list) !== undefined;
  const paramsOf: ParamsOf = (list) => formParams(exchange, document, list);
  const inputsOf = (actions: readonly Action[]): ActionInput[] =>
    actions.filter(usesRelated).flatMap(({ inputs }) => inputs);

  const all = wantedBy([...inputsOf(document.actions), ...inputsOf(document.itemActions), ...more]);
  // Only where a row's form is sent, and not a link to it, do its values need their labels.
  const ofRows =
    isPerson || writes === 'links'
      ? []
      : document.itemActions.flatMap((action) => wantedByRows(action, document, isSearched));
  const drawn = isPerson ? wantedBy(inputsOf(document.actions.filter((action) => isDrawn(action, document)))) : [];
  const peeked = new Map(
    drawn.flatMap(({ suggest }) => (isSearched(suggest.related) ? [[suggest.related, suggest]] : [])),
  );
  const short = Math.min(SHORT_LIST, limits.options);
  const firstRows = new Map(
    await Promise.all(
      [...peeked].map(
        async ([name, suggest]) => [name, await searchList(exchange, suggest, paramsOf, '', short + 1)] as const,
      ),
    ),
  );
  // A search that gives nothing for no text says nothing of the list's length.
  const isShort = (name: string): boolean => (firstRows.get(name)?.length || short + 1) <= short;
  const wanted = [...all, ...ofRows].map(({ suggest, values }) => {
    const first = firstRows.get(suggest.related) ?? [];
    return {
      suggest,
      values: values.filter((value) => !first.some((row) => textOf(fieldOf(row, suggest.value)) === String(value))),
    };
  });
  // A searched list that no form holds a value of has no rows to send.
  const isIdle =
    peeked.size === 0 && wanted.every(({ suggest, values }) => values.length === 0 && isSearched(suggest.related));
  if (isIdle) {
    const related = Object.fromEntries(wanted.map(({ suggest }) => [suggest.related, []]));
    return withSearches(exchange, { ...document, related }, () => true);
  }
  const lists = await fetchLists(exchange, wanted, paramsOf, given);

  const sentRows = (name: string, rows: readonly Row[]): readonly Row[] => {
    if (isSearched(name)) return [...(firstRows.get(name) ?? []), ...rows];
    if (!isPerson || rows.length <= limits.options) return rows.slice(0, limits.options);
    const held = wanted.filter(({ suggest, values }) => suggest.related === name && values.length > 0);
    const keys = new Set(held.flatMap(({ suggest, values }) => values.map((value) => `${suggest.value} ${value}`)));
    const fields = [...new Set(held.map(({ suggest }) => suggest.value))];
    return rows.filter(
      (row, index) =>
        index < limits.options || fields.some((field) => keys.has(`${field} ${textOf(fieldOf(row, field))}`)),
    );
  };
  const trimmed = Object.entries(lists).map(([name, rows]) => {
    const properties = [
      ...new Set(all.flatMap(({ suggest }) => (suggest.related === name ? [suggest.value, suggest.text] : []))),
    ];
    const trim = (row: Row): Row =>
      nest(properties.map((property) => [property, plainValue(fieldOf(row, property), `${name}.${property}`)]));
    return [name, sentRows(name, rows).map(trim)] as const;
  });
  const isPartial = (name: string): boolean =>
    isSearched(name) ? !isShort(name) : (own(lists, name)?.length ?? 0) > limits.options;
  return withSearches(exchange, { ...document, related: Object.fromEntries(trimmed) }, isPartial);
}
