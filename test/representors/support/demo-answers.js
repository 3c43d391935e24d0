// Everything that the demo can answer with: each page, each form, each write and each sort of failure.
import { expect, onTestFinished } from 'vitest';
import { startDemo, transitionsOf } from '../../support/demo.js';

const SIGNED_IN = { authorization: `Basic ${btoa('ann:secret')}` };
const NOBODY = { authorization: '' };

/** Requests that no link leads to, in an order in which each works: status, method, path, body and headers. */
const OTHERS = [
  [200, 'GET', '/', undefined, NOBODY],
  [200, 'GET', '/health'],
  [200, 'GET', '/tasks?q=zzz&other[a]=b'],
  [206, 'GET', '/tasks', undefined, { range: 'resources=1-2' }],
  [400, 'GET', '/tasks?_cursor=x'],
  [400, 'POST', '/tasks', '{'],
  [401, 'GET', '/sign-in', undefined, NOBODY],
  [401, 'POST', '/tasks', '{"title":"Tea"}', NOBODY],
  [403, 'POST', '/tasks', '{"title":"Tea"}', { origin: 'https://example.com', 'sec-fetch-site': 'cross-site' }],
  [404, 'GET', '/tasks/99'],
  [404, 'GET', '/tasks?_form=none'],
  [405, 'DELETE', '/tasks'],
  [409, 'POST', '/tasks/2/complete'],
  [412, 'DELETE', '/tasks/1', undefined, { 'if-match': '"old"' }],
  [413, 'POST', '/tasks', `{"tags":${'['.repeat(40)}${']'.repeat(40)}}`],
  [415, 'POST', '/tasks', 'text', { 'content-type': 'text/plain' }],
  [416, 'GET', '/tasks', undefined, { range: 'resources=99-' }],
  [422, 'GET', '/tasks?status=lost'],
  [422, 'POST', '/tasks', '{"due":"soon"}'],
  [422, 'POST', '/users', '{"name":"Ada"}'],
  [201, 'POST', '/tasks', '{"title":"Tea"}'],
  [201, 'POST', '/tasks/1/notes', '{"text":"Soon."}'],
  [201, 'POST', '/users', '{"name":"Mei"}'],
  [200, 'PATCH', '/tasks/1', '{"due":null}'],
  [200, 'PATCH', '/users/1', '{"email":null}'],
  [200, 'PUT', '/tasks/1/assignee', '{}'],
  [200, 'POST', '/tasks/1/complete'],
  [200, 'POST', '/tasks/2/reopen'],
  [202, 'POST', '/archive-jobs'],
];

/** The URL of each page and each form that links lead to, and the names of the transitions met on the way. */
async function crawl(root) {
  const pages = new Set([new URL('/', root).href, new URL('/tasks?_limit=2', root).href]);
  const [forms, met] = [new Set(), new Set()];
  for (const url of pages) {
    const { actions, data } = (await (await fetch(url, { headers: SIGNED_IN })).json()).wstl;
    for (const { name, type, href, inputs } of actions) {
      const hrefs = href ? [href] : data.flatMap((row) => row['x-westl'].actions[name] ?? []);
      for (const target of hrefs.filter((each) => !each.includes('/_description'))) {
        met.add(name);
        if (type === 'safe') pages.add(target);
        if (type === 'unsafe' || inputs) forms.add(`${target}?_form=${name}`);
      }
    }
  }
  return { urls: [...pages, ...forms], met };
}

/** Starts a demo for the running test, and gives its answers as `{ request, status, type, body }`. */
export async function demoAnswers(accept) {
  const { url, close } = await startDemo({ env: { DEMO_PASSWORD: 'secret' } });
  onTestFinished(close);
  const { urls, met } = await crawl(url);
  const unmet = (await transitionsOf(url)).map(({ name }) => name).filter((name) => !met.has(name));
  expect(unmet, 'transitions that OTHERS has to reach').toEqual(['readArchiveJob', 'signIn', 'health']);

  const answers = [];
  for (const [status, method, path, body, headers] of [...urls.map((each) => [200, 'GET', each]), ...OTHERS]) {
    const target = new URL(path, url);
    const response = await fetch(target, {
      method,
      body,
      headers: { accept, 'content-type': 'application/json', ...SIGNED_IN, ...headers },
    });
    const request = `${method} ${target.pathname}${target.search}${headers ? ` ${JSON.stringify(headers)}` : ''}`;
    expect(response.status, request).toBe(status);
    const text = await response.text();
    // A job that has finished already has no status to show.
    if (text !== '' || status !== 202)
      answers.push({ request, status, type: response.headers.get('content-type'), body: JSON.parse(text) });
  }
  return answers;
}
