// Writing to the demo with a single request, and what its answers promise.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { open } from './walker.js';

/** Gives 'stored', 'retry' or 'unknown', as the answer says. Any other answer is given as its status. */
export function verdictOf({ status, headers, problem }) {
  if (status >= 200 && status < 300) return 'stored';
  if (status === 503 && headers.has('retry-after')) return 'retry';
  if (status === 500 && !headers.has('retry-after') && problem.outcome === 'unknown') return 'unknown';
  return status;
}

export const send = (url, method, body) =>
  open(url, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });

export const post = async (root, title, more) => verdictOf(await send(`${root}/tasks`, 'POST', { title, ...more }));

/** Adds tasks one after another, expects each to be acknowledged, and gives their titles. */
export async function postSeveral(root, count) {
  const titles = Array.from({ length: count }, (_, n) => `Later ${n}`);
  for (const title of titles) expect(await post(root, title)).toBe('stored');
  return titles;
}

export const health = async (root) => (await open(`${root}/health`)).status;

/** The tasks that came after the samples. */
export const ADDED = 'select title from tasks where id not between 1 and 6 order by id';

/** Starts a long poll on the home page, and checks that it is held. */
export async function hold(root) {
  const etag = (await open(root)).headers.get('etag');
  const answer = open(root, { headers: { 'if-none-match': etag, prefer: 'wait=120' } });
  expect(await Promise.race([answer, sleep(300, 'held')])).toBe('held');
  return { answer };
}
