import { type } from 'arktype';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';
import { createService, defineKinds, defineTransitions } from 'westl';
import { z } from 'zod';

const line = [
  { name: 'trackId', type: 'select', required: true, suggest: { related: 'tracks', value: 'id', text: 'name' } },
  { name: 'quantity', type: 'integer', value: 1 },
  { name: 'price', type: 'decimal' },
] as const;

const transitions = defineTransitions([
  { name: 'list', href: '/', kind: 'order', paging: 'offset' },
  { name: 'read', href: '/{shop}/{id}', kind: 'order', params: [{ name: 'id', type: 'integer' }] },
  {
    name: 'add',
    href: '/',
    action: 'append',
    inputs: [
      { name: 'lines', multiple: true, minItems: 1, inputs: line },
      { name: 'address', inputs: [{ name: 'city', required: true }] },
      { name: 'loose', type: 'select', required: true, suggest: { related: 'loose', value: 'id', text: 'name' } },
    ],
  },
  { name: 'edit', href: '/', action: 'diff', inputs: [{ name: 'lines', multiple: true, inputs: line }] },
  { name: 'zod', href: '/z', action: 'append', schema: z.object({ n: z.string().transform(Number) }) },
  { name: 'ark', href: '/a', action: 'append', schema: type({ 'n?': 'number' }) },
  { name: 'valibot', href: '/v', action: 'append', schema: v.object({ n: v.optional(v.number(), 1) }) },
]);

const kinds = defineKinds({
  order: {
    fields: [
      { name: 'id', type: 'integer', required: true },
      { name: 'owner.name', type: 'text' },
      { name: 'lines', kind: 'line', multiple: true },
    ],
  },
  line: { fields: [{ name: 'price', type: 'decimal', required: true }] },
});

type Line = { trackId: number; quantity: number; price?: string };
const tracks = [{ id: 1, name: 'Intro' }];
const loose: Record<string, unknown>[] = [];

const service = createService({
  transitions,
  kinds,
  identify: () => ({ isStaff: true }),
  related: {
    loose,
    tracks: {
      search: async ({ text, limit, user }) =>
        tracks.filter(({ name }) => user.isStaff && name === text).slice(0, limit),
      find: ({ values }) => tracks.filter(({ id }) => values.includes(id)),
    },
  },
});

service
  .on('add', ({ input, invalid, created }) => {
    expectTypeOf(input.lines).toEqualTypeOf<Line[]>();
    expectTypeOf(input.address).toEqualTypeOf<{ city: string } | undefined>();
    expectTypeOf(input.loose).toEqualTypeOf<string | number>();
    invalid(`lines.${1}.quantity`, 'No.');
    // @ts-expect-error A line has no such input.
    invalid('lines.0.quantiy', 'No.');
    return created('list');
  })
  .on('edit', ({ input, updated }) => {
    expectTypeOf(input.lines).toEqualTypeOf<Line[] | null | undefined>();
    return updated('list');
  })
  .on('zod', ({ input, invalid }) => invalid('n', `${expectTypeOf(input).toEqualTypeOf<{ n: number }>()}`))
  .on('ark', ({ input, invalid }) => invalid('n', `${expectTypeOf(input.n).toEqualTypeOf<number | undefined>()}`))
  .on('valibot', ({ input, invalid }) => invalid('n', `${expectTypeOf(input.n).toEqualTypeOf<number>()}`))
  .on(
    'read',
    {
      load: ({ params }) => ({ id: params.id, secret: params.shop }),
      loadMany: ({ params }) => params.map(({ id }) => (id > 0 ? { id, secret: '' } : undefined)),
    },
    ({ params, item }) => {
      expectTypeOf(params).toEqualTypeOf<{ shop: string; id: number }>();
      return { data: item };
    },
  )
  .on('list', () => ({ data: [{ id: 1n, owner: { name: 'Bo', hash: 'x' }, lines: [{ price: '1.50' }], more: true }] }));

// @ts-expect-error A required field is missing.
service.on('read', () => ({ data: { owner: null } }));
// @ts-expect-error A nested row has the wrong type.
service.on('read', () => ({ data: { id: 1, lines: [{ price: true }] } }));
// @ts-expect-error A paged read gives a collection.
service.on('list', () => ({ data: { id: 1 } }));
// @ts-expect-error A misspelt property of a field.
defineKinds({ order: { fields: [{ name: 'id', requierd: true }] } });
// @ts-expect-error A misspelt property inside a group.
defineTransitions([{ name: 'a', href: '/', inputs: [{ name: 'g', inputs: [{ name: 'a', requierd: true }] }] }]);

// Kinds that are written in place stay unchecked.
createService({ transitions, kinds: { order: { fields: [{ name: 'id', required: true }] } } }).on('read', () => ({
  data: { other: 1 },
}));

// Arrays in arrays.
const grids = createService({
  transitions: [{ name: 'read', href: '/', kind: 'grid' }],
  kinds: defineKinds({ grid: { fields: [{ name: 'cells', type: 'boolean', multiple: true, dimensions: 2 }] } }),
});
grids.on('read', () => ({ data: { cells: [[true]] } }));
// @ts-expect-error One level is missing.
grids.on('read', () => ({ data: { cells: [true] } }));
