// The orders and the export that a list advertises.
import { parseBody } from '../../client/readers/parse-body.js';
import type { Row } from '../../transitions/model.js';
import { fieldOf, isScalar, textOf, toJson } from '../../transitions/row.js';
import { withValues } from '../http/encode.js';
import { type Exchange, jsonOf, typeOf } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import { disorderIn, isGrouped } from '../pages/order.js';
import type { Page } from '../pages/page.js';
import { stoodStill, type Walk, walk } from '../pages/walk.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import { MAX_BODY_BYTES } from '../run/wire.js';
import { CHANGING } from './caching.js';
import type { RuleOn } from './rule.js';

/** How much is read of the export of a list that is too long to be read whole. */
const START_BYTES = 256_000;

/** A rule that holds something against the list's own pages. A failure counts only if those stood still meanwhile. */
function listRule(
  name: string,
  ability: 'sort' | 'export',
  judge: (page: Page, plain: Walk) => AsyncIterable<Verdict>,
): RuleOn<'page'> {
  return {
    name,
    on: 'page',
    isCostly: true,
    async *judge(page) {
      const { document } = page;
      if (!document?.[ability] || document.links.prev || /[?&]_(?:offset|cursor)=/.test(page.url)) return;
      const plain = await walk(page);
      if (plain.refusal) return yield failed(plain.refusal, 'a page of the list');
      if (plain.rows.length === 0) return yield skipped('the list is empty');
      for await (const verdict of judge(page, plain)) {
        const isMoot = verdict.status === 'failed' && !(await stoodStill(page, plain));
        yield isMoot ? { ...skipped(CHANGING), about: verdict.about } : verdict;
      }
    },
  };
}

/** A row that an order repeats, or loses. */
function strayRow(sorted: Walk, plain: Walk): string | undefined {
  const twice = sorted.ids.find((id, at) => id !== undefined && sorted.ids.indexOf(id) < at);
  if (twice !== undefined) return `${twice} comes twice`;
  if (!sorted.isWhole) return undefined;
  const namesOf = ({ ids, rows }: Walk): string[] => rows.map((row, at) => ids[at] ?? toJson(row));
  const found = new Set(namesOf(sorted));
  const lost = namesOf(plain).find((name) => !found.has(name));
  if (lost !== undefined) return `${lost} is on no page`;
  const { length } = sorted.rows;
  return plain.isWhole && length !== plain.rows.length ? `${length} rows, and not ${plain.rows.length}` : undefined;
}

async function orderVerdict(page: Page, plain: Walk, field: string, descending: boolean): Promise<Verdict> {
  const sorted = await walk(page, { _sort: descending ? `-${field}` : field });
  if (sorted.refusal) return failed(sorted.refusal, 'a page of the list');
  const stray = strayRow(sorted, plain);
  if (stray !== undefined) return failed(sorted.first, 'each row once, on this page and those after it', stray);
  const values = sorted.rows.map((row) => fieldOf(row, field));
  if (!values.some(isScalar)) return skipped('the rows that were read show no value for it');
  const type = page.document?.kind?.fields.find(({ name }) => name === field)?.type;
  const isNumeric = type === 'number' || type === 'integer' || type === 'decimal';
  const language = sorted.first.headers.get('content-language');
  const disorder = disorderIn(values, { descending, isNumeric, language });
  if (disorder === undefined) return PASSED;
  if (isGrouped(values)) return skipped('equal values stand together, in an order that is not alphabetical');
  return failed(sorted.first, `rows in ${descending ? 'descending' : 'ascending'} order of "${field}"`, disorder);
}

export const sortOrders = listRule('sort-orders', 'sort', async function* (page, plain) {
  for (const field of page.document?.sort?.fields ?? [])
    for (const descending of [false, true])
      yield {
        ...(await orderVerdict(page, plain, field, descending)),
        about: `_sort=${descending ? '-' : ''}${field}`,
      };
});

export const unknownSort: RuleOn<'page'> = {
  name: 'unknown-sort-422',
  on: 'page',
  async *judge(page) {
    if (page.document?.sort === undefined) return;
    const answer = await page.vary({ url: withValues(page.url, { _sort: 'westl-check-unknown' }) });
    const isRefused = answer.status === 422 || (answer.status === 400 && !page.run.isWestl);
    yield isRefused ? PASSED : failed(answer, '422 for an order that is not on offer');
  },
};

/** The rows of a JSON array. Of one that was cut, those that are whole. */
function rowsIn(exchange: Exchange): unknown {
  if (!exchange.isCut) return jsonOf(exchange);
  for (const { index } of [...exchange.text.matchAll(/\}\s*,\s*\{/g)].reverse().slice(0, 200)) {
    try {
      return parseBody(Buffer.from(`${exchange.text.slice(0, index)}}]`), 'application/json');
    } catch {
      // That place was inside a row.
    }
  }
  return [];
}

/** Formats differ in how they nest, so rows are compared by their plain values. */
function difference(row: Row, exported: unknown): string | undefined {
  const other = (name: string): unknown => fieldOf(exported, name) ?? null;
  // JSON:API and Jansen's formats have every id as text.
  const isSame = (name: string, held: unknown): boolean =>
    held === other(name) || (name === 'id' && held === textOf(other(name)));
  const [name, value] = Object.entries(row).find(([key, held]) => isScalar(held) && !isSame(key, held)) ?? [];
  return name && `has ${toJson(other(name))} as "${name}", where the page has ${toJson(value)}`;
}

/** An export may have more rows than were read from pages, and fewer if it was not read to its end. */
function countVerdict(answer: Exchange, count: number, { rows, isWhole, total }: Walk): Verdict {
  const wanted = isWhole ? rows.length : total;
  const isRight = answer.isCut ? count <= (wanted ?? count) : count === (wanted ?? Math.max(count, rows.length));
  return isRight
    ? PASSED
    : failed(answer, `the ${wanted ?? `${rows.length} or more`} rows of the pages`, `${count} rows`);
}

function jsonVerdict(answer: Exchange, plain: Walk): Verdict {
  const rows = rowsIn(answer);
  if (!Array.isArray(rows)) return failed(answer, 'an array of rows', 'a body that is not one');
  if (rows.length === 0 && answer.isCut) return skipped('its first row is too long to be read');
  for (const [at, row] of plain.rows.slice(0, rows.length).entries()) {
    const fault = difference(row, rows[at]);
    if (fault) return failed(answer, 'the rows of the pages, in their order', `row ${at + 1} ${fault}`);
  }
  return countVerdict(answer, rows.length, plain);
}

function csvVerdict(answer: Exchange, plain: Walk): Verdict {
  const lines = answer.text
    .replace(/"[^"]*(?:"|$)/g, 'x')
    .replace(/\n$/, '')
    .split('\n');
  return countVerdict(answer, lines.length - 1, plain);
}

export const exportMatchesPages = listRule('export-matches-pages', 'export', async function* (page, plain) {
  const url = page.document?.export ?? '';
  if (!isWithin(url, page.run.settings.scope)) return yield skipped('it leads out of the scope');
  const fileBytes = plain.isWhole ? MAX_BODY_BYTES : START_BYTES;
  for (const [accept, verdictOn] of [
    ['application/json', jsonVerdict],
    ['text/csv', csvVerdict],
  ] as const) {
    const answer = await page.vary({ url, headers: { accept }, fileBytes });
    const isFile = answer.status === 200 && typeOf(answer) === accept;
    yield { ...(isFile ? verdictOn(answer, plain) : failed(answer, `200 ${accept}`)), about: accept };
  }
});
