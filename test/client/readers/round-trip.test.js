import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { createClient } from 'westl/client';
import { build, plan } from '../../representors/support/generated.js';
import { BOOK, startShelf } from '../../representors/support/shelf.js';
import { listen } from '../../support/listen.js';
import { FORMATS } from '../stub.js';

const LATER = ['cj', 'jsonapi', 'resource', 'resource-yaml', 'resource-xml'];

function offersOf({ actions }) {
  const offers = actions.map(({ name, method, href, prompt, inputs, constraints, version, bulk, once, sort }) => [
    name,
    // The default type may be spelt out or not.
    {
      method,
      href,
      prompt,
      constraints,
      version,
      bulk,
      once,
      sort,
      inputs: inputs.map((each) => ({ type: 'text', ...each })),
    },
  ]);
  return Object.fromEntries(offers);
}

async function seen(url, format) {
  const page = await createClient({ format }).enter(url);
  const rows = await Promise.all(page.items.map((row) => row.withForms()));
  const gist = (resource) => ({
    url: resource.url,
    data: resource.data,
    links: resource.links,
    offers: offersOf(resource),
  });
  return { ...gist(page), title: page.title, total: page.total, rows: rows.map(gist) };
}

test('each format gives the rows and the offers that WeSTL does', { timeout: 180_000 }, async () => {
  let handler;
  const url = await listen((request, response) => handler(request, response));
  const property = fc.asyncProperty(plan, async (generated) => {
    const { service, pages } = build(generated, url);
    handler = service.handler();
    for (const [href] of pages) {
      const expected = await seen(href, 'wstl');
      for (const format of LATER) expect(await seen(href, format), format).toEqual(expected);
    }
  });
  await fc.assert(property, { seed: 18, numRuns: 25, endOnFailure: true });
});

describe.each(LATER)('in %s', (format) => {
  test('a row with a value of every type has the forms that it has in WeSTL', async () => {
    const { url } = await startShelf();
    for (const path of ['/books', '/books/1'])
      expect(await seen(url + path, format)).toEqual(await seen(url + path, 'wstl'));
  });

  test('a PUT keeps every value, and a row that has changed since its list was read is refused', async () => {
    const { url, received } = await startShelf();
    const [row] = (await createClient({ format }).enter(`${url}/books`)).items;
    await row.do('replaceBook', { title: 'a\r\n<b>' });
    const { id, ...stored } = BOOK;
    expect(JSON.parse(JSON.stringify(received))).toEqual([{ ...stored, title: expect.stringMatching(/^a\r?\n<b>$/) }]);
    await expect(row.do('editBook', { copies: 2 })).rejects.toMatchObject({ problem: { status: 412 } });
  });
});

test.each(FORMATS)('in %s, a value that a cut list lacks and _limit are sent', async (format) => {
  const towns = Array.from({ length: 5 }, (_, id) => ({ id, name: `Town ${id}` }));
  const town = { name: 'town', type: 'select', suggest: { related: 'towns', value: 'id', text: 'name' } };
  const service = createService({
    transitions: [
      { name: 'home', href: '/' },
      { name: 'find', href: '/find', paging: 'offset', inputs: [town] },
      { name: 'move', href: '/move', action: 'append', inputs: [town] },
    ],
    related: { towns },
    limits: { options: 2 },
  })
    .on('home', () => ({ actions: ['find', 'move'] }))
    .on('find', ({ input, page }) => page.slice(towns.map(() => input)))
    .on('move', ({ input, invalid }) => {
      throw invalid('town', `Not to ${input.town}.`);
    });
  const home = await createClient({ format }).enter(await listen(service.handler()));
  expect((await home.do('find', { town: 4, _limit: 1 })).items.map(({ data }) => data)).toEqual([{ town: 4 }]);
  await expect(home.do('move', { town: 4 })).rejects.toMatchObject({
    code: 'refused',
    problem: { status: 422, errors: [{ name: 'town', detail: 'Not to 4.' }] },
  });
});
