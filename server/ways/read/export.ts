// `?_all=true`: every page of a list as one file, made a page at a time as the caller takes it.

import { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { columnsOf, csvOf } from '../../../representors/csv.js';
import type { Item, Sort } from '../../../transitions/document.js';
import { type Checked, inputError } from '../../../transitions/inputs/check.js';
import { labelOf } from '../../../transitions/phrases/catalogue.js';
import { isRow, toJson } from '../../../transitions/row.js';
import { readAs } from '../../../transitions/values/read-as-type.js';
import { offsetsIn } from '../../../transitions/values/time-zone.js';
import type { Answer } from '../../answer/answer.js';
import { downloadHeaders, started } from '../../answer/download.js';
import { draftItems, holdToKind } from '../../document/trim-to-kind.js';
import { callHandler } from '../../handler/call.js';
import { invalidInput } from '../../handler/input.js';
import { rowsOfPage } from '../../handler/paging.js';
import { asResult } from '../../handler/result.js';
import { orderOf } from '../../handler/sort.js';
import { exportFormat } from '../../request/format.js';
import { zoneOf } from '../../request/locale.js';
import { handlerFault, refusal } from '../../request/problems.js';
import type { Exchange, Visit } from '../../request/stages.js';
import type { Paging } from '../../setup/handler-types.js';

export function wantsAll(exchange: Exchange, { endpoint }: Visit): boolean {
  const { _all: given } = exchange.query;
  if (given === undefined || endpoint.action.paging === undefined) return false;
  const reading = readAs('boolean', given);
  if ('code' in reading)
    throw invalidInput(exchange, [inputError({ name: '_all', prompt: '_all' }, 'boolean', exchange.runtime.phrases)]);
  // One page must not pass for the whole.
  if (reading.value && !endpoint.action.export) throw refusal(exchange.runtime, 400, 'no-export');
  return reading.value === true;
}

/** Runs the handler for one page after another. */
async function* pagesOf(
  exchange: Exchange,
  visit: Visit,
  input: Checked,
  sort: readonly Sort[],
): AsyncGenerator<Item[]> {
  const { limits, options } = exchange.runtime;
  const { kind, action } = visit.endpoint;
  const limit = limits.maxPageSize;
  let [offset, cursor]: [number, string | undefined] = [0, undefined];
  // A list in memory is sorted once, for as long as the handler slices the same array.
  const sorted = new WeakMap<readonly unknown[], readonly number[]>();
  const slice: Paging['slice'] = (rows) => {
    const known = sorted.get(rows);
    const order =
      sort.length === 0 ? undefined : known?.length === rows.length ? known : orderOf(exchange, visit, sort, rows);
    if (order) sorted.set(rows, order);
    const data = order
      ? order.slice(offset, offset + limit).flatMap((index) => rows.slice(index, index + 1))
      : rows.slice(offset, offset + limit);
    return { data, total: rows.length };
  };
  for (;;) {
    const page = { limit, offset: cursor === undefined ? offset : 0, cursor, slice, isExport: true };
    const result = asResult(visit, await callHandler(exchange, visit, input, { page, sort }));
    const rows = rowsOfPage(visit, page, result);
    if (!rows.every(isRow)) throw handlerFault(visit, 'must give an array of objects as its data.');
    const items = draftItems(exchange, kind, rows);
    if (options.checkResponses) holdToKind(visit, items);
    yield items;
    offset += rows.length;
    const next = action.paging !== 'offset' && result.next ? String(result.next) : undefined;
    if (next !== undefined && next === cursor)
      throw handlerFault(visit, 'gave the cursor that it was given as its next.');
    const goesByOffset =
      action.paging === 'offset' || (action.paging === 'both' && cursor === undefined && result.total !== undefined);
    const hasMore = result.total === undefined ? rows.length === limit : rows.length > 0 && offset < result.total;
    if (next === undefined && !(goesByOffset && hasMore)) return;
    cursor = next;
    // A handler that never waits would otherwise keep every other request waiting.
    await turn();
  }
}

async function* asJsonArray(pages: AsyncIterable<readonly Item[]>): AsyncGenerator<string> {
  let before = '[';
  for await (const items of pages) {
    if (items.length === 0) continue;
    yield before + toJson(items.map(({ data }) => data)).slice(1, -1);
    before = ',';
  }
  yield before === '[' ? '[]' : ']';
}

/** The first page settles the columns. */
async function* asCsv(visit: Visit, pages: AsyncIterable<readonly Item[]>): AsyncGenerator<string> {
  const { kind } = visit.endpoint;
  let columns: readonly string[] | undefined;
  for await (const items of pages) {
    const own = columnsOf({ kind, items });
    const stray = own.find((name) => columns && !columns.includes(name));
    if (stray !== undefined)
      throw handlerFault(
        visit,
        `gave the field "${stray}" on a later page of an export only. Give the transition a kind.`,
      );
    yield await csvOf(columns ?? own, items, columns === undefined);
    columns ??= own;
  }
}

export async function answerExport(
  exchange: Exchange,
  visit: Visit,
  input: Checked,
  sort: readonly Sort[],
): Promise<Answer> {
  const { name: format } = exportFormat(exchange).representor;
  const pages = pagesOf(exchange, visit, input, sort);
  const parts = format === 'csv' ? asCsv(visit, pages) : asJsonArray(pages);
  const now = Date.now();
  const today = new Date(now + (offsetsIn(zoneOf(exchange) ?? 'UTC')?.(now) ?? 0)).toISOString().slice(0, 10);
  const type = format === 'csv' ? 'text/csv; charset=utf-8' : 'application/json';
  const headers = downloadHeaders(type, `${labelOf(visit.endpoint.action)} ${today}.${format}`, false);
  return { status: 200, headers, stream: await started(exchange, Readable.from(parts, { highWaterMark: 1 })) };
}
