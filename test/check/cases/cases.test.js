// biome-ignore-all lint/suspicious/noTemplateCurlyInString: cases have placeholders of their own
import { createHmac } from 'node:crypto';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { check, formatReport } from 'westl/check';
import { FAULTS } from '../faults.js';
import { behind, FORMAT_RULES, failuresOf, isWrite, reasonsOf, resultsOf, shop } from '../shop.js';

const skip = FORMAT_RULES;
const writing = { write: true, skip };

const life = [
  {
    name: 'add',
    method: 'POST',
    path: '/books',
    parameters: { title: 'Emma' },
    expect: { status: 201 },
    save: { id: 'body.id', book: 'headers.location' },
  },
  { name: 'read', path: '${book}', expect: { body: { id: '${id}', title: 'Emma' } } },
  { name: 'edit', method: 'patch', path: '/books/${id}', parameters: { copies: 2 }, expect: { body: { copies: 2 } } },
  { name: 'remove', method: 'DELETE', path: '${book}', expect: { status: 204 } },
  { name: 'gone', path: '${book}', expect: { status: 404 } },
];

const passedFor = ({ results }, name) => [
  ...new Set(
    results
      .filter(({ subject, status }) => status === 'passed' && subject.split(' ')[0] === name)
      .map(({ rule }) => rule),
  ),
];

describe('an expectation', () => {
  const app = express().get('/', (_, response) =>
    response.set('vary', 'Origin, Accept').json({ id: 1, none: null, tags: ['a', 'b'], rows: [{ n: 1, m: 2 }] }),
  );
  const outcome = async (expectation) =>
    resultsOf(await check(app, { cases: [{ path: '/', expect: expectation }] }), 'written-case')[0];

  it.each([
    {},
    { status: 200, headers: { 'Content-Type': 'application/json', vary: 'Accept', location: null } },
    { body: { none: null, tags: ['b'], rows: [{ m: 2 }] } },
    { body: '"tags"' },
  ])('is met: %j', async (expectation) => {
    expect(await outcome(expectation)).toEqual({ rule: 'written-case', subject: 'GET /', status: 'passed' });
  });

  it.each([
    [{ status: 404 }, '404', '200 application/json'],
    [{ headers: { vary: 'Accep' } }, 'vary: Accep', 'vary: Origin, Accept'],
    [{ headers: { vary: null } }, 'no vary', 'vary: Origin, Accept'],
    [{ body: { id: '1' } }, 'body.id to be "1"', '1'],
    [{ body: { other: null } }, 'body.other to be null', 'nothing there'],
    [{ body: { tags: [] } }, 'body.tags to be []', '["a","b"]'],
    [{ body: { rows: [{ n: 2 }] } }, 'body.rows to hold {"n":2}', '[{"n":1,"m":2}]'],
    [{ body: 'milk' }, 'a body that holds "milk"', expect.stringContaining('"id":1')],
  ])('is not met: %j', async (expectation, expected, actual) => {
    expect(await outcome(expectation)).toMatchObject({ status: 'failed', expected, actual });
  });
});

