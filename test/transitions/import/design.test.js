import fc from 'fast-check';
import { expect, test } from 'vitest';
import { designOf } from '../../../transitions/import/design.js';
import { importApi, languageOf } from '../../../transitions/import/index.js';
import { DescriptionError, summarised } from '../../../transitions/import/source/notes.js';
import { parseText } from '../../../transitions/syntax/parse-text.js';
import { startFaults } from '../../../transitions/wstl/lint/servable.js';

async function read(value) {
  const { api, notes } = await importApi(languageOf(value), { value });
  const design = designOf(api, notes);
  expect(startFaults(design)).toEqual([]);
  return { ...design, warnings: summarised(notes.all()) };
}

const TEXT = { type: 'string' };
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, required) => ({ type: 'object', properties, required });
const json = (schema) => ({ content: { 'application/json': { schema } } });
const posting = (schema, schemas) => ({
  openapi: '3.1.0',
  paths: { '/a': { post: { requestBody: json(schema) } } },
  components: { schemas },
});
const inputsOf = async (...given) => (await read(posting(...given))).transitions[0].inputs;

test.each([
  [
    { type: 'integer', minimum: 0, exclusiveMinimum: true, exclusiveMaximum: 9 },
    { type: 'integer', min: 1, max: 8 },
  ],
  [
    { allOf: [TEXT, { maxLength: 3 }], example: 12 },
    { maxLength: 3, example: '12' },
  ],
  [{ oneOf: [{ const: 1 }, { const: 2 }, { type: 'null' }] }, { type: 'select', suggest: [1, 2] }],
  [
    { type: 'integer', minimum: '-2', maximum: 'n/a' },
    { type: 'integer', min: -2 },
  ],
  [{ anyOf: [TEXT, { enum: ['a'] }] }, {}],
  [{ ...TEXT, format: 'password' }, { type: 'password' }],
  [
    { items: { type: 'boolean' }, maxItems: 2 },
    { type: 'boolean', multiple: true, maxItems: 2 },
  ],
  [
    { enum: ['a'], default: 'b' },
    { type: 'select', suggest: ['a'] },
  ],
  [{ ...TEXT, pattern: '^(a+)+$', example: `${'a'.repeat(60)}!` }, { pattern: '(a+)+' }],
])('the schema %j is an input', async (v, input) => {
  expect(await inputsOf(object({ v }))).toEqual([{ name: 'v', ...input }]);
});

test.each(['Pet', 'Cat'])('a base that lists its variants, entered by %s, has their properties', async (name) => {
  const inputs = await inputsOf(ref(name), {
    Pet: { ...object({ name: TEXT }, ['name']), oneOf: [ref('Cat'), ref('Dog')] },
    Cat: { allOf: [ref('Pet'), object({ lives: TEXT })] },
    Dog: { allOf: [ref('Pet'), object({ bark: TEXT }, ['bark'])] },
  });
  expect(inputs.map((input) => input.name + (input.required ? '!' : '')).sort()).toEqual(['bark', 'lives', 'name!']);
});

test('answers give kinds, which may hold each other', async () => {
  const { transitions, kinds } = await read({
    openapi: '3.0.3',
    paths: { '/people': { get: { responses: { 200: json({ type: 'array', items: ref('Person') }) } } } },
    components: {
      schemas: {
        Person: object(
          {
            name: TEXT,
            born: { ...TEXT, format: 'date', nullable: true },
            boss: { allOf: [ref('Person')] },
            password: { ...TEXT, writeOnly: true },
          },
          ['name', 'born'],
        ),
      },
    },
  });
  expect(transitions).toMatchObject([{ name: 'getPeople', kind: 'person', returns: 'collection' }]);
  const fields = [
    { name: 'name', type: 'text', required: true },
    { name: 'born', type: 'date' },
    { name: 'boss', kind: 'person' },
  ];
  expect(kinds).toEqual({ person: { title: 'name', fields } });
});

const UNTIDY = `
openapi: 3.1.0
paths:
  /a:
    get: {}
    head: {}
    put:
      operationId: getA
      paramters: []
      requestBody: { content: { application/json: { schema: { type: array } } } }
    post:
      operationId: getA
      parameters:
        - { name: sid, in: cookie, schema: { type: string } }
        - { name: _x, in: query, schema: { type: string } }
        - { name: n, in: query, schema: { type: integer, multipleOf: 2 } }
        - { in: query }
        - $ref: '#/components/parameters/loop'
        - $ref: '#/components/parameters/none'
components:
  parameters:
    loop: { $ref: '#/components/parameters/loop' }
`;

