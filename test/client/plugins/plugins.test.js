import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { listen } from '../../support/listen.js';
import { notesService } from '../../support/notes.js';
import { stub, wstl } from '../stub.js';

const enabled = ({ plugins }) => plugins.filter((plugin) => plugin.enabled).map(({ name }) => name);
const disabled = ({ plugins }) => plugins.filter((plugin) => !plugin.enabled).map(({ name }) => name);

function peacekeeper(seen = []) {
  return {
    name: 'Peacekeeper',
    type: 'sebacean',
    middleware: (request, next) => seen.push(new URL(request.url).pathname) && next(request),
  };
}

describe('switching', () => {
  test('by type and by name gives a new client each time', () => {
    const client = createClient({ plugins: [peacekeeper(), { name: 'Moya', enabled: false }] });
    expect([enabled(client), disabled(client)]).toEqual([['Peacekeeper'], ['Moya']]);
    const without = client.omitting({ type: 'sebacean' });
    expect([enabled(without), disabled(without)]).toEqual([[], ['Peacekeeper', 'Moya']]);
    expect(enabled(without.using({ name: 'Peacekeeper' }))).toEqual(['Peacekeeper']);
    expect(enabled(without.using('sebacean', 'Moya'))).toEqual(['Peacekeeper', 'Moya']);
    expect([enabled(client), enabled(without), createClient().plugins]).toEqual([['Peacekeeper'], [], []]);
  });

  test('is inherited by pages and rows, which can switch again', async () => {
    const seen = [];
    const url = await listen(notesService().service.handler());
    const list = await (
      await createClient({ plugins: [peacekeeper(seen)] })
        .omitting('Peacekeeper')
        .enter(url)
    ).do('listNotes');
    expect([enabled(list), disabled(list.items[0]), seen]).toEqual([[], ['Peacekeeper'], []]);
    const details = await list.using({ name: 'Peacekeeper' }).items[0].do('readNote');
    await details.do('home');
    await list.items[1].do('readNote');
    await list.items[1].using('sebacean').do('readNote');
    expect([enabled(details), enabled(list), seen]).toEqual([['Peacekeeper'], [], ['/notes/1', '/', '/notes/2']]);
  });

  test('names that are unknown, missing or taken are errors', () => {
    const client = createClient({ plugins: [peacekeeper()] });
    expect(() => client.omitting('Peacekeper')).toThrow('Did you mean "Peacekeeper"?');
    expect(() => client.using({ name: 'sebacean' })).toThrow('No plugin matches');
    expect(() => createClient({ plugins: [{}] })).toThrow('needs a name');
    expect(() => createClient({ plugins: [peacekeeper(), peacekeeper()] })).toThrow(
      'Two plugins are named "Peacekeeper"',
    );
  });
});

describe('middleware', () => {
  async function orderOf(...specs) {
    const order = [];
    const plugins = specs.map(({ before, after, ...plugin }) => ({
      ...plugin,
      middleware: [{ before, after, handle: (request, next) => order.push(plugin.name) && next(request) }],
    }));
    await createClient({ plugins, fetch: async () => Response.json({}) }).enter('http://127.0.0.1');
    return order;
  }

  test('keeps its given order, except where before and after move it', async () => {
    expect(await orderOf({ name: 'a' }, { name: 'b' }, { name: 'c' })).toEqual(['a', 'b', 'c']);
    expect(
      await orderOf(
        { name: 'RequestSigner' },
        { name: 'Cachinator', before: 'RequestSigner', after: ['HubSubscriber', 'Absent', 'authorization'] },
        { name: 'HubSubscriber' },
        { name: 'OAuth', type: 'authorization', after: 'authorization' },
      ),
    ).toEqual(['HubSubscriber', 'OAuth', 'Cachinator', 'RequestSigner']);
  });

  test('in an impossible order is an error that names the circle, once it is switched on', () => {
    const handle = (request, next) => next(request);
    const plugins = [
      { name: 'a', middleware: { handle, before: 'b' } },
      { name: 'b', middleware: { handle, before: 'c' } },
      { name: 'c', middleware: { handle, before: 'a' }, enabled: false },
    ];
    expect(() => createClient({ plugins }).using('c')).toThrow('a before b before c before a');
  });

  test('may change the request and the response, answer by itself, and use the cache and the logger', async () => {
    const server = await stub(({ headers }) => ({ body: { got: headers['x-added'] } }));
    const middleware = async (request, next, { cache, logger }) => {
      logger.warn('passing');
      request.headers.set('x-added', 'yes');
      if (!(await cache.get('mine'))) cache.set('mine', await (await next(request)).text());
      return Response.json({ ...JSON.parse(await cache.get('mine')), mine: true });
    };
    const [cache, warnings] = [new Map(), []];
    const logger = { debug() {}, warn: (line) => warnings.push(line) };
    const page = await createClient({ cache, logger, plugins: [{ name: 'keep', middleware }] }).enter(server.url);
    expect((await page.reload()).data).toEqual({ got: 'yes', mine: true });
    expect([server.requests.length, cache.has('mine'), warnings]).toEqual([1, true, ['passing', 'passing']]);
  });

  test('that throws or returns nothing ends the call', async () => {
    const enter = (middleware) => createClient({ plugins: [{ name: 'odd', middleware }] }).enter('http://127.0.0.1');
    await expect(enter(() => Promise.reject(new RangeError('No GET, no problem')))).rejects.toThrow(RangeError);
    await expect(enter(() => {})).rejects.toThrow('The middleware of "odd" gave no Response');
  });
});

test('extension methods come and go with their plugin, and replace nothing', async () => {
  const { url } = await stub(() => wstl([{ name: 'attack', href: '/' }], { data: [{ id: 7 }] }));
  const extend = {
    client: (client) => ({ home: () => client.enter(url) }),
    page: (page) => ({
      pacify() {
        if (page.can('attack')) throw new Error('Stand down.');
      },
    }),
    resource: (resource) => ({ id: () => resource.data.id }),
  };
  const client = createClient({ plugins: [{ name: 'Peacekeeper', type: 'security', enabled: false, extend }] });
  const page = await client.enter(url);
  expect([client.home, page.pacify, page.items[0].id]).toEqual([undefined, undefined, undefined]);
  expect(() => page.using('Peacekeeper').pacify()).toThrow('Stand down.');
  expect((await client.using('security').home()).items[0].id()).toBe(7);
  expect(() => createClient({ plugins: [{ name: 'rude', extend: { client: () => ({ enter() {} }) } }] })).toThrow(
    'adds "enter"',
  );
});
