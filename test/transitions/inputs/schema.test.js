import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import supertest from 'supertest';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { z } from 'zod';
import { readWstl } from '../../../transitions/wstl/read.js';
import { codesOf, echoService } from '../../support/echo.js';

const isEven = (number) => number % 2 === 0;
const valibot = v.object({
  code: v.pipe(
    v.string(),
    v.maxLength(3),
    v.transform((text) => text.toUpperCase()),
  ),
  email: v.optional(v.pipe(v.string(), v.email())),
  size: v.picklist(['s', 'l']),
  note: v.nullable(v.string()),
  lines: v.pipe(
    v.array(
      v.object({
        trackId: v.number(),
        quantity: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.check(isEven)), 2),
      }),
    ),
    v.minLength(1),
  ),
});
const SCHEMAS = {
  Zod: z.object({
    code: z
      .string()
      .max(3)
      .transform((text) => text.toUpperCase()),
    email: z.email().optional(),
    size: z.enum(['s', 'l']),
    note: z.string().nullable(),
    lines: z.array(z.object({ trackId: z.number(), quantity: z.int().positive().refine(isEven).default(2) })).min(1),
  }),
  ArkType: type({
    code: type('string <= 3').pipe((text) => text.toUpperCase()),
    'email?': 'string.email',
    size: "'s' | 'l'",
    note: 'string | null',
    lines: type({ trackId: 'number', quantity: type('number.integer > 0').narrow(isEven).default(2) })
      .array()
      .atLeastLength(1),
  }),
  Valibot: valibot,
  'Valibot with its converter': toStandardJsonSchema(valibot),
};
const inputsOf = async (request) => readWstl((await request.get('/things?_form=send')).body).actions[0].inputs;

describe.each(Object.entries(SCHEMAS))('%s', (_, schema) => {
  const inputs = [
    { name: 'code', prompt: 'Order code' },
    { name: 'lines', inputs: [{ name: 'trackId', suggest: [7] }] },
  ];
  const start = () => echoService({ schema, inputs });

  test('gives the inputs, to which the table adds', async () => {
    const { lines, ...others } = Object.fromEntries(
      (await inputsOf(start().request)).map(({ name, ...input }) => [name, input]),
    );
    expect(others).toEqual({
      code: { prompt: 'Order code', required: true, maxLength: 3 },
      email: { type: 'email' },
      size: { type: 'select', required: true, suggest: expect.arrayContaining([{ value: 's', text: 's' }]) },
      note: {},
    });
    expect(lines).toMatchObject({ multiple: true, minItems: 1 });
    expect(lines.inputs).toEqual([
      { name: 'trackId', type: 'select', required: true, suggest: [{ value: 7, text: '7' }] },
      { name: 'quantity', type: 'integer', min: 1, value: 2 },
    ]);
  });

  test("a form's text is converted, and the handler gets the schema's output", async () => {
    const { request, seen } = start();
    await request
      .post('/things')
      .type('form')
      .send('code=ab&email=&size=s&note=&lines.3.trackId=7&lines.3.quantity=4&lines.4.quantity=2')
      .expect(200);
    await request
      .post('/things')
      .send({ code: 'ab', size: 's', note: null, lines: [{ trackId: 7, quantity: 4 }] })
      .expect(200);
    expect(seen).toEqual(Array(2).fill({ code: 'AB', size: 's', note: null, lines: [{ trackId: 7, quantity: 4 }] }));
  });

  test('its issues are errors on their fields, beside those of converting', async () => {
    const body =
      'code=abcd&email=x&lines.0.quantity=2&lines.5.trackId=7&lines.5.quantity=3&lines.6.trackId=7&lines.6.quantity=x';
    const { request } = start();
    expect(codesOf(await request.post('/things').type('form').send(body))).toEqual({
      code: 'schema',
      email: 'schema',
      size: 'required',
      'lines.5.quantity': 'schema',
      'lines.6.quantity': 'integer',
    });
    await request
      .post('/things')
      .accept('html')
      .type('form')
      .send(body)
      .expect(422, /href="#send--lines-5-quantity">Lines \(2\): Quantity: /);
  });
});

const Tree = z.object({
  get children() {
    return z.array(Tree);
  },
});

test.each([
  [z.object({ due: z.date() }), 'property "due": JSON has no such type'],
  [z.object({ a: z.object({ n: z.bigint() }) }), 'property "a.n": JSON has no such type'],
  [type({ due: 'Date' }), 'property "due": JSON has no such type'],
  [v.object({ due: v.date() }), 'property "due": JSON has no such type'],
  [z.object({ a: z.union([z.string(), z.number()]) }), 'property "a": it is one of several types'],
  [z.object({ a: z.record(z.string(), z.string()) }), 'property "a": its keys are not all known'],
  [z.object({ a: z.tuple([z.string()]) }), 'property "a": it is a tuple'],
  [z.object({ a: z.array(z.array(z.string())) }), 'property "a": it is a tuple or a list of lists'],
  [z.object({ 'a.b': z.string() }), 'property "a.b": its name has a dot'],
  [Tree, 'property "children": it contains itself'],
  [z.string(), 'it must be of one object'],
  [{ type: 'object' }, 'it is no Standard Schema'],
])('what a form cannot express stops the start (%#)', (schema, fault) => {
  expect(() => echoService({ schema })).toThrow(`Transition "send": schema: ${fault}`);
});

