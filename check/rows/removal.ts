// Removing the rows that a run has made. These requests go out whether or not the run has stopped.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientAction } from '../../client/document.js';
import { type Exchange, isAccepted, isSuccess, summaryOf } from '../http/exchange.js';
import { isSameResource } from '../http/scope.js';
import { callOf } from '../pages/form.js';
import type { Page } from '../pages/page.js';
import { validInput } from '../pages/sample-input.js';
import { newMark } from '../pages/sample-value.js';
import { withOptions } from '../pages/searched-options.js';
import type { OwnRow, Run } from '../run/run.js';
import { look } from './own-rows.js';

const TRIES = 3;
const LONGEST_PAUSE_SECONDS = 5;
const PLAIN_DELETE: ClientAction = { name: 'remove', action: 'remove', type: 'unsafe', inputs: [] };

export function removalOn({ document }: Page, url: string): ClientAction | undefined {
  return document?.actions.find(({ action, href }) => action === 'remove' && href && isSameResource(href, url));
}

/** A service that keeps what is removed still answers for it, but shuts the caller out or stops offering to remove it. */
export function isRetired(before: Page, after: Page, { url }: OwnRow): boolean {
  if (!isSuccess(after.exchange)) return after.exchange.status === 403;
  return removalOn(before, url) !== undefined && removalOn(after, url) === undefined;
}

async function sendRemoval(run: Run, row: OwnRow, page: Page): Promise<Exchange> {
  const action = await withOptions(page, { ...(removalOn(page, row.url) ?? PLAIN_DELETE), href: row.url }, true);
  const input = await validInput(page.document ?? { related: {} }, action, newMark(), 'plain');
  const values = typeof input === 'string' ? {} : input;
  return run.wire.send(callOf({ action, page, row, values, headers: page.exchange.call.headers }), true);
}

/** Removes a row, and first the run's rows below it. Gives the last DELETE. */
export async function remove(run: Run, row: OwnRow): Promise<Exchange | undefined> {
  for (const child of run.rows.filter(({ parent }) => parent === row).reverse()) await remove(run, child);
  if (row.goneAt !== undefined) return undefined;
  let page = await look(run, row, true);
  let exchange: Exchange | undefined;
  for (let tries = 0; tries < TRIES && row.goneAt === undefined; tries++) {
    const before = page;
    exchange = await sendRemoval(run, row, before);
    const isDone = isAccepted(exchange);
    row.obstacle = isDone
      ? `DELETE gave ${exchange.status}, but it is still there`
      : `DELETE gave ${summaryOf(exchange)}`;
    if (exchange.status === 202 || !isDone)
      await sleep(Math.min(Number(exchange.headers.get('retry-after')) || 0.1, LONGEST_PAUSE_SECONDS) * 1000);
    page = await look(run, row, true);
    if (isDone && isRetired(before, page, row)) row.goneAt = page.exchange.order;
    if ([401, 403, 405].includes(exchange.status)) break;
  }
  return exchange;
}

/** Removes the run's rows from the `first` on, the newest first. */
export async function removeAll(run: Run, first = 0): Promise<void> {
  for (const row of run.rows.slice(first).reverse()) if (row.obstacle === undefined) await remove(run, row);
  // A row that would not go by itself may have gone with the one above it.
  for (const row of run.rows)
    if (row.goneAt === undefined && row.parent?.goneAt !== undefined) await look(run, row, true);
}