test('what is malformed or left out is named, with its place', async () => {
  const { transitions, warnings } = await read(await parseText(UNTIDY));
  expect(transitions.map(({ name }) => name)).toEqual(['getA2', 'getA', 'getA3']);
  expect(warnings.map((line) => line.replace('#/paths/~1a/', '')).sort()).toEqual([
    'head: A design has no HEAD requests, so this is left out.',
    'post/parameters/0: "sid" is left out: a design has no cookies.',
    'post/parameters/1: "_x" is left out: names that start with "_" belong to the library.',
    'post/parameters/2/schema: The rule "multipleOf" is left out.',
    "post/parameters/2: A parameter in a write's query becomes an input of its body.",
    'post/parameters/3: A parameter needs a "name", and an "in" that is path, query, header or cookie.',
    'post/parameters/4: This reference leads back to itself.',
    'post/parameters/5/$ref: "#/components/parameters/none" leads to nothing.',
    'post: The name "getA" is taken or cannot be used, so this is "getA3".',
    'put/paramters: The key "paramters" is not read. Did you mean "parameters"?',
    'put/requestBody/content/application~1json: A body that is not an object becomes the input "payload".',
  ]);
});

const chain = (length, link) => ({
  ...Object.fromEntries(Array.from({ length }, (_, index) => [`S${index}`, link(ref(`S${index + 1}`))])),
  [`S${length}`]: object({ end: TEXT }),
});

test('references that multiply cost little, and those that go on meet a limit', async () => {
  expect(
    await inputsOf(
      ref('S0'),
      chain(60, (next) => ({ allOf: [next, { ...next }] })),
    ),
  ).toEqual([{ name: 'end' }]);
  const wide = (next) => object(Object.fromEntries(Array.from({ length: 9 }, (_, index) => [`p${index}`, next])));
  expect((await read(posting(ref('S0'), chain(60, wide)))).warnings.join()).toMatch(
    /more than 4 deep.*more than 200 values/,
  );
  await expect(
    read(
      posting(
        ref('S0'),
        chain(300, (next) => next),
      ),
    ),
  ).rejects.toThrow('more than 200 references');
  await expect(
    read(
      posting(
        ref('S0'),
        chain(300, (next) => ({ allOf: [next] })),
      ),
    ),
  ).rejects.toThrow('more than 200 levels');
  const tree = { a: { kind: 'literal' } };
  tree.a.children = tree;
  await expect(read(tree)).rejects.toThrow('more than 200 levels');
  const paths = Object.fromEntries(Array.from({ length: 10_001 }, (_, index) => [`/${index}`, { get: {} }]));
  await expect(read({ openapi: '3.1.0', paths })).rejects.toThrow('at most 10000 operations');
});

const WHOLE = [
  {
    openapi: '3.1.0',
    servers: [{ url: '/{v}', variables: { v: { default: 'a' } } }],
    security: [{ key: [] }],
    paths: {
      '/a/{id}': {
        parameters: [{ name: 'id', in: 'path', schema: { type: 'integer', minimum: 1 } }],
        put: { operationId: 'a', requestBody: json(ref('A')), responses: { 200: json(ref('A')) } },
      },
    },
    components: {
      securitySchemes: { key: { type: 'apiKey', in: 'query', name: 'k' } },
      schemas: {
        A: object({ a: { type: 'array', minItems: 1, items: ref('A') }, b: { ...TEXT, enum: ['x'], default: 'x' } }, [
          'a',
        ]),
      },
    },
  },
  {
    schemas: { s: { type: 'inline', schema: object({ a: { ...TEXT, required: true, pattern: 'a' } }) } },
    resources: [
      {
        id: 'A',
        path: '/a/{id}{?q}',
        params: { q: { validations: [{ type: 'match', pattern: '^a$' }] } },
        methods: { PUT: { accepts: [{ type: 'application/json', schema: 's' }], statusCodes: { 200: 'OK' } } },
      },
    ],
  },
  {
    a: {
      kind: 'literal',
      children: { id: { kind: 'variable', POST: { parameters: [{ b: { type: 'list' } }, 'b.0.c'] } } },
    },
  },
];

const pathsIn = (value) =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((path) => [key, ...path])])
    : [];

test('whatever stands anywhere, there is a sound design or a message with a place', async () => {
  const odd = [
    null,
    0,
    -1.5,
    true,
    '',
    '{',
    '/{a}{',
    '#',
    '__proto__',
    'a b',
    [],
    [null],
    [[]],
    {},
    { $ref: '#' },
    { a: null },
  ];
  const changes = fc
    .constantFrom(...WHOLE)
    .chain((whole) => fc.tuple(fc.constant(whole), fc.constantFrom(...pathsIn(whole))));
  const property = fc.asyncProperty(changes, fc.constantFrom(...odd), async ([whole, path], value) => {
    const changed = JSON.parse(JSON.stringify(whole));
    path.slice(0, -1).reduce((at, key) => at[key], changed)[path.at(-1)] = value;
    if (languageOf(changed) === undefined) return;
    await read(changed).catch((error) => {
      if (!(error instanceof DescriptionError)) throw error;
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
