// From what a handler gave to the runtime document.

import type { Action, RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { fieldOf, isRow } from '../../transitions/row.js';
import { ownUrl } from '../request/address.js';
import { handlerFault } from '../request/problems.js';
import { suffixOf } from '../request/route.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Result } from '../setup/handler-types.js';
import { linkFields } from './field-links.js';
import { withRelated } from './forms/select-options.js';
import { withMenu } from './offers/menu.js';
import { reportUnfilled, requireVariables } from './offers/missing-variables.js';
import { fixedAction, isUsable, type Offered, offerOnPage } from './offers/on-page.js';
import { completeReplacements, linkedRows, narrowedForRows, offerOnRows, type Rows } from './offers/on-rows.js';
import { draftItems, holdToKind, titleOf } from './trim-to-kind.js';

export function rowsOf(exchange: Exchange, visit: Visit, data: unknown): readonly Row[] {
  const { returns } = visit.endpoint.action;
  const rows: unknown[] = Array.isArray(data) ? data : data === undefined || data === null ? [] : [data];
  if (!rows.every(isRow)) throw handlerFault(visit, 'must give an object, or an array of objects, as its data.');
  const shape = Array.isArray(data) ? 'collection' : rows.length === 1 && 'resource';
  if (exchange.runtime.options.checkResponses && returns && shape !== returns) {
    const expected = returns === 'collection' ? 'an array' : 'one object';
    throw handlerFault(visit, `must give ${expected} as its data: it returns a ${returns}.`);
  }
  return rows;
}

/** An item transition is bound to each row, unless the handler has itself said which resource it means. */
function isForRows({ endpoint, params }: Offered): boolean {
  const variables = endpoint.template.pathVariables;
  return (
    endpoint.isItem &&
    !(params && variables.length > 0 && variables.every((name) => fieldOf(params, name) !== undefined))
  );
}

type Controls = Pick<RuntimeDocument, 'actions' | 'itemActions'>;

const NO_CONTROLS: Controls = { actions: [], itemActions: [] };

/** Gives what is on offer, and puts each row's links and actions on its item. */
async function controlsOf(
  exchange: Exchange,
  visit: Visit,
  offers: readonly Offered[],
  { rows, items }: Pick<Rows, 'rows' | 'items'>,
  collection: boolean,
): Promise<Controls> {
  const { kind } = visit.endpoint;
  const row = collection ? undefined : rows[0];
  const onPage: (readonly [Offered, Action])[] = [];
  const itemActions: Action[] = [];
  const shared = linkedRows(exchange, visit, { rows, items });
  for (const offered of offers) {
    if (!isUsable(exchange, offered.endpoint)) continue;
    if (collection && isForRows(offered)) {
      const linked = offered.params ? linkedRows(exchange, visit, shared, offered.params) : shared;
      const own = narrowedForRows(exchange, offered, linked);
      const listed = offerOnRows(exchange, visit, own, linked);
      if (listed === undefined) reportUnfilled(exchange, visit, offered, rows);
      if (listed?.action === 'replace') await completeReplacements(exchange, visit, own, linked);
      if (listed && !itemActions.includes(listed)) itemActions.push(listed);
    } else {
      requireVariables(visit, offered, row);
      if (row && offered.endpoint.isItem) reportUnfilled(exchange, visit, offered, rows);
      const bound = fixedAction(exchange, offered) ?? (await offerOnPage(exchange, visit, offered, row));
      if (bound) onPage.push([offered, bound]);
    }
  }
  const actions = await withMenu(exchange, visit, onPage);
  if (kind) await linkFields(exchange, visit, kind, rows, items);
  return { actions, itemActions };
}

export async function resolveDocument(
  exchange: Exchange,
  visit: Visit,
  result: Result,
  links: RuntimeDocument['links'],
): Promise<RuntimeDocument> {
  const { kind, action } = visit.endpoint;
  const collection = Array.isArray(result.data);
  const rows = rowsOf(exchange, visit, result.data);
  const row = collection ? undefined : rows[0];
  const items = draftItems(exchange, kind, rows);
  if (exchange.runtime.options.checkResponses) holdToKind(visit, items);
  const self = ownUrl(exchange);
  const offers = (result.actions ?? []).map((offer): Offered => {
    const { name, params, values } =
      typeof offer === 'string' ? { name: offer, params: undefined, values: undefined } : offer;
    return { endpoint: exchange.runtime.table.named(name), params, values };
  });

  // Rows with no kind take their type from their URLs, and `checkResponses` looks at offers too.
  const isBare =
    exchange.format.representor.writes === 'rows' && kind !== undefined && !exchange.runtime.options.checkResponses;
  const { actions, itemActions } = isBare
    ? NO_CONTROLS
    : await controlsOf(exchange, visit, offers, { rows, items }, collection);
  if (row && items[0]) items[0].self = self;

  const { content, total, progress } = result;
  // A handler's own prose may be a user's, so only what a resource made of a phrase is translated.
  const { made, translate } = exchange.runtime;
  const document: RuntimeDocument = {
    title: result.title ?? (row && titleOf(kind, items[0]?.data)) ?? labelOf(action),
    content:
      typeof content === 'string' ? { type: 'text', text: made.has(content) ? translate(content) : content } : content,
    links: { self, ...links },
    route: action.href,
    suffix: suffixOf(exchange),
    actions,
    itemActions,
    collection,
    items,
    kind,
    related: {},
    total,
    progress,
  };
  return withRelated(exchange, document, result.related);
}
