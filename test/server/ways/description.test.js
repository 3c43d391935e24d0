import express from 'express';
import { describe, expect, test } from 'vitest';
import { createService, problem } from 'westl';
import { resourcesIn } from '../../../demo/resources.js';
import { connect } from '../../../demo/store/store.js';
import { transitions as demoTransitions } from '../../../demo/transitions.js';
import { DESCRIPTION_FORMATS } from '../../../descriptions/formats.js';
import { withResources } from '../../../server/setup/resources.js';
import { completeTransition } from '../../../transitions/transition.js';
import { readDesign } from '../../../transitions/wstl/read.js';
import { runDemo } from '../../demo/instances.js';
import { awkwardService } from '../../descriptions/awkward.js';
import { listen } from '../../support/listen.js';
import { notesService, transitions } from '../../support/notes.js';

const NAMES = ['wstl', 'html', 'openapi', 'openapi-plain', 'restdoc', 'spore', 'sos', 'blueprint', 'alps', 'tree'];

/** The service below /api, in an app that answers 418 to whatever the service passes on. */
async function mount({ service }) {
  const app = express()
    .use('/api', service.handler())
    .use((_, response) => response.sendStatus(418));
  return `${await listen(app)}/api`;
}

const options = (url, headers) => fetch(url, { method: 'OPTIONS', headers });

describe('/_description', () => {
  test('each format is had by name and by each of its media types', async () => {
    const url = `${await mount(notesService())}/_description`;
    expect(DESCRIPTION_FORMATS.map(({ name }) => name)).toEqual(NAMES);
    for (const { name, mediaTypes } of DESCRIPTION_FORMATS) {
      const named = await fetch(`${url}?_format=${name}`, { headers: { accept: 'image/png' } });
      expect(named.headers.get('content-type').split(';')[0]).toBe(mediaTypes[0]);
      const text = await named.text();
      for (const accept of mediaTypes) {
        const negotiated = await fetch(url, { headers: { accept } });
        expect(negotiated.headers.get('content-type').split(';')[0]).toBe(accept);
        expect(negotiated.headers.get('vary')).toBe('Accept');
        expect(await negotiated.text()).toBe(text);
      }
    }
    expect((await fetch(url)).headers.get('content-type')).toBe('application/prs.wstl+json');
  });

  test('an unknown name or type is a 406 that lists those that work', async () => {
    const url = `${await mount(notesService())}/_description`;
    const named = await fetch(`${url}?_format=hal`);
    expect([named.status, (await named.json()).detail]).toEqual([406, expect.stringContaining(NAMES.join(', '))]);
    const typed = await fetch(url, { headers: { accept: 'image/png' } });
    expect([typed.status, (await typed.json()).mediaTypes]).toEqual([
      406,
      expect.arrayContaining(['application/alps+json']),
    ]);
  });

  test('an ETag gives 304 in its own format only', async () => {
    const url = `${await mount(notesService())}/_description`;
    const headers = { 'if-none-match': (await fetch(`${url}?_format=sos`)).headers.get('etag') };
    expect((await fetch(`${url}?_format=sos`, { headers })).status).toBe(304);
    expect((await fetch(`${url}?_format=alps`, { headers })).status).toBe(200);
  });

  test('one handler at two mount paths describes each as it is reached', async () => {
    const handler = notesService().service.handler();
    const url = await listen(express().use('/a', handler).use('/b', handler));
    for (const base of [`${url}/a`, `${url}/b`, `${url}/a`]) {
      expect((await (await fetch(`${base}/_description?_format=openapi`)).json()).servers).toEqual([{ url: base }]);
      expect((await (await options(`${base}/notes`)).json()).resources[0].path).toBe(`${base.slice(-2)}/notes{?q}`);
    }
  });

  test('no sample row and no row of a related list is in any description', async () => {
    const url = await mount(awkwardService());
    for (const name of NAMES)
      expect(await (await fetch(`${url}/_description?_format=${name}`)).text()).not.toContain('secret');
  });

  test('wstl loads back into the same transitions, which can be served again', async () => {
    const load = async (url) => readDesign(await (await fetch(`${url}/_description`)).json());
    const notes = await load(await mount(notesService()));
    expect(notes.transitions.map(completeTransition)).toEqual(transitions.map(completeTransition));
    expect(notes.related).toEqual({ people: [] });

    const awkward = await load(await mount(awkwardService()));
    const handled = awkward.transitions.filter(({ name }) => !['list2', 'search', 'help'].includes(name));
    const service = handled.reduce((again, { name }) => again.on(name, () => ({})), createService(awkward));
    expect(await load(await mount({ service }))).toEqual(awkward);
  });

  test("the demo's wstl loads back into the demo's transitions and kinds", async () => {
    const { wstl } = await (await fetch(`${await runDemo()}/_description`)).json();
    const design = readDesign({ wstl });
    const db = await connect('file::memory:');
    const { options } = withResources({ transitions: demoTransitions, resources: Object.values(resourcesIn(db)) });
    await db.close();
    expect(design.transitions.map(completeTransition)).toEqual(options.transitions.map(completeTransition));
    expect(design.kinds).toEqual({ ...options.kinds, summary: expect.objectContaining({ prompt: 'Summary' }) });
  });

  test('the entry point links to it, and other pages do not', async () => {
    const url = await mount(notesService());
    expect((await fetch(`${url}/`)).headers.get('link')).toBe(
      `<${url}/_description>; rel="service-desc", <${url}/_description?_format=html>; rel="service-doc"`,
    );
    expect((await fetch(`${url}/notes`)).headers.get('link')).toBeNull();
  });
});