test('an input that the schema lacks stops the start, and one with a type lets a date in', async () => {
  const schema = z.object({ due: z.coerce.date() });
  expect(() => echoService({ schema, inputs: [{ name: 'deu' }] })).toThrow(
    'so it would be dropped. Did you mean "due"?',
  );
  const { request, seen } = echoService({ schema, inputs: [{ name: 'due', type: 'date' }] });
  await request.post('/things').type('form').send('due=2027-03-04');
  expect(seen).toEqual([{ due: new Date('2027-03-04') }]);
});

test('a form is never stricter than its schema, and shows no default that a function makes', async () => {
  const fields = {
    whole: z.string().regex(/^a$/),
    part: z.string().regex(/a/),
    anyCase: z.string().regex(/^a$/i),
    id: z.string().default(() => crypto.randomUUID()),
  };
  const inputs = await inputsOf(echoService({ schema: z.object(fields) }).request);
  expect(inputs.map(({ pattern, value }) => pattern ?? value)).toEqual([
    'a',
    '[\\s\\S]*(?:a)[\\s\\S]*',
    undefined,
    undefined,
  ]);
  const [flagged] = await inputsOf(
    echoService({ schema: v.object({ a: v.pipe(v.string(), v.regex(/^a$/i)) }) }).request,
  );
  expect(flagged.pattern).toBeUndefined();
});

test('an async refinement of the whole has its own words, and a patch does not reset what it leaves out', async () => {
  const schema = z
    .object({ title: z.string(), size: z.int().default(1), note: z.string().optional() })
    .refine(async ({ title }) => title !== 'taken', 'That is taken.');
  const { request, seen } = echoService({ action: 'diff', schema }, { row: { title: 'Milk', size: 5, note: 'cold' } });
  expect((await request.patch('/things').send({ title: 'taken' })).body.errors).toEqual([
    { name: '', code: 'schema', detail: 'That is taken.' },
  ]);
  await request.patch('/things').send({}).expect(200);
  expect(seen).toEqual([{ title: 'Milk', size: 5 }]);
});

test('a read takes a schema too, with nested objects and beside a search form on its path', async () => {
  const schema = z.object({ price: z.object({ from: z.number() }).optional(), tags: z.array(z.string()) });
  const service = createService({
    transitions: [
      { name: 'list', href: '/', schema },
      { name: 'find', href: '/', inputs: [{ name: 'q' }] },
    ],
  }).on('list', ({ input }) => ({ data: input }));
  await supertest(service.handler())
    .get('/?price[from]=2&q=a')
    .accept('json')
    .expect({ q: 'a', price: { from: 2 }, tags: [] });
});

test('a patch does not transform again what it leaves out, nor take a hash for the password', async () => {
  const cents = z.number().transform((euros) => euros * 100);
  const schema = z.object({
    price: cents,
    tags: z.string().transform((text) => text.split(',')),
    post: z.object({ cost: cents, days: z.int() }),
  });
  const row = { price: 500, tags: ['a', 'b'], post: { cost: 200, days: 1 }, secret: '$2b$hash' };
  const { request, seen } = echoService({ action: 'diff', schema }, { row });
  await request.patch('/things').send({ post: { days: 3 } });
  await request.patch('/things').send({ price: 6 });
  expect(seen).toEqual([
    { price: 500, tags: ['a', 'b'], post: { cost: 200, days: 3 } },
    { price: 600, tags: ['a', 'b'], post: { cost: 200, days: 1 } },
  ]);
  const inputs = [{ name: 'secret', type: 'password' }];
  for (const secret of [v.string(), v.pipe(v.string(), v.regex(/^\w+$/))]) {
    const signIn = echoService({ action: 'diff', schema: v.object({ secret }), inputs }, { row });
    expect((await signIn.request.patch('/things').send({}).expect(422)).text).not.toContain('hash');
  }
});

test.each([
  [z.int(), { type: 'hidden' }, 'a=4', 4],
  [z.int().optional(), { type: 'hidden' }, 'a=', undefined],
  [z.number(), { type: 'decimal', scale: 2 }, 'a=1.5', 1.5],
  [z.array(z.string()), { suggest: [1, 2] }, 'a=2', ['2']],
  [z.iso.datetime({ precision: 0 }), {}, 'a=2027-03-04T09:30:00Z', '2027-03-04T09:30:00Z'],
  [z.iso.datetime(), {}, 'a=2027-03-04T09:30', '2027-03-04T09:30:00.000Z'],
  [v.pipe(v.string(), v.isoDateTime()), {}, 'a=2027-03-04T09:30', '2027-03-04T09:30'],
  [z.email().or(z.literal('')), {}, 'a=', ''],
  [z.union([z.ipv4(), z.ipv6()]), {}, 'a=::1', '::1'],
])('the schema gets a value as it takes it (%#)', async (a, input, body, value) => {
  const schema = ('_zod' in a ? z : v).object({ a });
  const { request, seen } = echoService({ schema, inputs: [{ name: 'a', ...input }] });
  await request.post('/things').type('form').send(body);
  expect(seen).toEqual([{ a: value }]);
});

test('a null that a program sends reaches a nullable property, past its default', async () => {
  const schema = z.object({ a: z.number().nullable().default(5), b: z.string().nullish(), c: z.number().default(1) });
  const { request, seen } = echoService({ action: 'replace', schema });
  await request.put('/things').send({ a: null, b: null, c: null }).expect(200);
  expect(seen).toEqual([{ a: null, b: null, c: 1 }]);
});
