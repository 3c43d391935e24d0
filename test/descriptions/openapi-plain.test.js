import { validate } from '@readme/openapi-parser';
import { expect, test } from 'vitest';
import { describeDesign } from '../../descriptions/formats.js';
import { withFormats } from '../../representors/formats.js';
import { descriptionOf, useServices } from './described.js';

const services = useServices();
const operationsOf = ({ paths }) => Object.values(paths).flatMap((path) => Object.values(path));
const plain = async (design, formats = withFormats()) =>
  JSON.parse(await describeDesign(design, 'openapi-plain', { formats }));

test.each(['demo', 'awkward', 'invoices', 'orders'])('that of the %s is valid, and has JSON alone', async (name) => {
  const document = await descriptionOf(services[name], 'openapi-plain');
  const verdict = await validate(structuredClone(document), { resolve: { external: false } });
  expect(verdict).toMatchObject({ valid: true, warnings: [] });
  const idsOf = (one) => operationsOf(one).map(({ operationId }) => operationId);
  expect(idsOf(document)).toEqual(idsOf(await descriptionOf(services[name], 'openapi')));
  for (const { responses, requestBody } of operationsOf(document)) {
    for (const { content } of Object.values(responses).filter((response) => response.content))
      expect(Object.keys(content).join()).toMatch(/^(?:application\/(?:problem\+)?json|\*\/\*)$/);
    const types = Object.keys(requestBody?.content ?? {}).filter((type) => type !== 'application/json');
    expect(types).toEqual(/"binary"/.test(JSON.stringify(requestBody)) ? ['multipart/form-data'] : []);
  }
});

test.each([
  ['wstl', [true, false, false]],
  ['jsonapi', [true, true, true]],
  ['json', [false, false, false]],
])('where %s is the default, _format is required of a read, a removal and a file: %j', async (name, expected) => {
  const transitions = [
    { name: 'read', href: '/a' },
    { name: 'remove', href: '/a', action: 'remove' },
    { name: 'file', href: '/b', returns: 'file' },
  ];
  const formats = withFormats().toSorted((a, b) => (b.name === name) - (a.name === name));
  const document = await plain({ transitions }, formats);
  const found = operationsOf(document).map(
    ({ parameters }) => document.components.parameters[parameters[0].$ref.split('/').at(-1)],
  );
  expect(found.map(({ required = false }) => required)).toEqual(expected);
  expect(found[0]).toMatchObject({ name: '_format', schema: { enum: ['json'] } });
});

test('an id has the type of its list, of its field, of another use of its list, or of its example', async () => {
  const select = (name, related, more) => ({
    name,
    type: 'select',
    suggest: { related, value: 'id', text: 'id' },
    ...more,
  });
  const inputs = [
    select('byRows', 'codes'),
    select('byOther', 'people'),
    select('byField', 'people'),
    select('byExample', 'more', { example: 7 }),
    select('unknown', 'rest'),
    { name: 'key', type: 'hidden' },
    { name: 'scan', type: 'file' },
  ];
  const { paths } = await plain({
    transitions: [{ name: 'add', href: '/', action: 'append', kind: 'row', inputs }],
    kinds: { row: { fields: ['byField', 'key'].map((name) => ({ name, type: 'integer' })) } },
    related: { codes: [{ id: 'a' }, { id: '7' }] },
  });
  const { properties } = paths['/'].post.requestBody.content['multipart/form-data'].schema;
  expect(Object.fromEntries(Object.entries(properties).map(([name, { type }]) => [name, type]))).toEqual({
    byRows: 'string',
    byOther: 'integer',
    byField: 'integer',
    byExample: 'integer',
    unknown: ['string', 'number', 'boolean'],
    key: 'integer',
    // A generator would make a file a string, which a Blob is not.
    scan: undefined,
  });
});

test("a service tells the type of its own list's ids", async () => {
  const { paths } = await descriptionOf(services.orders, 'openapi-plain');
  const { parcels } = paths['/orders'].post.requestBody.content['application/json'].schema.properties;
  expect(parcels.items.properties.contents.items.properties.partId.type).toBe('integer');
});