describe('a request', () => {
  const echo = (body) => (_, response) => response.setHeader('content-type', 'application/json').end(body);
  const run = async (body, cases, options) => {
    const { url, seen } = await behind(echo(body));
    const report = await check(`${url}/api`, { ...writing, cases, ...options });
    return { report, seen, urls: [...new Set(seen.map((sent) => sent.url))] };
  };

  it('carries a saved value as data, and a long id with all its digits', async () => {
    const { urls } = await run('{"id":9007199254740993,"rows":[{"name":"a/b ?é"}]}', [
      { path: '/', save: { id: 'body.id', name: 'body.rows.0.name' } },
      { path: 'x/${id}/${name}', parameters: { q: '${name}', tag: [1, 2], plain: '$${id}' } },
    ]);
    expect(urls).toEqual([
      '/api',
      '/api/x/9007199254740993/a%2Fb%20%3F%C3%A9?q=a%2Fb%20%3F%C3%A9&tag=1&tag=2&plain=%24%7Bid%7D',
    ]);
  });

  it.each([
    [undefined, 'application/json', '{"n":1}'],
    ['application/x-www-form-urlencoded', 'application/x-www-form-urlencoded', 'n=1'],
    ['text/plain; charset=utf-8', 'text/plain; charset=utf-8', '{"n":1}'],
    [
      'multipart/form-data',
      expect.stringContaining('multipart/form-data; boundary='),
      expect.stringContaining('name="n"'),
    ],
  ])('has its parameters as a body of the type %s', async (given, type, body) => {
    const headers = { 'x-team': null, ...(given && { 'Content-Type': given }) };
    const { seen } = await run('{}', [{ method: 'PUT', path: '/x', parameters: { n: 1 }, headers }], {
      headers: { 'x-team': 'red' },
    });
    expect(seen.filter(isWrite)).toMatchObject([{ headers: { 'content-type': type }, body }]);
    expect(seen.map((sent) => sent.headers['x-team'])).toEqual(['red', undefined]);
  });

  it.each([
    ['/x/${up}', '"up" is "..", which would name another resource'],
    ['${link}', expect.stringContaining('/admin is out of the scope')],
  ])('to %s is not sent, and the run is not ok', async (path, reason) => {
    const first = { path: '/', save: { up: 'body.up', link: 'body.link' } };
    const { report, urls } = await run('{"up":"..","link":"/admin"}', [first, { method: 'DELETE', path }]);
    expect([urls, reasonsOf(report, 'written-case')]).toEqual([['/api'], [reason]]);
    expect(report).toMatchObject({ ok: false, summary: expect.stringContaining('Cases not sent: 1.') });
  });

  it('is not sent with an older value in place of one that is missing', async () => {
    const { report, seen } = await run('{"id":1}', [
      { path: '/', save: { id: 'body.id' } },
      { path: '/', save: { id: 'body.other' } },
      { method: 'DELETE', path: '/x/${id}' },
    ]);
    expect(failuresOf(report)).toMatchObject([{ expected: 'body.other, to save it' }]);
    expect(seen.filter(isWrite)).toEqual([]);
  });

  it('takes a value from the environment, and keeps it out of the report', async () => {
    vi.stubEnv('TEAM', 'hidden-team');
    onTestFinished(() => vi.unstubAllEnvs());
    const { report, seen } = await run('{"team":"hidden-team"}', [
      { path: '/${env.TEAM}', headers: { 'x-team': '${env.TEAM}' }, expect: { body: 'other' } },
    ]);
    expect(seen.at(-1)).toMatchObject({ url: '/api/hidden-team', headers: { 'x-team': 'hidden-team' } });
    expect(report.failed).toBe(1);
    expect(JSON.stringify(report)).not.toContain('hidden');
  });
});

