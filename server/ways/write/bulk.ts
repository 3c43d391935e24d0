// One write for several rows. Each takes the whole way alone, so some may be done and others not.

import type { RuntimeDocument } from '../../../transitions/document.js';
import { labelOf, say } from '../../../transitions/phrases/catalogue.js';
import type { Problem, ProblemDetails } from '../../../transitions/problem.js';
import { defined, textOf, toJson } from '../../../transitions/row.js';
import { type Answer, lowerCased } from '../../answer/answer.js';
import { seeOther } from '../../answer/redirect.js';
import { ownUrl, pageAbove } from '../../request/address.js';
import { isSignedIn, notAllowed } from '../../request/guards/admit.js';
import { parseHttpDate } from '../../request/http-date.js';
import { detailsOf, problemOf } from '../../request/problems.js';
import { type Exchange, isBrowser } from '../../request/stages.js';
import { type Submission, withQuery } from '../../request/submission.js';
import { wayBack } from '../../request/way-back.js';
import { causeOf } from '../as-caller.js';
import { answerUnsaved } from '../form.js';
import { STATUSES } from './after-write.js';
import { askForBulk, filledIn, needsAsking } from './bulk-form.js';
import { type BulkRow, bulkRows, nameOf, ROWS } from './bulk-rows.js';
import { type Key, keyOf, variablesOf } from './idempotency-key.js';
import { performOnce } from './once.js';

interface RowResult {
  readonly href: string;
  readonly status: number;
  readonly detail: string;
  readonly outcome?: string;
  readonly retryAfter?: number;
  readonly problem?: ProblemDetails;
}

const RESULTS: NonNullable<RuntimeDocument['kind']> = {
  name: 'result',
  id: 'href',
  fields: [
    { name: 'href', type: 'text', required: true },
    { name: 'status', type: 'integer', required: true },
    { name: 'detail', type: 'text', required: true },
    { name: 'outcome', type: 'text' },
    { name: 'retryAfter', type: 'integer' },
  ],
};

/** A problem's `Retry-After`, which is seconds or a date, as seconds. */
function secondsToRetry({ options }: Problem): number | undefined {
  const text = textOf(lowerCased(options.headers)['retry-after']).trim();
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const date = parseHttpDate(text);
  return date === undefined ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000));
}

async function performRow(
  { href, exchange, target, isOffered }: BulkRow,
  { sent, fromForm }: Submission,
  key: Key | undefined,
): Promise<RowResult> {
  const { action } = target.endpoint;
  try {
    if (!isOffered) throw notAllowed(exchange);
    const submission = { target, sent: withQuery(exchange, target, sent), fromForm, version: exchange.query._version };
    // Each row has a key of its own, so that a request that was cut off halfway goes on where it stopped.
    const { kind } = await performOnce(
      exchange,
      submission,
      key && { ...key, text: toJson([key.text, variablesOf(exchange, target)]) },
    );
    return {
      href,
      status: STATUSES[kind],
      detail: action.done ?? say(exchange.runtime.phrases.done, { prompt: labelOf(action) }),
    };
  } catch (error) {
    const thrown = problemOf(exchange, causeOf(error));
    const problem = detailsOf(exchange, thrown);
    const detail = problem.errors?.map((each) => each.detail).join(' ') || problem.detail || problem.title;
    const outcome = typeof problem.outcome === 'string' ? problem.outcome : undefined;
    return { href, status: problem.status, detail, outcome, retryAfter: secondsToRetry(thrown), problem };
  }
}

async function tellPerson(
  exchange: Exchange,
  submission: Submission,
  rows: readonly BulkRow[],
  results: readonly RowResult[],
): Promise<Answer> {
  const refused = results.find(({ problem }) => problem?.errors)?.problem;
  // If the input is at fault and nothing was done, the form comes back as any other does.
  if (refused && results.every(({ problem }) => problem) && needsAsking(submission.target.endpoint.action, {}))
    return askForBulk(exchange, submission, rows, refused);
  const failures: string[] = [];
  for (const [index, row] of rows.entries()) {
    const { problem, detail } = results[index] ?? {};
    if (problem)
      failures.push(
        say(exchange.runtime.phrases['line.error'], { line: [...(await nameOf(row))].slice(0, 60).join(''), detail }),
      );
  }
  const back =
    wayBack(exchange, submission.sent) ?? (rows[0] && pageAbove(rows[0].exchange, true)) ?? `${exchange.base}/`;
  return seeOther(exchange, back, {}, submission.target.endpoint.action.name, { count: rows.length, failures });
}

export async function answerBulk(exchange: Exchange, submission: Submission): Promise<Answer> {
  const { endpoint } = submission.target;
  const { action } = endpoint;
  if (endpoint.needsUser && !isSignedIn(exchange)) throw notAllowed(exchange);
  const rows = bulkRows(exchange, submission);
  const key = keyOf(exchange, submission);
  const isPerson = isBrowser(exchange);
  if (isPerson && rows.some(({ isOffered }) => isOffered) && needsAsking(action, submission.sent))
    return askForBulk(exchange, submission, rows);

  const values = Object.entries(isPerson ? filledIn(action, submission.sent) : submission.sent).filter(
    ([name]) => !name.startsWith(ROWS),
  );
  const results: RowResult[] = [];
  for (const row of rows) results.push(await performRow(row, { ...submission, sent: Object.fromEntries(values) }, key));
  if (isPerson) return tellPerson(exchange, submission, rows, results);
  const items = results.map(({ problem: _, ...data }) => ({ data: defined(data), actions: {} }));
  const document = {
    title: labelOf(action),
    links: { self: ownUrl(exchange) },
    actions: [],
    itemActions: [],
    collection: true,
    items,
    kind: RESULTS,
    related: {},
  };
  return answerUnsaved(exchange, { ...submission.target, item: undefined }, document);
}
