import { isBrokenJson, isRedirect, isSuccess, locationOf, summaryOf } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import { type Link, linksOf } from '../pages/links.js';
import { type Page, readPage } from '../pages/page.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';

/** Whether a link has been taken back since it was seen, as when somebody has removed its row. */
async function isWithdrawn({ url, from }: Link, { run }: Page): Promise<boolean> {
  if (from === undefined) return false;
  const offering = await readPage(run, from);
  const { status } = offering.exchange;
  return status > 0 && status < 500 && !(await linksOf(offering)).some((link) => link.url === url);
}

async function verdictOn(link: Link, page: Page): Promise<Verdict> {
  const { exchange, run } = page;
  const isRefusal = exchange.status >= 400 && exchange.status < 500;
  const expected = link.from === undefined ? 'a success' : `a success, since ${link.from} offers the link`;
  if (isSuccess(exchange) && exchange.fault !== undefined)
    return failed(exchange, expected, `${summaryOf(exchange)} that cannot be read. ${exchange.fault}`);
  if (isSuccess(exchange))
    return !page.isFile && isBrokenJson(exchange)
      ? failed(exchange, expected, `${summaryOf(exchange)} that is not JSON`)
      : PASSED;
  if (isRedirect(exchange)) {
    const location = locationOf(exchange);
    if (location === undefined) return failed(exchange, expected, `${summaryOf(exchange)} with no Location`);
    if (!isWithin(location, run.settings.scope)) return skipped('it redirects out of the scope');
    return failed(exchange, expected, `redirects without end, the last to ${location}`);
  }
  if (exchange.status === 401) return skipped('it asks the caller to sign in (401)');
  if (isRefusal && link.isInvented) return skipped('the service refused the values that were made up for its form');
  if (isRefusal && (await isWithdrawn(link, page))) return skipped('the link was withdrawn before it was followed');
  return failed(exchange, expected);
}

export const linkAnswers: RuleOn<'link'> = {
  name: 'link-answers',
  on: 'link',
  async *judge({ link, page }) {
    yield await verdictOn(link, page);
  },
};
