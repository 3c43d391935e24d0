import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { describe, expect, test } from 'vitest';
import { corpora, readCorpus } from '../support/corpora.js';
import { descriptionOf, useServices } from './described.js';

const services = useServices();
const flatten = ({ descriptor = [] }) => descriptor.flatMap((child) => [child, ...flatten(child)]);

describe.skipIf(!corpora)('the public ALPS schema', () => {
  test.each(['demo', 'awkward', 'invoices', 'orders'])('passes the %s service', async (service) => {
    const ajv = addFormats(new Ajv({ strict: false }));
    for (const file of ['alps', 'definitions', 'descriptor'])
      ajv.addSchema(JSON.parse(readCorpus('alps', 'spec', `${file}.json`)), `spec/${file}.json`);
    const validate = ajv.compile(JSON.parse(readCorpus('alps', 'alps.json')));
    const document = await descriptionOf(services[service], 'alps');
    expect(validate(document) || validate.errors).toBe(true);
    document.alps.descriptor[0].descriptor[0].type = 'other';
    expect(validate(document)).toBe(false);
  });
});

test.each(['demo', 'awkward', 'invoices', 'orders'])(
  'the ids of the %s service are unique, and every reference finds one',
  async (service) => {
    const all = flatten((await descriptionOf(services[service], 'alps')).alps);
    const ids = all.flatMap(({ id }) => id ?? []);
    expect(new Set(ids).size).toBe(ids.length);
    const references = all.flatMap(({ href, rt }) => href ?? rt ?? []);
    expect(references.length).toBeGreaterThan(3);
    for (const reference of references) expect(ids).toContain(reference.match(/^#([\w.~-]+)$/)[1]);
  },
);

test('a descriptor has one relation', async () => {
  const all = flatten((await descriptionOf(services.awkward, 'alps')).alps);
  expect(all.find(({ name }) => name === 'read/thing').rel).toBe('item');
});

test("a transition's type follows from its action", async () => {
  const all = flatten((await descriptionOf(services.demo, 'alps')).alps);
  const byId = Object.fromEntries(all.map((descriptor) => [descriptor.id, descriptor]));
  const types = ['listTasks', 'addTask', 'assignTask', 'editTask', 'removeTask'].map((id) => byId[id].type);
  expect(types).toEqual(['safe', 'unsafe', 'idempotent', 'unsafe', 'idempotent']);
  expect(byId.addTask.rt).toBe('#task');
  expect(byId['addTask.title']).toMatchObject({ name: 'title', type: 'semantic' });
});

test('a group has the descriptors of its inputs, and a nested field refers to its kind', async () => {
  const all = flatten((await descriptionOf(services.orders, 'alps')).alps);
  const byId = Object.fromEntries(all.map((descriptor) => [descriptor.id, descriptor]));
  expect(byId['addOrder.parcels.contents'].descriptor.map(({ name }) => name)).toEqual(['partId', 'yen']);
  expect(byId['addOrder.address'].doc.value).toBe('Give one of (optionally street, optionally box).');
  expect(byId['order.replaces'].descriptor).toEqual([{ href: '#order' }]);
});
