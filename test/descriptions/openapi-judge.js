import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { withFormats } from '../../representors/formats.js';
import { descriptionOf, send } from './described.js';

export const MEDIA_TYPES = withFormats().flatMap(({ mediaTypes }) =>
  mediaTypes.filter((type) => /(json|yaml)$/.test(type)),
);

/** Holds values and answers against the schemas of a service's OpenAPI document. */
export async function judgeOf(url) {
  const document = await descriptionOf(url, 'openapi');
  const ajv = addFormats(
    new Ajv({ strictTypes: false, ownProperties: true, inlineRefs: false, code: { optimize: false } }),
  );
  ajv.addVocabulary(Object.keys(document)).addSchema(document, 'api');
  const compiled = new Map();
  const compile = (schema) => {
    const text = JSON.stringify(schema).replaceAll('"$ref":"#', '"$ref":"api#');
    if (!compiled.has(text)) compiled.set(text, ajv.compile(JSON.parse(text)));
    return compiled.get(text);
  };
  const faultsOf = (schema, value) => (compile(schema)(value) ? [] : compile(schema).errors);
  const operations = Object.values(document.paths).flatMap((path) => Object.values(path));
  const operation = (name) => operations.find(({ operationId }) => operationId === name);

  /** Sends a request, and expects its status, its media type and its body to be as described. */
  async function ask(name, status, method, path, headers, values) {
    const init = { method, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(values) };
    const response = await send(url + path, init);
    const [type, text] = [response.headers.get('content-type')?.replace('; charset=utf-8', ''), await response.text()];
    const label = `${name} ${status} ${type}`;
    expect(response.status, `${label}: ${text}`).toBe(status);
    const described = operation(name).responses[status];
    expect(described, label).toBeDefined();
    const { content } = described.$ref ? document.components.responses.Problem : described;
    if (text === '') return {};
    const [{ schema }, body] = [
      content[type],
      type.endsWith('yaml') ? parseYaml(text, { logLevel: 'error' }) : JSON.parse(text),
    ];
    expect(faultsOf(schema, body), label).toEqual([]);
    return { schema, type, body, location: response.headers.get('location')?.slice(url.length) };
  }
  return { document, operation, compile, faultsOf, ask };
}
