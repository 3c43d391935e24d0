// The writes of a crawl: make a row, see that it can be removed, and only then try things out on another like it.
import type { ClientAction } from '../../client/document.js';
import { isAccepted, isSuccess } from '../http/exchange.js';
import { belongsTo, isSameResource, shapeOf } from '../http/scope.js';
import { callOf, type Form } from '../pages/form.js';
import { type Page, readPage } from '../pages/page.js';
import { validInput } from '../pages/sample-input.js';
import { newMark, type Style } from '../pages/sample-value.js';
import { withOptions } from '../pages/searched-options.js';
import { fillsRows, obstacleToCreating } from '../rows/creation.js';
import { write } from '../rows/own-rows.js';
import { removalOn, remove, removeAll } from '../rows/removal.js';
import { liveRow, roleOf, rowTarget } from '../rows/write-target.js';
import { apply } from '../rules/index.js';
import { creationVerdict, removalVerdict, writeSucceeds } from '../rules/writes.js';
import type { OwnRow, Run } from '../run/run.js';
import { skipped, type Verdict } from '../run/verdict.js';
import { type Crawl, labelOf } from './crawl.js';

const STYLES: readonly Style[] = ['full', 'least', 'plain'];

interface Writing {
  readonly run: Run;
  readonly crawl: Crawl;
  /** The writes that have been taken up, and why each of the others was not. */
  readonly tried: Set<string>;
  readonly passedOver: Map<string, string>;
}

function note({ run }: Writing, { name, href = '' }: ClientAction, verdict: Verdict): void {
  run.record(writeSucceeds.name, labelOf({ name, url: href }), verdict);
}

async function formOf(page: Page, action: Form['action'], style: Style): Promise<Form | string> {
  const values = await validInput(page.document ?? { related: {} }, action, newMark(), style);
  return typeof values === 'string' ? values : { action, page, values };
}

/** A handler may refuse input that the form allows, so a refusal is followed by a plainer try. */
async function create(writing: Writing, page: Page, action: Form['action']): Promise<[OwnRow, Style] | undefined> {
  for (const style of STYLES) {
    const form = await formOf(page, action, style);
    if (typeof form === 'string') return void note(writing, action, skipped(form));
    const { exchange, row } = await write(writing.run, callOf(form), true);
    if ([400, 409, 422].includes(exchange.status) && style !== STYLES.at(-1)) continue;
    note(writing, action, creationVerdict(exchange, row));
    return row && [row, style];
  }
  return undefined;
}

/** Reads the run's row and the pages below it, which an empty service has shown nowhere else, and fills those too. */
async function explore(writing: Writing, row: OwnRow, page: Page): Promise<void> {
  const { run, crawl } = writing;
  const pages = [page];
  for (const { type, href, name, returns } of page.document?.actions ?? []) {
    const isBelow = href !== undefined && belongsTo(href, row.url) && !isSameResource(href, row.url);
    if (type === 'safe' && returns !== 'file' && isBelow && !run.settings.exclude.includes(name))
      pages.push({ ...(await readPage(run, href)), name });
  }
  for (const each of pages) await crawl.take(each);
  await crawl.drain(1);
  for (const each of pages) {
    for (const action of each.document?.actions ?? [])
      if (action.action === 'append' && belongsTo(action.href ?? '', row.url)) await tryCreation(writing, each, action);
  }
}

/** A POST to a collection adds to it, so a faulty service would answer a probe with a row that may not be removable. */
async function addsToCollection(run: Run, { action, href = '' }: ClientAction, row: OwnRow): Promise<boolean> {
  if (action !== 'append' || isSameResource(href, row.url)) return false;
  const { exchange, document } = await readPage(run, href);
  return isSuccess(exchange) && document?.collection !== false;
}

/** A PUT to `/orders/7/shipment` sets none of the row's fields. It is a step in its life, which may be the last. */
function isStep(action: ClientAction, row: OwnRow, { document }: Page): boolean {
  return !isSameResource(action.href ?? '', row.url) && !(document && fillsRows(action, document));
}