describe('variations', () => {
  it('are derived from each case, and leave the rows as they were', async () => {
    const { handler, snapshot } = shop();
    const before = snapshot();
    const report = await check(handler, { write: true, cases: life });
    expect(report.ok, formatReport(report)).toBe(true);
    const refusals = ['unsupported-type-415', 'missing-input-422', 'broken-rule-422'];
    expect(Object.fromEntries(life.map(({ name }) => [name, passedFor(report, name).slice(1)]))).toEqual({
      add: ['method-not-allowed-405', ...refusals],
      read: [
        'wstl-compliant',
        'rows-match-kind',
        'head-matches-get',
        'etag-304',
        'not-acceptable-406',
        'vary-accept',
        ...FORMAT_RULES,
      ],
      edit: ['write-succeeds', ...refusals, 'stale-version-412', 'method-override'],
      remove: ['stale-version-412', 'method-override'],
      gone: [],
    });
    expect(snapshot()).toEqual(before);
  });

  it.each([
    ['etag-304', 'If-None-Match ignored'],
    ['not-acceptable-406', 'the default for an unknown type'],
    ['unsupported-type-415', 'everything read as JSON'],
    ['missing-input-422', 'a made-up title'],
    ['broken-rule-422', 'no upper bound'],
    ['stale-version-412', 'If-Match ignored'],
    ['method-override', 'a removal that only says so'],
  ])('catch what the cases alone do not: %s', async (rule, fault) => {
    const { handler, snapshot } = shop();
    const before = snapshot();
    const report = await check((await behind(handler, FAULTS[rule][fault])).url, { ...writing, cases: life });
    expect([...new Set(failuresOf(report).map((failure) => failure.rule))]).toEqual([rule]);
    expect(snapshot()).toEqual(before);
  });

  it('still find the rows that earlier cases made for them, and reach nested inputs', async () => {
    const loans = new Map();
    const inputs = [
      { name: 'book', type: 'integer' },
      { name: 'to.name', required: true },
    ];
    const more = [
      { name: 'listLoans', href: '/loans' },
      { name: 'addLoan', href: '/loans', action: 'append', inputs },
      { name: 'readLoan', href: '/loans/{id}' },
      { name: 'endLoan', href: '/loans/{id}', action: 'remove' },
    ];
    const handlers = {
      listLoans: () => ({ data: [...loans.values()], actions: ['addLoan'] }),
      addLoan: ({ input, created }) => {
        const loan = { id: crypto.randomUUID(), ...input, title: books.get(`${input.book}`).title };
        return loans.set(loan.id, loan) && created('readLoan', loan);
      },
      readLoan: ({ item }) => ({ data: item, actions: ['endLoan'] }),
      endLoan: ({ params, removed }) => loans.delete(params.id) && removed('listLoans'),
    };
    const guards = { readLoan: { load: ({ params }) => loans.get(params.id) } };
    const { handler, books } = shop({ more, handlers, guards });
    const lend = { name: 'lend', method: 'POST', path: '/loans', parameters: { book: '${id}', to: { name: 'Ann' } } };
    const report = await check(handler, { ...writing, cases: [life[0], lend] });
    expect(report.ok, formatReport(report)).toBe(true);
    expect(passedFor(report, 'lend')).toEqual(expect.arrayContaining(['method-not-allowed-405', 'missing-input-422']));
    expect([loans.size, books.size]).toEqual([0, 2]);
  });

  it('never go to a row that was there before', async () => {
    const { url, seen } = await behind(shop().handler);
    const report = await check(url, {
      ...writing,
      cases: [{ method: 'PATCH', path: '/books/1', parameters: { copies: 3 } }],
    });
    expect(seen.filter(isWrite)).toHaveLength(1);
    expect(reasonsOf(report, 'write-succeeds')).toEqual([
      'it is not varied, since it is not about a row that this run made',
    ]);
  });

  it('do not take another row for the new one on the word of a Location', async () => {
    const { handler, books } = shop();
    const { url, seen } = await behind(handler, async (sent, next) => {
      const answer = await next(sent);
      return answer.status === 201 ? { ...answer, headers: { ...answer.headers, location: '/books/2' } } : answer;
    });
    const report = await check(url, { ...writing, cases: [life[0]] });
    expect([seen.filter(isWrite).length, books.has('2'), report.leftBehind.length]).toEqual([1, true, 1]);
  });

  it('give way to the cases when requests are short', async () => {
    const cases = Array(6).fill({ path: '/books/1' });
    const report = await check(shop().handler, { cases, maxRequests: 70 });
    expect(resultsOf(report, 'written-case').map(({ status }) => status)).toEqual(Array(6).fill('passed'));
    expect(report).toMatchObject({ ok: true, stopped: expect.stringContaining('70 requests') });
    expect(await check(shop().handler, { cases, maxRequests: 4 })).toMatchObject({
      ok: false,
      summary: expect.stringContaining('Cases not sent: 4.'),
    });
  });

  it('are each signed by a plugin, and so is the tidying up', async () => {
    const signature = (...parts) => createHmac('sha256', 'key').update(parts.join('\n')).digest('hex');
    const { handler, books } = shop();
    const refused = [];
    const { url } = await behind(handler, (sent, next) =>
      sent.headers['x-signature'] === signature(sent.method, url + sent.url, sent.body)
        ? next(sent)
        : refused.push(sent) && { status: 401 },
    );
    const middleware = async (request, next) => {
      request.headers.set('x-signature', signature(request.method, request.url, await request.clone().text()));
      return next(request);
    };
    const report = await check(url, { write: true, cases: life.slice(0, 3), plugins: [{ name: 'sign', middleware }] });
    expect([report.ok, refused, books.size]).toEqual([true, [], 2]);
    expect(passedFor(report, 'edit')).toContain('method-override');
  });
});
