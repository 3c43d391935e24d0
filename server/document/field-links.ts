// The links that a kind's fields make, in its rows and in the rows that are nested in them.

import type { RuntimeDocument } from '../../transitions/document.js';
import type { Field, Row } from '../../transitions/model.js';
import { fieldOf, isRow, jsonValue, nestedRows, own } from '../../transitions/row.js';
import type { Lookup } from '../../transitions/template.js';
import { idIn } from '../../transitions/values/from-database.js';
import { guardContext } from '../request/guards/admit.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Endpoint } from '../setup/table/endpoints.js';
import { isOnOffer, loadAllOffered, offerOnPage, paramsFor } from './offers/on-page.js';
import type { DraftItem } from './trim-to-kind.js';

interface FieldLink {
  readonly item: DraftItem;
  /** The field's whole name, as in `lines.0.track`. */
  readonly name: string;
  readonly href: string;
  readonly lookup: Lookup;
}

/** Whether the caller may follow each of these links to one transition. */
async function verdictsOn(
  exchange: Exchange,
  page: Visit,
  endpoint: Endpoint,
  links: readonly FieldLink[],
): Promise<Map<string, boolean>> {
  const distinct = [...new Map(links.map(({ href, lookup }) => [href, paramsFor(endpoint, lookup)]))];
  const verdicts = new Map<string, boolean>();
  if (endpoint.guards.loadMany === undefined) {
    for (const [href, params] of distinct)
      verdicts.set(href, (await offerOnPage(exchange, page, { endpoint, params })) !== undefined);
    return verdicts;
  }
  const items = await loadAllOffered(
    exchange,
    endpoint,
    distinct.map(([, params]) => params),
  );
  for (const [index, [href, params]] of distinct.entries()) {
    const item = items[index];
    verdicts.set(href, item !== undefined && isOnOffer(endpoint, guardContext(exchange, { endpoint, params, item })));
  }
  return verdicts;
}

/**
 * Gives each field that links to another transition its URL, where the caller may follow it. `paramsAt` has the
 * variables of the URL that a row came from.
 */
export async function linkFields(
  exchange: Exchange,
  page: Visit,
  kind: NonNullable<RuntimeDocument['kind']>,
  rows: readonly Row[],
  items: readonly DraftItem[],
  paramsAt: (index: number) => Visit['params'] | undefined = () => page.params,
): Promise<void> {
  const linking = kind.fields.filter((field) => field.link !== undefined || field.kind !== undefined);
  if (linking.length === 0) return;
  const all: [Endpoint, FieldLink][] = [];
  const guarded = new Map<Endpoint, FieldLink[]>();
  const gather = (fields: readonly Field[], row: unknown, item: DraftItem, prefix: string, outer: Lookup): void => {
    const inRow: Lookup = (name) => (fieldOf(row, name) === undefined ? outer(name) : fieldOf(row, name));
    for (const field of fields) {
      const [name, value] = [prefix + field.name, fieldOf(row, field.name)];
      const inner = field.kind === undefined ? undefined : own(kind.kinds, field.kind);
      if (inner)
        for (const [at, nested] of nestedRows(name, value)) gather(inner.fields, nested, item, `${at}.`, inRow);
      if (field.link === undefined || value === undefined || value === null) continue;
      const endpoint = exchange.runtime.table.named(field.link);
      const { pathVariables, queryVariables } = endpoint.template;
      const variable = pathVariables.at(-1) ?? queryVariables[0] ?? field.name;
      const key = isRow(jsonValue(value)) ? (idIn(value) ?? value) : value;
      const lookup: Lookup = (each) => (each === variable ? key : inRow(each));
      const href = endpoint.link(exchange.base, lookup);
      if (href === undefined) continue;
      const link = { item, name, href, lookup };
      all.push([endpoint, link]);
      if (endpoint.isGuarded && !guarded.get(endpoint)?.push(link)) guarded.set(endpoint, [link]);
    }
  };
  for (const [index, item] of items.entries())
    gather(linking, rows[index], item, '', (name) => own(paramsAt(index), name));

  const verdicts = new Map<Endpoint, Map<string, boolean>>();
  for (const [endpoint, links] of guarded) verdicts.set(endpoint, await verdictsOn(exchange, page, endpoint, links));
  for (const [endpoint, { item, name, href }] of all) {
    if (verdicts.get(endpoint)?.get(href) === false) continue;
    item.links ??= {};
    item.links[name] = href;
  }
}
