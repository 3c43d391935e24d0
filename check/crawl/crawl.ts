// The crawl. The first URL of every transition has its turn before the second of any, so a bound cuts depth, not breadth.
import { readDesign } from '../../transitions/wstl/read.js';
import { isSuccess, jsonOf } from '../http/exchange.js';
import { belongsTo, isWithin, resourceOf } from '../http/scope.js';
import { isDescription, type KeyedLink, linksOf } from '../pages/links.js';
import { isWstl, type Page, readDescription, readPage, rowActionsOf } from '../pages/page.js';
import { apply, RULES } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run/run.js';
import { skipped } from '../run/verdict.js';
import { createQueue } from './queue.js';
import { createTurns } from './turns.js';

export interface Crawl {
  /** Follows links until none is left that is among the first `depth` of its transition. */
  drain(depth: number): Promise<void>;
  /** Checks a page that was reached some other way, and notes its links. */
  take(page: Page): Promise<void>;
  /** For each write that has been offered, the first page that offered it at each of its first few URLs. */
  readonly offers: Map<string, Map<string, Page>>;
}

export function labelOf({ name, url }: { readonly name?: string; readonly url: string }): string {
  const place = URL.canParse(url) && url.startsWith('http') ? url.replace(new URL(url).origin, '') : url;
  return name === undefined ? place : `${name} ${place}`;
}

/** Reads the design that the entry point links to, if there is one. */
export async function learnDesign(run: Run, entry: Page): Promise<void> {
  const url = entry.document?.links['service-desc'];
  if (url === undefined || !isWithin(url, run.settings.scope) || run.settings.exclude.includes('service-desc')) return;
  const { exchange } = await readDescription(run, url);
  try {
    if (isSuccess(exchange) && isWstl(exchange)) run.design = readDesign(jsonOf(exchange));
  } catch {
    // The rule for WeSTL reports it when the crawl gets there.
  }
}

/** Notes what was there before the run, and must never be taken for its own. */
export function noteForeign({ foreign, rows }: Run, { url, document }: Page): void {
  const note = (href: string | undefined, isRow: boolean): void => {
    if (href === undefined || !URL.canParse(href) || rows.some((row) => belongsTo(href, row.url))) return;
    foreign.set(resourceOf(href), isRow || foreign.get(resourceOf(href)) === true);
  };
  note(url, false);
  if (!document?.collection) return;
  for (const { self } of document.items) note(self, true);
  for (const { action, href } of rowActionsOf(document).flat()) if (action === 'remove') note(href, true);
}

export function startCrawl(run: Run, entry: Page): Crawl {
  const { settings } = run;
  const queue = createQueue(settings.concurrency);
  const queueRules = createTurns(run, queue);
  const [offered, taken] = [new Set([settings.entry]), new Set<string>()];
  const excluded = new Set<string>();
  const counts = new Map<string, number>();
  const offers: Crawl['offers'] = new Map();
  const isRemoved = (url: string): boolean => run.rows.findLast((row) => belongsTo(url, row.url))?.goneAt !== undefined;

  const noteWrites = (page: Page): void => {
    const { document } = page;
    if (document === undefined || isDescription(page)) return;
    for (const { type, name, href = '' } of [...document.actions, ...rowActionsOf(document).flat()]) {
      const places = offers.get(name) ?? new Map<string, Page>();
      if (type === 'unsafe' && places.size < 20 && !places.has(href)) offers.set(name, places.set(href, page));
    }
  };

  const enqueue = (link: KeyedLink): void => {
    const obstacle = excluded.has(link.url)
      ? 'it is excluded'
      : (link.obstacle ?? (isWithin(link.url, settings.scope) ? undefined : 'the link leads out of the scope'));
    // What is not followed is reported once for each transition.
    const identity = obstacle ? `${link.key} ${obstacle}` : link.url;
    if (offered.has(identity) || offered.has(link.url)) return;
    offered.add(identity);
    if (obstacle) {
      run.record('link-answers', labelOf(link), skipped(obstacle));
      return;
    }
    const depth = counts.get(link.key) ?? 0;
    counts.set(link.key, depth + 1);
    if (depth > settings.maxRequests) return;
    queue.add(depth, 0, async () => {
      if (isRemoved(link.url)) return;
      const read = { ...(await (isDescription(link) ? readDescription : readPage)(run, link.url)), name: link.name };
      const page = link.isFile ? { ...read, isFile: true, document: undefined } : read;
      await apply(run, 'link', labelOf(link), { link, page });
      await take(page, depth);
    });
  };

  const take = async (page: Page, depth: number): Promise<void> => {
    if (!isSuccess(page.exchange) || taken.has(page.url)) return;
    taken.add(page.url);
    offered.add(page.url);
    noteForeign(run, page);
    noteWrites(page);
    const links = await linksOf(page);
    // By URL, since a page may offer the same one under a second name, such as `item`.
    for (const { name = '', url } of links) if (settings.exclude.includes(name)) excluded.add(url);
    for (const link of links) enqueue(link);
    const judge = async (rule: Rule): Promise<void> =>
      isRemoved(page.url) ? undefined : apply(run, 'page', labelOf(page), page, rule);
    for (const rule of RULES) if (rule.isFree) await judge(rule);
    queueRules(page, depth, judge);
  };

  queue.add(0, 0, () => take(entry, 0));
  return { drain: queue.drain, take: (page) => take(page, 0), offers };
}
