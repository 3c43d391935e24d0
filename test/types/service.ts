import { createServer } from 'node:http';
import express, { type Request } from 'express';
import { expectTypeOf } from 'vitest';
import { createService, defineTransitions, loadDesign, type Transition } from 'westl';

const transitions = defineTransitions([
  { name: 'list', href: '/lists/{key}/rows', paging: 'offset', inputs: [{ name: 'q' }] },
  { name: 'filter', href: '/lists/{key}/rows{?n}', inputs: [{ name: 'n', type: 'integer', required: true }] },
  { name: 'read', href: '/lists/{key}/rows/{id}', target: 'item' },
  {
    name: 'add',
    href: '/lists/{key}/rows',
    action: 'append',
    inputs: [
      { name: 'title', required: true },
      { name: 'size', type: 'select', suggest: ['s', { value: 'l', text: 'Large' }], value: 's' },
      { name: 'owner', type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } },
      { name: 'tags', multiple: true },
      { name: 'scan', type: 'file' },
      { name: 'place.city', required: true },
      { name: 'place.geo.lat', type: 'number' },
    ],
  },
  {
    name: 'edit',
    href: '/lists/{key}/rows/{id}',
    action: 'diff',
    inputs: [
      { name: 'title', required: true },
      { name: 'done', type: 'boolean', value: false },
    ],
  },
]);

const service = createService({
  transitions,
  identify: async (request) => (request.headers.authorization ? { id: 7 } : undefined),
  related: { people: async ({ user }) => [{ id: user?.id ?? 0, name: 'Ann' }] },
});
const load = async ({ params }: { params: { id: string } }) => (params.id ? { id: params.id, done: false } : undefined);

service.on('list', ({ input, params, user, page }) => {
  expectTypeOf(input).toEqualTypeOf<{ q?: string; n?: number }>();
  expectTypeOf(params).toEqualTypeOf<{ key: string }>();
  expectTypeOf(user).toEqualTypeOf<{ id: number } | undefined>();
  return {
    ...page.slice([{ id: 1 }]),
    actions: ['read', { name: 'add', params: { key: 'a' }, values: { title: 'b' } }],
  };
});

service.on('list', () => ({ data: [], total: 7n })).on('list', () => ({ data: [], total: '7' }));

service.on('add', ({ input, created }) => {
  expectTypeOf(input).toEqualTypeOf<{
    title: string;
    size: 's' | 'l';
    owner?: number;
    tags?: string[];
    scan?: File;
    place: { city: string; geo?: { lat?: number } };
  }>();
  return created('read', { id: 1 });
});

service.on('edit', { load, when: ({ item }) => !item.done }, async ({ input, item, updated }) => {
  expectTypeOf(input).toEqualTypeOf<{ title?: string; done?: boolean | null }>();
  expectTypeOf(item).toEqualTypeOf<{ id: string; done: boolean }>();
  return updated('read');
});

service.on(
  'read',
  { load: ({ params }) => ({ key: params.key }), allow: ({ item }) => item.key !== '' },
  ({ item }) => ({ data: item }),
);

// @ts-expect-error: a misspelt transition
service.on('lsit', () => ({}));
// @ts-expect-error: a misspelt transition on offer
service.on('read', () => ({ actions: ['edti'] }));
// @ts-expect-error: a misspelt transition in a helper
service.on('add', ({ created }) => created('raed', { id: 1 }));
// @ts-expect-error: a helper leads to a read
service.on('add', ({ created }) => created('edit', { id: 1 }));
// @ts-expect-error: a misspelt input
service.on('list', ({ input }) => ({ title: input.query }));
// @ts-expect-error: a misspelt input in a form's values
service.on('read', () => ({ actions: [{ name: 'edit', values: { titel: 'a' } }] }));
// @ts-expect-error: a misspelt input in the handler's own rule
service.on('add', ({ invalid }) => Promise.reject(invalid('titel', 'Taken.')));
// @ts-expect-error: the same among several
service.on('add', ({ invalid }) => invalid([{ name: 'titel', detail: 'Taken.' }]));
// @ts-expect-error: a misspelt parameter
service.on('read', ({ params }) => ({ title: params.idd }));
// @ts-expect-error: a misspelt parameter in a helper
service.on('add', ({ created }) => created('read', { idd: 1 }));
// @ts-expect-error: a parameter that nothing fills
service.on('add', ({ created }) => created('read'));
// @ts-expect-error: a misspelt parameter in an offer
service.on('list', () => ({ actions: [{ name: 'read', params: { idd: 1 } }] }));
// @ts-expect-error: a load that needs a parameter that the path lacks
service.on('list', { load }, () => ({}));
// @ts-expect-error: a guard that is not synchronous
service.on('read', { allow: async () => true }, () => ({}));
// @ts-expect-error: a write answers through a helper
service.on('add', () => ({ data: {} }));
// @ts-expect-error: a read that is not paged has no page
service.on('read', ({ page }) => page.slice([]));
// @ts-expect-error: a misspelt action
defineTransitions([{ name: 'a', href: '/', action: 'remvoe' }]);

express().use('/api', service.handler());
createServer(service.handler());

// `identify` may ask for Express's request.
createService({ transitions, identify: (request: Request) => request.ip }).on('read', ({ user }) => ({ title: user }));

// `authentication` leaves only callers who are signed in, and a transition's own value wins.
const identify = (request: Request) => request.ip;
const doors = defineTransitions([
  { name: 'any', href: '/' },
  { name: 'open', href: '/open', authentication: false },
  { name: 'shut', href: '/shut', authentication: true, inputs: [{ name: 'on', type: 'date', required: true }] },
]);
const needs = (user: string) => ({ title: user });
createService({ transitions: doors, identify, authentication: true })
  .on('any', { allow: ({ user }) => user.length > 0 }, ({ user }) => needs(user))
  // @ts-expect-error: anybody may come
  .on('open', ({ user }) => needs(user));
createService({ transitions: doors, identify })
  .on('shut', ({ user, input }) => needs(user.concat(input.on)))
  // @ts-expect-error: anybody may come
  .on('any', ({ user }) => needs(user));

// A design from a file knows no names, so any will do.
createService({ ...(await loadDesign('design.yaml')) })
  .on('anything', ({ input, params }) => ({ data: [{ q: input.q, id: params.id }], actions: ['other'] }))
  .on('other', ({ created }) => created('anything', { id: 1 }));

// A table keeps its names through a function of the user's own.
const serviceOf = <const T extends readonly Transition[]>(table: T) => createService({ transitions: table });
// @ts-expect-error: a misspelt transition
serviceOf([{ name: 'home', href: '/' }]).on('hoem', () => ({}));
