import Ajv from 'ajv/dist/2020.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileTemplate } from '../../transitions/template.js';
import { descriptionOf, SIGNED_IN, send, useServices } from './described.js';

const services = useServices();
const options = async (url) => (await send(url, { method: 'OPTIONS' })).json();
const idsAt = async (url) => (await options(url)).resources.map(({ id }) => id);

describe.each(['demo', 'awkward'])('RestDoc of the %s service', (service) => {
  let [document, resources] = [];
  beforeAll(async () => {
    document = await descriptionOf(services[service], 'restdoc');
    resources = document.resources;
  });

  test('3.1: the resource set is required', () => {
    expect(resources.length).toBeGreaterThan(3);
  });

  test('2.1: a resource MUST have a unique id', () => {
    expect(new Set(resources.map(({ id }) => id).filter(Boolean)).size).toBe(resources.length);
  });

  test('2.1: the path MUST be part of the resource, as a URI template', () => {
    const mount = new URL(services[service]).pathname;
    for (const { path } of resources) expect(compileTemplate(path).source.startsWith(mount)).toBe(true);
  });

  test('2.1: the path MUST be unique', () => {
    const routes = resources.map(({ path }) => path.replace(/\/?\{\?.*/, '').replace(/\{.*?\}/g, '{}'));
    expect(new Set(routes).size).toBe(resources.length);
  });

  test('2.1: a path with variables MUST have a definition for each', () => {
    for (const { path, params } of resources) {
      const { pathVariables, queryVariables } = compileTemplate(path);
      expect(Object.keys(params).sort()).toEqual([...pathVariables, ...queryVariables].sort());
    }
  });

  test('2.1: a resource MUST have one definition for each available method', async () => {
    for (const { methods } of resources) {
      const url = new URL(Object.values(methods)[0].examples[0].path, services[service]);
      const allow = (await send(url, { method: 'OPTIONS' })).headers.get('allow').split(', ');
      expect(Object.keys(methods).sort()).toEqual(allow.filter((one) => one !== 'HEAD' && one !== 'OPTIONS').sort());
    }
  });

  test('2.1 to 2.5: everything that SHOULD have a description, statuses, types and headers has them', () => {
    const methods = resources.flatMap((resource) => Object.values(resource.methods));
    const parameters = resources.flatMap((resource) => Object.values(resource.params));
    const headers = methods.flatMap((method) => Object.values({ ...method.headers, ...method.response.headers }));
    for (const part of [...resources, ...methods, ...parameters, ...headers]) expect(part.description).toMatch(/\S/);
    for (const method of methods) {
      expect(method).toMatchObject({ statusCodes: { 500: expect.any(String) }, accepts: expect.any(Array) });
      for (const { path } of method.examples) expect(path).not.toMatch(/[{}]/);
    }
  });

  test('2.8: every schema that a media type names is in the schema set', () => {
    const methods = resources.flatMap((resource) => Object.values(resource.methods));
    const named = methods.flatMap(({ accepts, response }) =>
      [...accepts, ...response.types].flatMap((t) => t.schema ?? []),
    );
    expect([...new Set(named)].sort()).toEqual(Object.keys(document.schemas).sort());
    const ajv = new Ajv({ validateFormats: false, allowUnionTypes: true });
    for (const { type, schema } of Object.values(document.schemas)) {
      expect(type).toBe('inline');
      ajv.compile(schema);
    }
  });

  test('6.1: implementations MUST NOT have to rely on additional fields, so there are none', () => {
    const keysOf = (parts) => [...new Set(parts.flatMap(Object.keys))].sort();
    expect(keysOf([document])).toEqual(['headers', 'resources', 'schemas']);
    expect(keysOf(resources)).toEqual(['description', 'id', 'methods', 'params', 'path']);
    const methods = resources.flatMap((resource) => Object.values(resource.methods));
    expect(keysOf(methods)).toEqual(['accepts', 'description', 'examples', 'headers', 'response', 'statusCodes']);
  });

  test('3.2: OPTIONS on the root gives the whole document', async () => {
    expect(await options(`${services[service]}/`)).toEqual(document);
  });
});

test('3.2: OPTIONS MUST return all resources whose paths begin with the one asked for', async () => {
  const below = ['readTask', 'assignTask', 'completeTask', 'reopenTask', 'listNotes', 'readNote'];
  expect(await idsAt(`${services.demo}/tasks`)).toEqual([
    'listTasks',
    ...below.slice(1, 4),
    'readTask',
    ...below.slice(4),
  ]);
  expect(await idsAt(`${services.demo}/tasks/7`)).toEqual(below);
  expect(await idsAt(`${services.demo}/tasks/7/no`)).toEqual(['listNotes', 'readNote']);
  expect(await idsAt(`${services.demo}/us`)).toEqual(['listUsers', 'readUser']);
  expect(await idsAt(`${services.awkward}/files`)).toEqual(['upload']);
  expect(await idsAt(`${services.awkward}/files/a/b/c`)).toEqual(['upload']);
});

test('3.2: OPTIONS with an unexpanded path MUST return that resource', async () => {
  for (const url of [services.demo, services.awkward]) {
    for (const { id, path } of (await descriptionOf(url, 'restdoc')).resources) {
      for (const spelt of [encodeURI(path), encodeURI(path).replace('?', '%3F')])
        expect((await idsAt(new URL(spelt, url)))[0], spelt).toBe(id);
    }
  }
});

test('2.3: a value is valid if it matches any one validation', async () => {
  const { params } = (await options(`${services.awkward}/things`)).resources[0];
  const isValid = (name, value) =>
    params[name].validations.some(({ type, pattern }) => type === 'match' && new RegExp(pattern).test(value));
  expect(['name', 'a.b|c', '*', 'c', 'axb|c'].map((value) => isValid('sort%2Dby', value))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(['a&b!', 'a b'].map((value) => isValid('tag', value))).toEqual([true, false]);
});

test('2.4: an example can be sent as it stands', async () => {
  const task = (await options(`${services.demo}/tasks`)).resources[0].methods.POST.examples[0];
  const added = await send(services.demo + task.path, {
    ...task,
    method: 'POST',
    headers: { ...task.headers, ...SIGNED_IN },
  });
  expect(added.status).toBe(201);

  const file = (await options(`${services.awkward}/files`)).resources[0].methods.PUT.examples[0];
  const headers = { ...file.headers, Authorization: 'Bearer open sesame' };
  expect((await send(new URL(file.path, services.awkward), { ...file, method: 'PUT', headers })).status).toBe(200);
  expect(await services.seen.upload[0].file.text()).toBe('Example');
});
