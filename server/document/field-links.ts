import type { RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { fieldOf } from '../../transitions/row.js';
import { lookupIn } from '../../transitions/template.js';
import type { Exchange, Visit } from '../request/stages.js';
import { offerOnPage, paramsFor } from './offers/on-page.js';
import type { DraftItem } from './trim-to-kind.js';

/** Gives each field that links to another transition its URL, where the caller may follow it. */
export async function linkFields(
  exchange: Exchange,
  page: Visit,
  kind: RuntimeDocument['kind'],
  rows: readonly Row[],
  items: readonly DraftItem[],
): Promise<void> {
  for (const field of kind?.fields ?? []) {
    if (field.link === undefined) continue;
    const endpoint = exchange.runtime.table.named(field.link);
    const { pathVariables, queryVariables } = endpoint.template;
    const variable = pathVariables.at(-1) ?? queryVariables[0] ?? field.name;
    const verdicts = new Map<string, boolean>();
    for (const [index, item] of items.entries()) {
      const value = fieldOf(rows[index], field.name);
      if (value === undefined || value === null) continue;
      const lookup = lookupIn({ [variable]: value }, rows[index], page.params);
      const href = endpoint.link(exchange.base, lookup);
      if (href === undefined) continue;
      if (endpoint.isGuarded && !verdicts.has(href)) {
        verdicts.set(
          href,
          (await offerOnPage(exchange, page, { endpoint, params: paramsFor(endpoint, lookup) })) !== undefined,
        );
      }
      if (verdicts.get(href) !== false) item.links = { ...item.links, [field.name]: href };
    }
  }
}
