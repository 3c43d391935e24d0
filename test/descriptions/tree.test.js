import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PROSE } from './awkward.js';
import { descriptionOf, useServices } from './described.js';

const services = useServices();

test('paths are a tree of literal and variable segments, with the methods at each', async () => {
  const tree = parse(await descriptionOf(services.demo, 'tree'));
  expect(tree['/']).toMatchObject({ kind: 'literal', GET: { desc: expect.stringMatching(/^Home\n/) } });
  expect(tree.tasks.POST.parameters[0]).toMatchObject({ title: { required: true } });
  expect(tree.tasks.GET.parameters).toContainEqual({
    status: expect.objectContaining({ type: 'enumeration', values: ['open', 'completed', 'archived'] }),
  });
  // {id} and {taskId} stand in the same place, so they are one segment.
  expect(Object.keys(tree.tasks.children)).toEqual(['id']);
  expect(tree.tasks.children.id).toMatchObject({
    kind: 'variable',
    type: 'numeric',
    DELETE: {},
    children: { notes: { kind: 'literal', children: { id: { kind: 'variable', GET: {} } } } },
  });
});

test.each(['1.1', '1.2'])('text stays text, and no segment hides another, in YAML %s', async (version) => {
  const { things, ...others } = parse(await descriptionOf(services.awkward, 'tree'), { version });
  expect(Object.keys(others)).toEqual(['files']);
  expect(things.GET.parameters[0].q.desc).toBe(PROSE);
  expect(things.GET.parameters[1]['sort-by'].values).toEqual(['name', 'a.b|c', 'no', '`', '*']);
  expect(things.children).toMatchObject({
    '{id}': { kind: 'variable' },
    id: { kind: 'literal', children: { 'a:b': { children: { 'v{n}.txt': { kind: 'variable', GET: {} } } } } },
  });
});

test('a variable has its declared type, and a group is followed by its inputs', async () => {
  const { scans, orders } = parse(await descriptionOf(services.orders, 'tree'));
  expect(scans.children.side).toMatchObject({ type: 'enumeration', values: ['front', 'back'] });
  expect(orders.children.number).toMatchObject({ type: 'numeric', desc: 'Number. From 1000.' });
  expect(Object.assign({}, ...orders.POST.parameters)).toMatchObject({
    address: { type: 'object', required: false },
    'address.city': { required: false, desc: 'City. Needed in each object of address.' },
    parcels: { type: 'list', required: true },
    'parcels.0.contents.0.yen': { type: 'numeric' },
  });
});
