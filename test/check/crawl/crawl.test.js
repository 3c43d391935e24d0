import { createServer } from 'node:http';
import express from 'express';
import { describe, expect, it } from 'vitest';
import { createService, defineResource, memoryStore, problem } from 'westl';
import { check, formatReport } from 'westl/check';
import { listen, start } from '../../support/listen.js';
import { behind, FORMAT_RULES, failuresOf, reasonsOf, resultsOf, shop } from '../shop.js';

const skip = FORMAT_RULES;

describe('what check takes', () => {
  it('an Express app with a mount path', async () => {
    const report = await check(express().use('/shop/v1', shop().handler), { path: '/shop/v1', skip, write: true });
    expect(report.ok, formatReport(report)).toBe(true);
    expect(report.results).toContainEqual({
      rule: 'link-answers',
      subject: 'readBook /shop/v1/books/1',
      status: 'passed',
    });
  });

  it('a server, which it leaves as it found it', async () => {
    const server = createServer(shop().handler);
    expect([(await check(server, { skip })).ok, server.listening]).toEqual([true, false]);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    expect([(await check(server, { skip })).ok, server.listening]).toEqual([true, true]);
    server.close();
  });

  it('an entry point below the scope', async () => {
    const url = await listen(shop().handler);
    const subjects = async (options) =>
      resultsOf(await check(new URL('/about', url), { skip, ...options }), 'etag-304').map(({ subject }) => subject);
    expect(await subjects({})).toEqual(['/about']);
    expect(await subjects({ scope: '/' })).toContain('listBooks /books');
  });

  it.each([
    [{ wirte: true }, 'Did you mean "write"?'],
    [{ skip: ['etag-305'] }, 'Did you mean "etag-304"?'],
    [{ maxRequests: 0 }, '"maxRequests" must be a number of at least 1'],
    [{ write: 'no' }, '"write" must be true or false'],
    [{ exclude: 'addBook' }, '"exclude" must be a list of names'],
    [{ scope: '/other' }, 'is not within the scope'],
  ])('but not %j', async (options, message) => {
    await expect(check(shop().handler, options)).rejects.toThrow(message);
  });
});

describe('a right service raises no alarm', () => {
  it('when it changes all the time, redirects, asks for a sign-in, or refuses a made-up search', async () => {
    let tick = 0;
    const handlers = {
      clock: () => ({ data: { now: 'x'.repeat(++tick) } }),
      job: ({ redirect }) => (tick++ % 1000 > 12 ? redirect('about') : { progress: { state: 'running' } }),
      moved: ({ redirect }) => redirect('listBooks'),
      signIn: () => Promise.reject(problem(401, 'Sign in.')),
      find: () => Promise.reject(problem(404, 'No such book.')),
    };
    const more = Object.keys(handlers).map((name) => ({
      name,
      href: `/${name}`,
      inputs: name === 'find' ? [{ name: 'isbn', required: true }] : [],
    }));
    const report = await check(shop({ count: 1, more, handlers }).handler);
    expect(failuresOf(report)).toEqual([]);
    expect(reasonsOf(report, 'etag-304')).toContain('the answer changes between requests');
    expect(reasonsOf(report, 'link-answers').sort()).toEqual([
      'it asks the caller to sign in (401)',
      'the service refused the values that were made up for its form',
    ]);
  });

  it('when rows go while it is checked', async () => {
    const { handler, books } = shop();
    const { url } = await behind(handler, (sent, next) => {
      if (sent.url === '/books/2' || (sent.url === '/books/1' && sent.method === 'HEAD')) books.delete(sent.url.at(-1));
      return next(sent);
    });
    const report = await check(url, { skip, concurrency: 1 });
    expect(failuresOf(report)).toEqual([]);
    expect(reasonsOf(report, 'head-matches-get')).toEqual(['the resource changed while it was checked']);
    expect(reasonsOf(report, 'link-answers')).toEqual(['the link was withdrawn before it was followed']);
  });

  it('when a handler refuses input that its form allows', async () => {
    const addBook = () => Promise.reject(problem(422, 'We do not stock that.'));
    const report = await check(shop({ handlers: { addBook } }).handler, { skip, write: true });
    expect([report.ok, reasonsOf(report, 'write-succeeds')[0]]).toEqual([
      true,
      expect.stringContaining('We do not stock that.'),
    ]);
  });
});

