import express from 'express';
import { describe, expect, it } from 'vitest';
import { problem } from 'westl';
import { check } from 'westl/check';
import { belongsTo, isWithin } from '../../check/http/scope.js';
import { listen } from '../support/listen.js';
import { notesService } from '../support/notes.js';
import { behind, FORMAT_RULES, failuresOf, isWrite, reasonsOf, shop } from './shop.js';

const skip = FORMAT_RULES;
const writing = { write: true, skip };

describe('the scope', () => {
  it.each([
    ['http://a.test/api', true],
    ['http://a.test/api/x?y=/../', true],
    ['http://a.test/apis', false],
    ['http://a.test/api/../admin', false],
    ['http://a.test/api/..%2Fadmin', false],
    ['http://a.test:81/api', false],
    ['https://a.test/api', false],
    ['http://me@a.test/api', false],
    ['mailto:me@a.test', false],
  ])('of http://a.test/api/ holds %s: %s', (url, isInside) => {
    expect(isWithin(url, 'http://a.test/api/')).toBe(isInside);
  });

  it('tells a row from its neighbours', () => {
    expect(belongsTo('http://a.test/t/1/notes', 'http://a.test/t/1')).toBe(true);
    expect(belongsTo('http://a.test/t/12', 'http://a.test/t/1')).toBe(false);
    expect(belongsTo('http://a.test/t?id=2', 'http://a.test/t?id=1')).toBe(false);
  });

  it('is kept by links, redirects and plugins alike', async () => {
    const strays = [];
    const stray = (request, response) => response.end(String(strays.push(request.url)));
    const other = await listen(stray);
    const app = express();
    const origin = await listen(app);
    app.get('/api/away', (_, response) => response.redirect(`${other}/far`));
    app.get('/api/up', (_, response) => response.redirect('/admin'));
    app.get('/api', (_, response) => {
      const hrefs = [`${other}/api`, '/admin', '/api-old', '/api/away', '/api/up', '/api/moved'];
      response
        .type('application/prs.wstl+json')
        .json({ wstl: { actions: hrefs.map((href, i) => ({ name: `link${i}`, href })) } });
    });
    app.use(stray);
    const middleware = (request, next) =>
      next(request.url.endsWith('/moved') ? new Request(`${other}/moved`) : request);
    const report = await check(`${origin}/api`, { plugins: [{ name: 'mover', middleware }] });
    expect(strays).toEqual([]);
    expect(reasonsOf(report, 'link-answers').sort()).toEqual([
      ...Array(2).fill('it redirects out of the scope'),
      ...Array(3).fill('the link leads out of the scope'),
    ]);
    expect(failuresOf(report)).toMatchObject([{ actual: expect.stringContaining('not sent') }]);
  });
});

describe('without write', () => {
  it('only reads, in a crawl and in written cases', async () => {
    const { url, seen } = await behind(shop().handler);
    await check(url, { skip });
    const report = await check(url, { skip, cases: [{ method: 'delete', path: '/books/1' }] });
    expect(seen.length).toBeGreaterThan(20);
    expect(seen.filter(isWrite)).toEqual([]);
    expect(reasonsOf(report, 'written-case')).toEqual(['it needs --write']);
    expect(report).toMatchObject({ ok: false, summary: expect.stringContaining('Nothing was checked') });
  });
});

describe('what is excluded', () => {
  it('is not followed under another name', async () => {
    const { url, seen } = await behind(shop().handler);
    const report = await check(url, { skip, exclude: ['readBook'] });
    expect(seen.filter((sent) => sent.url.startsWith('/books/'))).toEqual([]);
    expect([report.ok, reasonsOf(report, 'link-answers')[0]]).toEqual([true, 'it is excluded']);
  });

  it.each([2, 0])('keeps a row from being made if it is the removal, among %i rows', async (count) => {
    const { url, seen } = await behind(shop({ count }).handler);
    await check(url, { ...writing, exclude: ['removeBook'] });
    expect(seen.filter(isWrite)).toEqual([]);
  });

  it('has to be spelt right', async () => {
    const { url, seen } = await behind(shop().handler);
    await expect(check(url, { ...writing, exclude: ['addBok'] })).rejects.toThrow('Did you mean "addBook"?');
    expect(seen.filter(isWrite)).toEqual([]);
  });
});

