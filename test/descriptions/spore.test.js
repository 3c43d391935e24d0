import { promisify } from 'node:util';
import spore from 'spore';
import { expect, test } from 'vitest';
import { descriptionOf, PASSWORD, useServices } from './described.js';

const services = useServices();

async function clientOf(url, ...middlewares) {
  const { json, status } = spore.middlewares;
  const client = spore.createClient(json(), status(), ...middlewares, await descriptionOf(url, 'spore'));
  return async (name, ...values) => promisify(client[name])(...values);
}

test('the spore client lists, adds, changes and removes tasks from the description alone', async () => {
  const call = await clientOf(services.demo, spore.middlewares.basic('ann', PASSWORD));
  expect((await call('listTasks', { _limit: 2 })).body).toHaveLength(2);

  const { status, body: task } = await call('addTask', JSON.stringify({ title: 'From SPORE' }));
  expect([status, task.title]).toEqual([201, 'From SPORE']);
  expect((await call('searchTasks', { q: 'spore' })).body).toEqual([task]);
  expect((await call('editTask', { id: task.id }, '{"title":"Changed"}')).body.title).toBe('Changed');
  await call('removeTask', { id: task.id });
  await expect(call('readTask', { id: task.id })).rejects.toThrow('404 is not an expected_status');
  await expect(call('readTask', {})).rejects.toBe('id param is required');
});

test('a header that has to be sent is a parameter, and a fixed query stays', async () => {
  const call = await clientOf(services.awkward);
  await call('edit', { key: 1, if_match: '*', x_reason: 'test' }, '{"size":2}');
  await call('list2', {});
  await call('constructor', { n: 3 });
  expect(services.seen).toMatchObject({ edit: [{ key: '1', size: 2 }], empty: [{ n: '3' }] });
  expect(services.seen.list.at(-1)).toEqual({ 'sort-by': 'name' });
});

test("SPORE's own rules hold", async () => {
  const { name, version, methods } = await descriptionOf(services.awkward, 'spore');
  expect([name, version]).toEqual([expect.any(String), expect.any(String)]);
  for (const { method, path, required_params, optional_params } of Object.values(methods)) {
    expect(method).toMatch(/^[A-Z]+$/);
    expect(optional_params.filter((one) => required_params.includes(one))).toEqual([]);
    for (const [, placeholder] of path.matchAll(/:(\w+)/g)) expect(required_params).toContain(placeholder);
  }
  expect(methods.help).toMatchObject({ base_url: 'https://example.com', path: '/help' });
  expect(methods.upload).toMatchObject({
    authentication: true,
    'form-data': { file: ':file', caption: ':caption' },
    required_params: ['path', 'file'],
    optional_params: ['caption'],
  });
  expect([methods.upload.required_payload, methods.add.required_payload]).toEqual([undefined, true]);
});

test('lines travel in the payload or, with a file, as the fields of the first', async () => {
  const call = await clientOf(services.invoices);
  const { body } = await call('addInvoice', JSON.stringify({ customer: 'Ann', lines: [{ trackId: 2, price: 1.5 }] }));
  expect(body.lines).toMatchObject([{ trackId: 2, price: '1.50' }]);
  const { scan, addOrder } = (await descriptionOf(services.orders, 'spore')).methods;
  expect(Object.keys(scan['form-data'])).toEqual(['scans.0.page', 'scans.0.marks.0.text']);
  expect(addOrder.documentation).toContain('parcels.0.contents.0.yen: Yen. An exact decimal');
});
