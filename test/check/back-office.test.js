// A service with orders, exports, files, bulk actions, keys and a page for signing in.
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { check, formatReport } from 'westl/check';
import { disorderIn } from '../../check/pages/order.js';
import { RULES } from '../../check/rules/index.js';
import { READERS } from '../../client/readers/index.js';
import { backOffice } from '../support/back-office.ts';
import { BUSY_RULES } from './faults.js';
import { behind, busyShop, FORMAT_RULES, isWrite, resultsOf } from './shop.js';

const headers = { cookie: 'session=ann' };
const statusesOf = (report, rule) => resultsOf(report, rule).map(({ status }) => status);

/** Has the run read one format, where it would take any. */
const only = ([type]) => ({
  name: 'only',
  middleware(request, next) {
    if (request.headers.get('accept')?.includes('siren+json;q=')) request.headers.set('accept', `${type}, */*;q=0.1`);
    return next(request);
  },
});

test.each(READERS)('the back office passes in $name, and its rows are as they were', async ({ name, mediaTypes }) => {
  const { handler, tickets, errors } = backOffice({ languages: ['en', 'de'], count: 10, limits: { pageSize: 5 } });
  const before = structuredClone([...tickets]);
  const skip = name === 'wstl' ? [] : FORMAT_RULES;
  const report = await check(handler, { headers, write: true, skip, plugins: [only(mediaTypes)] });
  expect(report.ok, formatReport(report)).toBe(true);
  const applied = BUSY_RULES.filter((rule) => statusesOf(report, rule).includes('passed'));
  expect(applied).toEqual(BUSY_RULES);
  expect([[...tickets], errors]).toEqual([before, []]);
});

test('a stranger is asked to sign in, which is no failure', async () => {
  const report = await check(backOffice().handler, { write: true });
  expect(report.ok, formatReport(report)).toBe(true);
});

test('cases for an export, a file, a page with a key and a write with a key pass with their variations', async () => {
  const cases = [
    { path: '/tickets?_all=true', headers: { accept: 'text/csv' }, expect: { body: 'Ticket 120' } },
    { path: '/tickets/1/print', expect: { body: 'Ticket 001' } },
    { path: '/tickets/1', headers: { accept: 'text/html' } },
    { path: '/tickets', headers: { accept: 'text/html', cookie: null }, expect: { status: 303 } },
    { path: '/tickets', method: 'POST', headers: { 'idempotency-key': 'first-key' }, parameters: { title: 'Mine' } },
  ];
  const { handler, tickets } = backOffice();
  const report = await check(handler, { headers, write: true, cases });
  expect(report.ok, formatReport(report)).toBe(true);
  expect(statusesOf(report, 'write-once')).toEqual(['passed']);
  expect(tickets.size).toBe(120);
});

test('a file is not read, whatever it is and however long', async () => {
  const endless = async function* () {
    yield 'start';
    await new Promise(() => {});
  };
  const files = {
    endless: ({ file }) => file(endless()),
    json: ({ file }) => file('{ not JSON', { type: 'application/json', inline: true }),
    wstl: ({ file }) => file('{ "wstl": 1 }', { type: 'application/prs.wstl+json' }),
  };
  const service = createService({
    transitions: [
      { name: 'home', href: '/' },
      ...Object.keys(files).map((name) => ({ name, href: `/${name}`, target: 'menu', returns: 'file' })),
    ],
  }).on('home', () => ({}));
  for (const [name, handler] of Object.entries(files)) service.on(name, handler);
  const report = await check(service.handler(), { skip: FORMAT_RULES });
  expect(report.ok, formatReport(report)).toBe(true);
  expect(resultsOf(report, 'head-matches-get').map(({ subject }) => subject)).toContain('endless /endless');
});

test('of a long list only the start is read, and of its export too', async () => {
  let furthest = 0;
  const rows = Array.from({ length: 100 }, (_, id) => ({ id, title: 'x'.repeat(200) }));
  const listBooks = ({ page: { offset, limit } }) => {
    furthest = Math.max(furthest, offset);
    return { data: rows.slice(0, limit).map((row) => ({ ...row, id: row.id + offset })), total: 1e9 };
  };
  const exclude = ['next', 'readBook', 'item'];
  const skip = RULES.map(({ name }) => name).filter((name) => name !== 'export-matches-pages');
  const { handler } = busyShop({ handlers: { listBooks } });
  const report = await check(handler, { skip, exclude, maxRequests: 200 });
  expect(statusesOf(report, 'export-matches-pages'), formatReport(report)).toEqual(['passed', 'passed']);
  expect(furthest).toBeLessThan(200_000);
});

test('a bulk action is sent only rows that the run has made', async () => {
  const { url, seen } = await behind(busyShop().handler);
  await check(url, { write: true, skip: FORMAT_RULES });
  const bulks = seen.filter((sent) => isWrite(sent) && sent.url.startsWith('/_bulk/'));
  const ids = bulks.flatMap(({ body }) => JSON.parse(body)._rows.map((row) => Number(/books\/(\d+)/.exec(row)[1])));
  expect(ids).toHaveLength(6);
  expect(Math.min(...ids)).toBeGreaterThan(9);
});

test.each([
  [['B', 'a', 'é'], true],
  [['a', 'B', 'é', 'f'], true],
  [['ab', 'a c', 'ad'], true],
  [[null, '9.50', '10.00'], true],
  [['2027-01-01T02:00:00+02:00', '2027-01-01T01:00:00Z'], true],
  [[false, true, null], true],
  [[10, 9], false],
  [['a', null, 'b'], false],
  [['a', 'c', 'b'], false],
])('%j is in some usual order: %s', (values, isOrdered) => {
  expect(disorderIn(values, { descending: false, isNumeric: false, language: null }) === undefined).toBe(isOrdered);
});