describe('with write', () => {
  it('writes only to the collection and to rows of its own', async () => {
    const { url, seen } = await behind(shop().handler);
    const report = await check(url, writing);
    const paths = new Set(
      seen.filter(isWrite).map((sent) => sent.url.replace(/\?.*/, '').replace(/\/(?![12]$)\d+$/, '/new')),
    );
    expect([...paths].sort()).toEqual(['/books', '/books/new']);
    expect(reasonsOf(report, 'write-succeeds')).toEqual(['it is not seen to make a row of its own']);
  });

  it('checks the rows of an empty service on one that it makes', async () => {
    const { handler, books } = shop({ count: 0 });
    const report = await check(handler, writing);
    expect(report.results).toContainEqual({
      rule: 'rows-match-kind',
      subject: expect.stringContaining('/books/'),
      status: 'passed',
    });
    expect([report.ok, books.size]).toEqual([true, 0]);
  });

  it('does not start a job that looks like a removable row', async () => {
    const more = [
      { name: 'listJobs', href: '/jobs' },
      { name: 'startJob', href: '/jobs', action: 'append', inputs: [{ name: 'olderThan', type: 'date' }] },
      { name: 'cancelJob', href: '/jobs/{id}', action: 'remove', target: 'item' },
    ];
    const handlers = {
      listJobs: () => ({ data: [{ id: 1, state: 'done' }], actions: ['startJob', 'cancelJob'] }),
      startJob() {},
      cancelJob() {},
    };
    const { url, seen } = await behind(shop({ more, handlers }).handler);
    await check(url, { ...writing, exclude: ['addBook'] });
    expect(seen.filter(isWrite)).toEqual([]);
  });

  it('says what it passed over, and why, even if it then runs out of requests', async () => {
    const { url } = await behind(notesService().service.handler());
    const { requests } = await check(url, writing);
    const report = await check(url, { ...writing, maxRequests: requests - 5 });
    expect(report.stopped).toContain('bound');
    expect(reasonsOf(report, 'write-succeeds')).toContain('no way can be seen to remove what it makes');
    expect(reasonsOf(report, 'missing-input-422')).toEqual(['no write was sent, for the reasons under write-succeeds']);
  });

  it('makes nothing that the caller is not offered to remove', async () => {
    const { service, notes } = notesService();
    const { url, seen } = await behind(service.handler());
    expect(reasonsOf(await check(url, writing), 'write-succeeds')).toContain(
      'no way can be seen to remove what it makes',
    );
    expect(seen.filter(isWrite)).toEqual([]);
    expect((await check(url, { ...writing, headers: { 'x-user': 'ann' } })).ok).toBe(true);
    expect([seen.some(isWrite), [...notes.keys()]]).toEqual([true, ['1', '2']]);
  });

  it.each([
    ['a row that it has seen', '/books/1'],
    ['a row that it has not seen', '/books/90'],
    ['the collection', '/books'],
  ])('is not led astray by a Location that names %s', async (_, location) => {
    const { handler, snapshot } = shop({ count: 90 });
    const before = snapshot();
    const { url } = await behind(handler, async (sent, next) => {
      const answer = await next(sent);
      return answer.status === 201 ? { ...answer, headers: { ...answer.headers, location } } : answer;
    });
    const report = await check(url, { ...writing, maxRequests: 60 });
    expect(failuresOf(report)[0]).toMatchObject({
      rule: 'write-succeeds',
      expected: 'a Location that names the new row',
    });
    expect(snapshot()).toEqual(before);
  });

  it('finds and removes a row whose answer was lost', async () => {
    const { handler, books } = shop();
    const { url, seen } = await behind(handler, (sent, next) =>
      sent === seen.find(isWrite) ? next(sent).then(() => Promise.reject()) : next(sent),
    );
    const report = await check(url, writing);
    expect([report.ok, report.leftBehind, books.size]).toEqual([false, [], 2]);
  });

  it.each([1, 2, 4, 7, 12])('removes its rows when it is interrupted during write %i', async (nth) => {
    const { handler, snapshot } = shop();
    const [before, controller] = [snapshot(), new AbortController()];
    const { url, seen } = await behind(handler, (sent, next) => {
      if (seen.filter(isWrite).length === nth) controller.abort();
      return next(sent);
    });
    const report = await check(url, { ...writing, signal: controller.signal });
    expect(report).toMatchObject({ ok: false, stopped: 'it was interrupted', leftBehind: [] });
    expect(snapshot()).toEqual(before);
  });

  it('removes its rows when a bound is reached', async () => {
    const { handler, books } = shop();
    const { url, seen } = await behind(handler);
    await check(url, writing);
    const maxRequests = seen.findIndex(({ method }) => method === 'PATCH');
    const report = await check(url, { ...writing, maxRequests });
    expect(report.requests).toBeGreaterThan(maxRequests);
    expect([report.stopped, books.size]).toEqual([`it reached the bound of ${maxRequests} requests`, 2]);
  });

  it('makes no second row when the first will not go, and reports it', async () => {
    const removeBook = () => {
      throw problem(500, 'The shelf is stuck.');
    };
    const { handler, books } = shop({ handlers: { removeBook } });
    const report = await check(handler, writing);
    expect(report.leftBehind).toEqual([
      { url: expect.stringMatching(/\/books\/3$/), reason: expect.stringContaining('DELETE gave 500') },
    ]);
    expect([report.ok, books.size]).toEqual([false, 3]);
  });
});