describe('the bounds', () => {
  it('spend requests on every transition before a second row, and say that they were reached', async () => {
    const { url, seen } = await behind(shop({ count: 500 }).handler);
    const report = await check(url, { skip, maxRequests: 30 });
    expect(seen).toHaveLength(30);
    expect(resultsOf(report, 'etag-304').map(({ subject }) => subject)).toEqual(
      expect.arrayContaining(['/', 'listBooks /books', 'about /about', 'readBook /books/1']),
    );
    expect(report).toMatchObject({
      ok: true,
      summary: expect.stringContaining('Stopped early: it reached the bound of 30 requests.'),
    });
  });

  it('give every rule its turn, however many resources there are', async () => {
    const rows = [1, 2, 3].map((id) => ({ id, name: `Row ${id}` }));
    const fields = [{ name: 'name', required: true, maxLength: 40 }];
    const resources = [...'abcdefgh'].map((letter) =>
      defineResource({ name: `${letter}box`, store: memoryStore(rows), fields }),
    );
    const report = await check(createService({ resources }).handler(), { write: true, maxRequests: 450 });
    expect([report.ok, report.stopped], formatReport(report)).toEqual([true, 'it reached the bound of 450 requests']);
    const idle = report.results.filter(({ subject }) => subject === '').map(({ rule }) => rule);
    expect(idle).toEqual(['written-case', 'options-answer']);
  });

  it('are spared by asking for every format on one list and one row of each kind', async () => {
    const report = await check(shop({ count: 3 }).handler, { write: true });
    const asked = (type) =>
      resultsOf(report, 'format-by-accept').filter(({ subject }) => subject.includes(`(${type})`));
    expect(asked('text/csv').flatMap(({ subject }) => subject.match(/\/books\S*/) ?? [])).toEqual([
      '/books',
      '/books/1',
    ]);
    expect(asked('application/vnd.hal+json')).toHaveLength(1);
  });

  it('hold the number of requests under way', async () => {
    let [now, most] = [0, 0];
    const { url } = await behind(shop().handler, (sent, next) => {
      most = Math.max(most, ++now);
      return next(sent).finally(() => now--);
    });
    await check(url, { skip, concurrency: 2 });
    expect(most).toBe(2);
  });

  it('end a run, or a request, that takes too long', async () => {
    const silent = () => {};
    expect(await check(silent, { maxTime: 50 })).toMatchObject({
      ok: false,
      stopped: 'it reached the bound of 0.05 s',
    });
    expect(failuresOf(await check(silent, { timeout: 50 }))).toMatchObject([
      { actual: 'no answer: it took over 0.05 s' },
    ]);
  });

  it('do not include the service’s own, which leaves a run not ok', async () => {
    const { url } = await behind(shop().handler, (sent, next) =>
      sent.method === 'HEAD' ? { status: 429 } : next(sent),
    );
    const report = await check(url);
    expect(report).toMatchObject({ ok: false, failed: 0, stopped: 'the service answered 429, too many requests' });
  });
});

describe('a run is not ok', () => {
  it('when an edit leaves its row beyond removal, and names the row and that edit', async () => {
    let isLocked = false;
    const { url } = await behind(shop().handler, async (sent, next) => {
      if (isLocked && sent.method === 'DELETE') return { status: 403 };
      const answer = await next(sent);
      isLocked ||= sent.method === 'PATCH' && answer.status === 200;
      return answer;
    });
    const others = ['method-override', 'bulk-answers'];
    const { ok, leftBehind } = await check(url, { write: true, skip: [...skip, ...others] });
    expect([ok, leftBehind.length]).toEqual([false, 1]);
    expect(leftBehind[0].reason).toContain(`after the run's PATCH ${leftBehind[0].url}, DELETE gave 403`);
  });

  it.each([
    ['a page that is not hypermedia', (_, response) => response.setHeader('content-type', 'text/html').end('Hello')],
    ['an entry point that asks for a sign-in', (_, response) => response.writeHead(401).end()],
  ])('on %s', async (_, handler) => {
    expect(await check(handler)).toMatchObject({ ok: false, summary: expect.stringMatching(/^Nothing was checked\./) });
  });

  it('when nobody listens', async () => {
    const { url, close } = await start(() => {});
    await close();
    expect(failuresOf(await check(url))).toMatchObject([
      { rule: 'link-answers', actual: expect.stringContaining('ECONNREFUSED') },
    ]);
  });
});