async function tryRowActions(writing: Writing, row: OwnRow, page: Page): Promise<void> {
  const { run, tried, passedOver } = writing;
  const own = (page.document?.actions ?? []).filter(
    ({ type, href = '' }) => type === 'unsafe' && belongsTo(href, row.url),
  );
  const isRemoval = (action: ClientAction): number => Number(roleOf(action, row) === 'removal');
  const chosen: ClientAction[] = [];
  for (const action of own.sort((a, b) => isRemoval(a) - isRemoval(b))) {
    if (run.settings.exclude.includes(action.name)) passedOver.set(action.name, 'it is excluded');
    else if (!(await addsToCollection(run, action, row))) chosen.push(action);
  }
  for (const action of chosen) {
    tried.add(action.name);
    const target = rowTarget(run, row, action);
    const role = isStep(action, row, page) ? 'other' : target.role;
    await apply(run, 'write', labelOf({ name: action.name, url: action.href ?? '' }), { ...target, role });
  }
}

async function tryCreation(writing: Writing, page: Page, offered: ClientAction): Promise<void> {
  const { run, tried, passedOver } = writing;
  const { name, href } = offered;
  // Outside WeSTL a name such as "default" says nothing, so the place tells creations apart.
  const identity = run.isWestl ? name : `${name} ${shapeOf(href ?? '')}`;
  if (tried.has(identity)) return;
  const obstacle = await obstacleToCreating(run, offered);
  if (obstacle !== undefined || href === undefined) return void passedOver.set(name, obstacle ?? '');
  tried.add(identity).add(name);
  const action = await withOptions(page, { ...offered, href });
  const [origin, style] = (await create(writing, page, action)) ?? [];
  if (origin === undefined || style === undefined) return;

  const removal = removalOn(await readPage(run, origin.url), origin.url);
  const deletion = await remove(run, origin);
  if (deletion) note(writing, { ...action, ...removal, href: origin.url }, removalVerdict(deletion, origin));
  if (origin.goneAt === undefined || (deletion && !isAccepted(deletion))) return;
  if (removal) tried.add(removal.name);

  await apply(run, 'write', labelOf({ name, url: href }), {
    run,
    role: 'creation',
    origin,
    open: () => formOf(page, action, style),
  });
  const live = await liveRow(run, origin);
  if (typeof live === 'string') return note(writing, action, skipped(live));
  await explore(writing, live.row, live.page);
  await tryRowActions(writing, live.row, live.page);
  // Whatever has been made since goes now, before the crawl reads on.
  await removeAll(run, run.rows.indexOf(origin));
}

async function crawlAndTry(writing: Writing): Promise<void> {
  const { run, crawl } = writing;
  for (const depth of [1, Number.POSITIVE_INFINITY]) {
    await crawl.drain(depth);
    for (const [name, places] of run.settings.write ? crawl.offers : []) {
      for (const [href, page] of places) {
        const action = page.document?.actions.find((offer) => offer.name === name && offer.href === href);
        const isOwn = run.rows.some((row) => belongsTo(href, row.url));
        if (action && !isOwn) await tryCreation(writing, page, action);
      }
    }
  }
}

/** Crawls, and with `write` tries the writes as soon as every transition has been read once. */
export async function crawlAndWrite(run: Run, crawl: Crawl): Promise<void> {
  const writing: Writing = { run, crawl, tried: new Set(), passedOver: new Map() };
  let otherwise: string | undefined;
  try {
    await crawlAndTry(writing);
    otherwise = 'it was offered only for rows that this run did not make';
  } finally {
    // A run that stops early still says which writes it passed over, since more requests would not change that.
    for (const name of run.settings.write ? crawl.offers.keys() : []) {
      const reason = writing.passedOver.get(name) ?? otherwise;
      if (reason !== undefined && !writing.tried.has(name)) run.record(writeSucceeds.name, name, skipped(reason));
    }
  }
}