describe('OPTIONS', () => {
  test('gives Allow and RestDoc, Accept-Patch where PATCH works and Accept-Ranges where ranges do', async () => {
    const service = createService({
      transitions: [
        { name: 'offset', href: '/offset', paging: 'offset' },
        { name: 'cursor', href: '/cursor', paging: 'cursor' },
        { name: 'edit', href: '/cursor', action: 'diff' },
      ],
    });
    for (const name of ['offset', 'cursor', 'edit']) service.on(name, () => ({}));
    const url = await mount({ service });
    const headersAt = async (path) => Object.fromEntries((await options(url + path)).headers);
    const [offset, cursor, prefix] = await Promise.all(['/offset', '/cursor', '/off'].map(headersAt));
    expect(offset).toMatchObject({ allow: 'GET, HEAD, OPTIONS', 'accept-ranges': 'resources' });
    expect(cursor).toMatchObject({
      allow: 'GET, HEAD, PATCH, OPTIONS',
      'accept-patch': expect.stringContaining('merge-patch'),
    });
    expect([offset['accept-patch'], cursor['accept-ranges'], prefix.allow]).toEqual([undefined, undefined, undefined]);
    for (const headers of [offset, cursor, prefix]) expect(headers['content-type']).toBe('application/x-restdoc+json');
  });

  test('a CORS preflight, and a path that no resource begins with, are left to the host app', async () => {
    const url = await mount(notesService());
    expect((await options(`${url}/notes`, { 'access-control-request-method': 'POST' })).status).toBe(418);
    for (const path of ['/other', '/no/', '/notes/1/other', '/%E0%A4'])
      expect((await options(url + path)).status, path).toBe(418);
    expect((await fetch(`${url}/no`)).status).toBe(418);
  });
});

describe('descriptions that are off or guarded', () => {
  async function expectOnlyAllow(url, headers) {
    const response = await options(`${url}/things/1`, headers);
    expect([response.status, response.headers.get('allow')]).toEqual([204, 'GET, HEAD, PATCH, DELETE, OPTIONS']);
    expect(response.headers.get('accept-patch')).toBeNull();
    expect((await options(`${url}/thi`, headers)).status).toBe(418);
  }

  test('off: the path is not served, the entry point has no link, and OPTIONS gives Allow alone', async () => {
    const url = await mount(awkwardService({ descriptions: false }));
    expect((await fetch(`${url}/_description`)).status).toBe(418);
    await expectOnlyAllow(url);
    expect((await fetch(await mount(notesService({ descriptions: false })))).headers.get('link')).toBeNull();
  });

  test('guarded: a stranger is refused, even once an admitted caller has read them', async () => {
    const url = await mount(notesService({ descriptions: { allow: ({ user }) => user?.id === 'ann' } }));
    const statuses = [];
    for (const user of ['ann', 'bob', 'nobody']) {
      const headers = { 'x-user': user };
      const [description, entry, asked] = [
        await fetch(`${url}/_description`, { headers }),
        await fetch(url, { headers }),
        await options(`${url}/notes`, headers),
      ];
      statuses.push([description.status, entry.headers.has('link'), asked.status]);
    }
    expect(statuses).toEqual([
      [200, true, 200],
      [403, false, 204],
      [401, false, 204],
    ]);
  });

  test('guarded: OPTIONS gives Allow alone, also where identify refuses the credentials', async () => {
    const identify = ({ headers }) => {
      if (headers.authorization) throw problem(401, 'Wrong token.');
    };
    const url = await mount(awkwardService({ identify, descriptions: { allow: () => false } }));
    await expectOnlyAllow(url);
    await expectOnlyAllow(url, { authorization: 'Bearer wrong' });
    expect((await options(`${url}/files`)).status).toBe(404);
  });
});
