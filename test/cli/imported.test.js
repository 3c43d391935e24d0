// `describe`, `serve` and `validate` on OpenAPI, RestDoc and the tree schema.
import { once } from 'node:events';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { check } from 'westl/check';
import { FORMAT_RULES } from '../check/shop.js';
import { stub } from '../client/stub.js';
import { spawnWestl, westl } from '../support/command.js';
import { startDemo } from '../support/demo.js';
import { saved } from '../support/saved.js';

let demo;
beforeAll(async () => {
  demo = await startDemo();
});
afterAll(() => demo.close());

const textOf = async (format) => (await fetch(`${demo.url}/_description?_format=${format}`)).text();

test.each(['openapi', 'restdoc', 'tree'])(
  "the demo's %s, at a URL, is a prototype that passes check",
  async (format) => {
    const body = await textOf(format);
    const { url } = await stub(() => ({ type: 'text/plain', body }));
    const child = spawnWestl(['serve', `${url}/api`, '--port', '0']);
    onTestFinished(() => child.kill());
    const [line] = await once(child.stdout, 'data');
    const [, site] = / at (http:\S+)/.exec(line);
    const { ok, results } = await check(site, { write: true, skip: FORMAT_RULES });
    expect([ok, results.filter(({ status }) => status === 'failed')]).toEqual([true, []]);

    const headers = { accept: 'application/json', 'content-type': 'application/json' };
    const add = (task) => fetch(`${site}tasks`, { method: 'POST', headers, body: JSON.stringify(task) });
    expect([(await add({})).status, (await add({ title: 'Buy milk' })).status]).toEqual([422, 201]);
    expect(await (await fetch(`${site}tasks?q=milk`, { headers })).json()).toMatchObject([{ title: 'Buy milk' }]);
  },
);

test.each(['openapi', 'restdoc', 'tree'])("the demo's %s converts, and keeps its requests", async (format) => {
  const { code, stdout, stderr } = await westl(['describe', saved('api', await textOf(format)), '--as', 'openapi']);
  expect(code).toBe(0);
  expect(stderr).toMatch(/^westl: warning: .*api:\d+:\d+: /);
  const requestsOf = ({ paths }) =>
    Object.entries(paths)
      .filter(([path]) => format === 'openapi' || !path.startsWith('/_bulk'))
      .flatMap(([path, item]) =>
        Object.entries(item).map(([method, { parameters }]) => {
          const query = parameters.filter((one) => one.in === 'query').map(({ name }) => name);
          return `${method} ${path.replace(/\{\w+\}/g, '{}')} ${query}`;
        }),
      );
  expect(requestsOf(JSON.parse(stdout)).sort()).toEqual(requestsOf(JSON.parse(await textOf('openapi'))).sort());
});

test('validate lists every place, and fails for what is malformed', async () => {
  const api = saved('api.yaml', 'openapi: 3.0.3\npaths:\n  /a:\n    get: { tags: [a] }\n    put: []\n');
  const old = saved('old.json', '{ "swagger": "2.0" }');
  const { code, stdout } = await westl(['validate', api, old]);
  expect(code).toBe(1);
  expect(stdout.split('\n')).toEqual([
    `${api}:4:12: warning: "tags" is left out.`,
    `${api}:5:5: error: An operation must be an object.`,
    `${api}: 1 error, 1 warning`,
    expect.stringContaining(`${old}:1:3: error: This is Swagger 2.0`),
    `${old}: 1 error, 0 warnings`,
    '',
  ]);
});
