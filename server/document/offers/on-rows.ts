// Puts one item transition on offer for the rows of a collection.

import type { Action, Item } from '../../../transitions/document.js';
import { fillInputs, heldIn } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { fieldOf, isRow, isScalar, jsonValue } from '../../../transitions/row.js';
import { encodeValue, type Lookup, lookupIn } from '../../../transitions/template.js';
import { isOutside } from '../../../transitions/transition.js';
import { formRow } from '../../handler/stored-values.js';
import { guardContext } from '../../request/guards/admit.js';
import { narrowed } from '../../request/guards/omit.js';
import { versionOf } from '../../request/guards/versions.js';
import { handlerFault } from '../../request/problems.js';
import { type Exchange, isBrowser, type Visit } from '../../request/stages.js';
import { BULK, type Endpoint } from '../../setup/table/endpoints.js';
import { rowLinker, withId } from '../../setup/table/links.js';
import type { DraftItem } from '../trim-to-kind.js';
import { isOnOffer, lastOffered, loadAllOffered, needsLoading, type Offered, paramsFor, shownOf } from './on-page.js';

export function bulkUrl(base: string, { action }: Endpoint): string {
  return `${base}/${BULK}/${encodeValue(action.name)}`;
}

/** The action as a collection lists it: once, with its template. */
function listedAction(endpoint: Endpoint, base: string): Action {
  const last = lastOffered(endpoint, base);
  if (last.item) return last.item;
  const { href = '', ...action } = endpoint.action;
  const template = isOutside(href) ? href : base.replaceAll("'", '%27') + href;
  last.item = endpoint.isBulk ? { ...action, template, bulk: bulkUrl(base, endpoint) } : { ...action, template };
  return last.item;
}

/** The values of a row's form that a reader could not work out from the fields that are sent. */
function hiddenValues({ endpoint, values }: Offered, row: Row, { data }: Item, lookup: Lookup): Row | undefined {
  const { action, shown } = endpoint;
  const isAsSent = (name: string): boolean => {
    const sent = fieldOf(data, name);
    return (sent === null || isScalar(sent)) && sent === fieldOf(row, name) && sent === lookup(name);
  };
  if (values === undefined && shown.every(isAsSent)) return undefined;
  const isGroup = (name: string): boolean => action.inputs.some((input) => input.inputs && input.name === name);
  // A reader may lack the means to tell which part of an object a select holds.
  const isClear = (name: string): boolean =>
    isGroup(name) || ![fieldOf(data, name)].flat().some((entry) => isRow(jsonValue(entry)));
  const clear = Object.fromEntries(shown.filter(isClear).map((name) => [name, fieldOf(data, name)]));
  const derived = fillInputs(action, clear, (name) => fieldOf(clear, name)).map(heldIn);
  const form = formRow(endpoint, row, lookup);
  const differing = fillInputs(action, form.row, form.lookup, values)
    .map((input) => [input.name, heldIn(input)] as const)
    .filter(([, value], index) => value !== derived[index] && JSON.stringify(value) !== JSON.stringify(derived[index]));
  return differing.length > 0 ? Object.fromEntries(differing.map(([name, value]) => [name, value ?? null])) : undefined;
}

/** A page's rows, as the handler gave them and as they are sent. */
export interface Rows {
  readonly rows: readonly Row[];
  readonly items: readonly DraftItem[];
  readonly lookups: readonly Lookup[];
  readonly urlsOf: ReturnType<typeof rowLinker>;
}

/** `params` are an offer's own, which come before a row's fields. */
export function linkedRows(
  { base }: Exchange,
  page: Visit,
  { rows, items }: Pick<Rows, 'rows' | 'items'>,
  params?: object,
): Rows {
  const lookups = rows.map((row) =>
    withId(params ? lookupIn(params, row, page.params) : lookupIn(row, page.params), page.endpoint.kind),
  );
  return { rows, items, lookups, urlsOf: rowLinker(base, lookups) };
}

/** A collection lists an action once, so it goes without what `omit` names for any of its rows. */
export function narrowedForRows(exchange: Exchange, offered: Offered, { rows, lookups }: Rows): Offered {
  const { endpoint } = offered;
  if (endpoint.guards.omit === undefined) return offered;
  const contexts = lookups
    .map((lookup, at) => guardContext(exchange, { endpoint, params: paramsFor(endpoint, lookup), item: rows[at] }))
    .filter((context) => isOnOffer(endpoint, context));
  return { ...offered, endpoint: narrowed(endpoint, contexts) };
}

/** Offers one item transition on each row that passes its guards. Gives the action if any row does. */
export function offerOnRows(
  exchange: Exchange,
  page: Visit,
  offered: Offered,
  { rows, items, lookups, urlsOf }: Rows,
): Action | undefined {
  const { base } = exchange;
  const { endpoint } = offered;
  const { action, guards } = endpoint;
  const { name } = action;
  const isSelf = action.type === 'safe' && (action.rel?.includes('item') ?? false);
  const isVersioned = action.type === 'unsafe' && guards.version !== undefined;
  let isOffered = false;
  const urls = urlsOf(endpoint.link, endpoint.plainPath);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const item = items[index];
    const lookup = lookups[index];
    const href = urls[index];
    if (row === undefined || item === undefined || lookup === undefined || href === undefined) continue;
    if (endpoint.isGuarded || isVersioned) {
      const context = guardContext(exchange, { endpoint, params: paramsFor(endpoint, lookup), item: row });
      if (!isOnOffer(endpoint, context)) continue;
      const version = isVersioned ? versionOf(guards, context) : undefined;
      if (isVersioned && version === undefined && exchange.runtime.options.checkResponses)
        throw handlerFault(page, `gave a row (${index}) that lacks what the version of "${name}" reads.`);
      if (version !== undefined) {
        item.versions ??= {};
        item.versions[name] = version;
      }
    }
    const values = endpoint.shown.length > 0 || offered.values ? hiddenValues(offered, row, item, lookup) : undefined;
    if (values) item.values = { ...item.values, [name]: values };
    item.actions[name] = href;
    if (isSelf) item.self ??= href;
    isOffered = true;
  }
  return isOffered ? listedAction(endpoint, base) : undefined;
}

/**
 * A replacement clears what its form lacks, so a row that the list gave only in part is loaded whole. A browser
 * gets a link to the form, which does that by itself.
 */
export async function completeReplacements(
  exchange: Exchange,
  page: Visit,
  offered: Offered,
  { rows, items }: Rows,
): Promise<void> {
  const { endpoint } = offered;
  const { name } = endpoint.action;
  if (isBrowser(exchange)) return;
  const partial = items
    .map((item, index) => ({
      item,
      row: rows[index],
      lookup: withId(lookupIn(offered.params, rows[index], page.params), page.endpoint.kind),
    }))
    .filter(({ item, lookup }) => Object.hasOwn(item.actions, name) && needsLoading(endpoint, lookup));
  const loaded = await loadAllOffered(
    exchange,
    endpoint,
    partial.map(({ lookup }) => paramsFor(endpoint, lookup)),
  );
  for (const [index, { item, row }] of partial.entries()) {
    const whole = shownOf(endpoint, loaded[index], row);
    const values = hiddenValues(offered, whole, item, lookupIn(offered.params, whole, page.params));
    if (values) item.values = { ...item.values, [name]: values };
  }
}
