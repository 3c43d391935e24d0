// RestDoc 1.
import type { Header } from '../../model.js';
import { defined, isRow } from '../../row.js';
import type { Api, Parameter } from '../api.js';
import { camelCase } from '../names.js';
import { child, type Node, textAt } from '../source/node.js';
import { type Content, readAnswer, readBody } from './content.js';
import { checkCount, type Draft, IMPLIED_HEADER, type Reading, settled } from './reading.js';

const METHOD_KEYS = ['description', 'statusCodes', 'accepts', 'headers', 'response'];

function schemaAt(root: Node, use: Node, { notes, target }: Reading): Node | undefined {
  if (use.value === undefined) return undefined;
  const entry = child(root, 'schemas', String(use.value));
  if (entry.value === undefined) return notes.lost(use, `The schema "${use.value}" is not among "schemas".`);
  if (textAt(entry, 'url') !== undefined) return target(child(entry, 'url'));
  const schema = child(entry, 'schema');
  return { ...schema, root: schema };
}

/** Only the schema of a JSON or a form body can be JSON Schema. */
function contentsOf(root: Node, list: Node, reading: Reading): Content[] {
  return reading.notes.entries(list).flatMap((at) => {
    const type = textAt(at, 'type');
    if (type === undefined) return reading.notes.fault(at, 'A media type needs a "type".') ?? [];
    const isRead = /json|form/i.test(type);
    reading.notes.unread(at, isRead ? ['type', 'schema'] : ['type'], ['schema']);
    return { at, type, schema: isRead ? schemaAt(root, child(at, 'schema'), reading) : undefined };
  });
}

/** A value has to match any one of them. Where each is a plain text, they are its options. */
function rulesOf(param: Node, { notes }: Reading): object {
  const entries = notes.entries(child(param, 'validations'));
  const patterns = entries.flatMap((at) => {
    const pattern = textAt(at, 'type') === 'match' ? textAt(at, 'pattern') : undefined;
    return pattern ?? notes.lost(at, 'Only a "match" with a pattern is read, so this parameter is not checked.') ?? [];
  });
  if (patterns.length === 0 || patterns.length < entries.length) return {};
  const isLiteral = (pattern: string): boolean => /^\^(?:[^\\^$.*+?()[\]{}|]|\\\W)+\$$/.test(pattern);
  if (patterns.every(isLiteral)) return { enum: patterns.map((one) => one.slice(1, -1).replace(/\\(.)/g, '$1')) };
  return { pattern: patterns.join('|') };
}

function variableOf(resource: Node, spec: string, place: 'path' | 'query', reading: Reading): Parameter {
  const spelt = spec.replace(/\*$|:\d+$/, '');
  const name = new URLSearchParams(`_=${spelt}`).get('_') ?? spelt;
  const declared = child(resource, 'params', spelt);
  reading.notes.unread(declared, ['description', 'validations']);
  const text = { type: 'string', ...rulesOf(declared, reading) };
  const schema = { ...declared, value: spec.endsWith('*') ? { type: 'array', items: text } : text };
  const derived = reading.derive(name, schema, place === 'path', { description: textAt(declared, 'description') });
  // A URL spells a number and its digits alike.
  return { ...derived, in: place, explode: spec.endsWith('*'), isLoose: derived.input.type !== 'select' };
}

