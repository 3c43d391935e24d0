// The rows of a list, a few pages at a time.
import { readerOfType } from '../../client/readers/index.js';
import { idField } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { fieldOf, isScalar, toJson } from '../../transitions/row.js';
import { WSTL_MEDIA_TYPES } from '../../transitions/wstl/keys.js';
import { withValues } from '../http/encode.js';
import { type Exchange, typeOf } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import { documentOf, type Page, wstlOf } from './page.js';

/** A list is cut into this many pages, so that even a short one has borders to lose rows at. */
const PAGES = 3;
const LONGEST_PAGE = 100;

export interface Walk {
  readonly rows: readonly Row[];
  /** What tells each row from the others, where they have that. */
  readonly ids: readonly (string | undefined)[];
  readonly total: number | undefined;
  /** Whether it reached the last page. */
  readonly isWhole: boolean;
  /** The first answer, and one that is no list. */
  readonly first: Exchange;
  readonly refusal?: Exchange;
}

/** Reads a page's list anew, with more in its query. Of a long one, only the start. */
export async function walk(page: Page, query: Row = {}): Promise<Walk> {
  const { items = [], links = {}, total = links.next ? undefined : items.length } = page.document ?? {};
  const _limit = Math.max(1, Math.min(Math.ceil((total ?? Number.POSITIVE_INFINITY) / PAGES), LONGEST_PAGE));
  // Where every id is text, it would seem out of order and unlike the export's.
  const hasTextIds = /^(?:jsonapi|resource)/.test(readerOfType(typeOf(page.exchange))?.name ?? '');
  const headers = hasTextIds && (await wstlOf(page)) ? { accept: WSTL_MEDIA_TYPES[0] } : undefined;
  const first = await page.vary({ url: withValues(page.url, { _limit, ...query }), headers });
  const [rows, ids]: [Row[], (string | undefined)[]] = [[], []];
  for (let [exchange, pages] = [first, 1]; ; pages++) {
    const document = documentOf(exchange, page.run.settings.format);
    const seen = { rows, ids, first, total: document?.total };
    if (!document?.collection) return { ...seen, isWhole: false, refusal: exchange };
    for (const { data, self } of document.items) {
      const id = fieldOf(data, idField(document));
      rows.push(data);
      ids.push(self ?? (isScalar(id) ? String(id) : undefined));
    }
    const { next } = document.links;
    // A list that does not know its length may end in an empty page.
    if (next === undefined || pages > PAGES || !isWithin(next, page.run.settings.scope))
      return { ...seen, isWhole: next === undefined };
    exchange = await page.vary({ url: next, headers });
  }
}

/** Whether others have left the list alone since a walk. */
export async function stoodStill(page: Page, before: Walk): Promise<boolean> {
  const { total, rows } = await walk(page);
  return total === before.total && toJson(rows) === toJson(before.rows);
}
