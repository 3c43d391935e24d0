// HEAD, ETags and dates. A difference counts only if the page itself stood still meanwhile.
import { type Call, type Exchange, summaryOf } from '../http/exchange.js';
import type { Page } from '../pages/page.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';

export const CHANGING = 'the answer changes between requests';

const TRIES = 3;

/** What HEAD has to repeat. It may leave out what is known only once the content is made (RFC 9110, section 9.3.2). */
function headDifference(get: Exchange, head: Exchange): [expected: string, actual: string] | undefined {
  if (head.status !== get.status) return [`${get.status}, as for GET`, summaryOf(head)];
  for (const name of ['content-type', 'etag', 'content-length']) {
    const [wanted, actual] = [get.headers.get(name), head.headers.get(name)];
    if (wanted !== null && actual !== wanted && (actual !== null || name !== 'content-length'))
      return [`${name}: ${wanted}, as for GET`, actual === null ? `no ${name}` : `${name}: ${actual}`];
  }
  return undefined;
}

export const headMatchesGet: RuleOn<'page'> = {
  name: 'head-matches-get',
  on: 'page',
  takesFiles: true,
  async *judge(page) {
    const head = await page.vary({ method: 'HEAD' });
    const difference = headDifference(page.exchange, head);
    if (difference === undefined) return yield PASSED;
    if (/^(?:etag|content-length): /.test(difference[1])) {
      const after = await page.vary();
      if (after.text !== page.exchange.text || headDifference(page.exchange, after))
        return yield headDifference(after, head) ? skipped(CHANGING) : PASSED;
    }
    yield failed(head, ...difference);
  },
};

export function revalidate(page: Page, etag: string): Promise<Exchange> {
  // Left to itself, fetch adds "no-cache" to a conditional request, and Express then never answers 304.
  return page.vary({ headers: { 'if-none-match': etag, 'cache-control': 'max-age=0' } });
}

export const etag304: RuleOn<'page'> = {
  name: 'etag-304',
  on: 'page',
  takesFiles: true,
  async *judge(page) {
    let before = page.exchange;
    for (let tries = 1; ; tries++) {
      const etag = before.headers.get('etag');
      if (etag === null) return yield skipped('the answer has no ETag');
      const answer = await revalidate(page, etag);
      if (answer.status === 304) return yield PASSED;
      const expected = `304 for the ETag ${etag}`;
      if (answer.status !== before.status || answer.headers.get('etag') === etag) return yield failed(answer, expected);
      if (tries === TRIES) {
        const isStill = answer.text === page.exchange.text && answer.text === before.text && !answer.isCut;
        return yield isStill
          ? failed(answer, expected, 'the same body, with a new ETag every time')
          : skipped(CHANGING);
      }
      before = answer;
    }
  },
};

const DAY_MS = 24 * 60 * 60 * 1000;

export const lastModified304: RuleOn<'page'> = {
  name: 'last-modified-304',
  on: 'page',
  takesFiles: true,
  async *judge(page) {
    const { headers } = page.exchange;
    const modified = headers.get('last-modified');
    if (modified === null) return yield skipped('the answer has no Last-Modified');
    const time = Date.parse(modified);
    if (new Date(time).toUTCString() !== modified || Number.isNaN(time))
      return yield failed(page.exchange, 'an HTTP date in Last-Modified', modified);
    const since = (date: string, more?: Call['headers']): Promise<Exchange> =>
      page.vary({ headers: { 'if-modified-since': date, 'cache-control': 'max-age=0', ...more } });

    const same = await since(modified);
    const hasChanged = same.status === page.exchange.status && same.headers.get('last-modified') !== modified;
    if (hasChanged) return yield skipped(CHANGING);
    yield same.status === 304 ? PASSED : failed(same, `304 for If-Modified-Since: ${modified}`);
    const whole = (answer: Exchange, about: string): Verdict => ({
      ...(answer.status === page.exchange.status ? PASSED : failed(answer, `${page.exchange.status} for ${about}`)),
      about,
    });
    yield whole(await since(new Date(time - DAY_MS).toUTCString()), 'an earlier date');
    // RFC 9110, section 13.1.3.
    if (headers.has('etag'))
      yield whole(await since(modified, { 'if-none-match': '"westl-check-stale"' }), 'the date with another ETag');
  },
};