/** A URI template as a server, a path with one variable in each pair of braces, and parameters. */
function addressOf(
  resource: Node,
  uri: string,
  reading: Reading,
): Pick<Draft, 'server' | 'path' | 'query' | 'parameters'> {
  const [, server, path = '', rest = ''] = /^(https?:\/\/[^/?{]+)?((?:[^{?#]|\{[^?&#])*)(.*)$/is.exec(uri) ?? [];
  const parameters: Parameter[] = [];
  const add = (specs: string, place: 'path' | 'query'): Parameter[] => {
    const added = specs.split(',').map((spec) => variableOf(resource, spec, place, reading));
    parameters.push(...added);
    return added;
  };
  const single = path.replace(/\{([+./;]?)([^{}]*)\}/g, (_, operator: string, specs: string) =>
    add(specs, 'path')
      .map(({ input }) => `{${operator}${input.name}}`)
      .join(operator === '' || operator === '+' ? ',' : ''),
  );
  const fixed = rest
    .replace(/\{[?&]([^{}]*)\}/g, (_, specs: string) => add(specs, 'query') && '')
    .replace(/([^?&=]+)=\{([^{}]*)\}/g, (_, name: string, spec: string) => {
      const parameter = variableOf(resource, spec, 'query', reading);
      parameters.push({ ...parameter, input: { ...parameter.input, name } });
      return '';
    });
  const pairs = fixed.split(/[?&]/).filter((pair) => pair !== '' && !/[{#]/.test(pair));
  if (/[{#]/.test(fixed)) reading.notes.lost(child(resource, 'path'), 'A part of this query cannot be read.');
  return { server, path: single, query: pairs.join('&') || undefined, parameters };
}

function headersAt(node: Node, { notes }: Reading): (Header & { readonly at: Node })[] {
  return notes.members(node).map(([name, at]) => {
    const required = textAt(at, 'required') === 'true' || undefined;
    return defined({ at, name, description: textAt(at, 'description'), required });
  });
}

function responseHeadersAt(node: Node, reading: Reading): Header[] | undefined {
  const headers = headersAt(node, reading).map(({ at: _, ...header }) => header);
  return headers.length > 0 ? headers : undefined;
}

function operationsOf(root: Node, resource: Node, reading: Reading): Draft[] {
  const { notes } = reading;
  const [id, uri] = [textAt(resource, 'id')?.trim(), textAt(resource, 'path')];
  if (uri === undefined) return notes.fault(resource, 'A resource needs a "path".') ?? [];
  notes.unread(resource, ['id', 'description', 'path', 'params', 'methods']);
  const address = addressOf(resource, uri, reading);
  const methods = notes.members(child(resource, 'methods'));
  const hasRead = methods.some(([key]) => /^get$/i.test(key));
  return methods.flatMap(([key, at]): Draft[] => {
    const method = key.toUpperCase();
    if (!/^[A-Z-]+$/.test(method) || !isRow(at.value))
      return notes.fault(at, 'A method is an object under a name such as "GET".') ?? [];
    notes.unread(at, METHOD_KEYS, ['examples']);
    const given = [child(root, 'headers', 'request'), child(at, 'headers')].flatMap((one) => headersAt(one, reading));
    const headers = [...new Map(given.map((header) => [header.name.toLowerCase(), header])).values()];
    const isSilent = child(at, 'accepts').value === undefined && ['POST', 'PUT', 'PATCH'].includes(method);
    const accepted = isSilent
      ? [{ at, type: '*/*', schema: undefined }]
      : contentsOf(root, child(at, 'accepts'), reading);
    const { body, parameters: fields } = readBody(accepted, false, reading);
    const codes = notes.members(child(at, 'statusCodes')).filter(([status]) => /^[1-5]\d\d$/.test(status));
    const draft: Draft = {
      ...address,
      at,
      method,
      // An id with a capital is a noun, such as "Message". Any other may be a verb that suits one method alone.
      name: id?.match(/^\p{Lu}/u) ? camelCase(`${key.toLowerCase()} ${id}`) : undefined,
      description: textAt(at, 'description') ?? textAt(resource, 'description'),
      authentication: headers.some(({ name, required }) => required && /^authorization$/i.test(name)) || undefined,
      statuses: Object.fromEntries(codes.map(([status, meaning]) => [status, textAt(meaning) ?? ''])),
      responseHeaders: responseHeadersAt(child(at, 'response', 'headers'), reading),
      body,
      parameters: [
        ...address.parameters.map((one) => ({ ...one, isShared: one.in === 'query' && hasRead && method !== 'GET' })),
        ...fields,
        ...headers
          .filter(({ name }) => !IMPLIED_HEADER.test(name))
          .map(({ at: place, ...input }): Parameter => ({ at: place, input, in: 'header' })),
      ],
    };
    return [{ ...draft, ...readAnswer(contentsOf(root, child(at, 'response', 'types'), reading), draft, reading) }];
  });
}

export function readRestDoc(root: Node, reading: Reading): Api {
  const { notes, kinds } = reading;
  notes.unread(root, ['schemas', 'headers', 'resources']);
  const drafts: Draft[] = [];
  for (const resource of notes.entries(child(root, 'resources'))) {
    for (const draft of operationsOf(root, resource, reading)) drafts.push(draft);
    checkCount(drafts, resource);
  }
  const operations = settled(drafts, notes);
  const own = operations.find(({ server }) => server !== undefined);
  return defined({
    server: own?.server === undefined ? undefined : { url: own.server, at: own.at },
    responseHeaders: responseHeadersAt(child(root, 'headers', 'response'), reading),
    operations,
    kinds: kinds.all(),
  });
}
