// When a page gets each rule, if at all. A run has few requests, and every rule is to have its turn within them.
import { belongsTo, shapeOf } from '../http/scope.js';
import type { Page } from '../pages/page.js';
import { RULES } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run/run.js';
import type { Queue } from './queue.js';

/** How many URLs of one transition get the rules that cost further requests. */
const VARIED = 2;

/** What the pages have in common that every format writes alike. */
function likenessOf({ run, url, name, document }: Page): string {
  const formats = run.design?.transitions.find((transition) => transition.name === name)?.formats ?? [];
  return `${document?.kind?.name ?? shapeOf(url)} ${document?.collection} ${formats}`;
}

/** Gives the function that queues `judge` for the rules that a page is to get. `depth` is the page's in the crawl. */
export function createTurns(
  run: Run,
  queue: Queue,
): (page: Page, depth: number, judge: (rule: Rule) => Promise<void>) => void {
  const [seen, seenWithRows] = [new Set<string>(), new Set<string>()];
  const hasSpoken = ({ name }: Rule): boolean =>
    run.findings.some(({ rule, verdict }) => rule === name && verdict.status !== 'skipped');

  return (page, depth, judge) => {
    if (depth >= VARIED) return;
    const likeness = likenessOf(page);
    const hasRows = (page.document?.items.length ?? 0) > 0;
    const isNew = !(hasRows ? seenWithRows : seen).has(likeness);
    // A URL that names its format leaves no choice to try, so it does not stand for its kind.
    if (!new URL(page.url).searchParams.has('_format')) {
      seen.add(likeness);
      if (hasRows) seenWithRows.add(likeness);
    }
    const isOwn = run.rows.some((row) => belongsTo(page.url, row.url));
    // The costly rules take a page at a time, so that the first does not use up what is left for all.
    const place = RULES.length + seen.size;

    for (const [index, rule] of RULES.entries()) {
      if (rule.on !== 'page' || rule.isFree || (rule.isByKind && !isNew)) continue;
      const now = (): Promise<void> => judge(rule);
      const later = async (): Promise<void> => queue.add(depth + (isNew ? 1 : 2), place, now);
      // The run's own row will be gone by then.
      const isDue = (): boolean => !rule.isCostly || (isOwn && isNew) || !hasSpoken(rule);
      queue.add(depth, index + 1, () => (isDue() ? now() : later()));
    }
  };
}
