// Written cases at a plain JSON service on Express, with nothing of westl in it.
import express from 'express';
import { expect, it } from 'vitest';
import { check, formatReport } from 'westl/check';
import { failuresOf, resultsOf } from '../shop.js';

const MODIFIED = 'Fri, 31 Jan 2020 09:30:00 GMT';
const cases = [
  { method: 'POST', path: '/notes', parameters: { title: 'Milk' }, expect: { status: 201 }, save: { id: 'body.id' } },
  { name: 'read', path: `/notes/\${id}` },
  { name: 'edit', method: 'PATCH', path: `/notes/\${id}`, parameters: { title: 'Tea' } },
  { name: 'remove', method: 'DELETE', path: `/notes/\${id}` },
];

/** `before` is middleware, which may tunnel or read a suffix. */
async function run(before = (_request, _response, next) => next()) {
  const rows = new Map();
  let last = 0;
  const row = (act) => (request, response) => {
    if (!rows.has(request.params.id)) return response.sendStatus(404);
    return /stale/.test(request.get('if-match')) ? response.sendStatus(412) : act(request, response, request.params.id);
  };
  const app = express()
    .set('etag', false)
    .use(express.json(), before)
    .get('/', (_, response) => response.json({}))
    .post('/notes', ({ body }, response) => {
      if (!body) return response.sendStatus(415);
      rows.set(`${++last}`, { id: last, title: body.title });
      response
        .location(`/notes/${last}`)
        .status(201)
        .json(rows.get(`${last}`));
    })
    .get(
      '/notes/:id',
      row((_, response, id) => response.set('last-modified', MODIFIED).json(rows.get(id))),
    )
    .patch(
      '/notes/:id',
      row(({ body }, response, id) =>
        body ? response.json(Object.assign(rows.get(id), { title: body.title })) : response.sendStatus(415),
      ),
    )
    .delete(
      '/notes/:id',
      row((_, response, id) => rows.delete(id) && response.sendStatus(204)),
    )
    .all('/notes/:id', (_, response) => response.set('allow', 'GET, HEAD, PATCH, DELETE').sendStatus(405));
  const report = await check(app, { write: true, cases });
  expect(rows.size).toBe(0);
  return { report, statuses: (rule) => resultsOf(report, rule).map(({ status }) => status) };
}

it('derives the test of a date, and skips the conventions that the service lacks', async () => {
  const { report, statuses } = await run();
  expect(report.ok, formatReport(report)).toBe(true);
  expect(statuses('last-modified-304')).toEqual(['passed', 'passed']);
  expect(new Set([...statuses('method-override'), ...statuses('format-by-suffix')])).toEqual(new Set(['skipped']));
});

it('holds a service to the tunnel and the suffix that it has', async () => {
  const { report, statuses } = await run((request, _, next) => {
    if (request.method === 'POST') request.method = request.get('x-http-method-override') ?? 'POST';
    request.url = request.url.replace(/\.json$/, '');
    next();
  });
  expect(report.ok, formatReport(report)).toBe(true);
  expect(statuses('format-by-suffix')).toEqual(['passed']);
  const passed = resultsOf(report, 'method-override').filter(({ status }) => status === 'passed');
  expect(passed.map(({ subject }) => subject)).toEqual(
    ['remove', 'edit'].map((name) => expect.stringMatching(`${name}.*X-HTTP`)),
  );
});

it.each([
  ['PATCH', 200, '200, and the row is as it was'],
  ['DELETE', 204, '204, and the row is as it was'],
])('catches a tunnelled %s that only says that it was done', async (method, status, actual) => {
  const { report } = await run(({ query }, response, next) =>
    query._method === method ? response.sendStatus(status) : next(),
  );
  expect(failuresOf(report)).toMatchObject([{ rule: 'method-override', actual }]);
});

it('does not take a POST with a meaning of its own for a broken tunnel', async () => {
  const { report } = await run(({ method, path }, response, next) =>
    method === 'POST' && path !== '/notes' ? response.json({ pinged: true }) : next(),
  );
  expect(failuresOf(report).map(({ rule }) => rule)).not.toContain('method-override');
});

it('catches a suffix that gives other data', async () => {
  const { report } = await run(({ path }, response, next) =>
    path.endsWith('.json') ? response.json({ title: 'Old' }) : next(),
  );
  expect(failuresOf(report)).toMatchObject([{ rule: 'format-by-suffix', actual: expect.stringContaining('Old') }]);
});
