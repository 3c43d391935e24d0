// An API as a design that a service can start on. A design says less of HTTP than a description does.
import type { Design, Header, Input, Kind, Transition, Verb } from '../model.js';
import { defined, isScalar, own } from '../row.js';
import { METHODS } from '../transition.js';
import { formFaults, paramsFaults } from '../wstl/faults/inputs.js';
import { type Api, isOnce, type Operation, type Parameter } from './api.js';
import { oneWord } from './names.js';
import type { Notes } from './source/notes.js';

/** The parameters that a service adds by itself, which stand for a feature of the transition. */
const LIBRARY = ['_limit', '_offset', '_cursor', '_sort', '_all', '_format', '_lang'];
const BULK = '/_bulk/';
const VERBS = Object.keys(METHODS) as Verb[];

function listingOf({ parameters, returns }: Operation, kind: Kind | undefined, notes: Notes): Partial<Transition> {
  const [offset, cursor, order, all] = ['_offset', '_cursor', '_sort', '_all'].map((name) =>
    parameters.find(({ input }) => input.name === name),
  );
  if (returns === 'file') return {};
  const paging = offset ? (cursor ? 'both' : 'offset') : cursor && 'cursor';
  // RestDoc has only a pattern, in which each field comes once more with a minus.
  const inPattern = Array.from(
    order?.input.pattern?.replaceAll('\\', '').matchAll(/\|-([^|)]+)/g) ?? [],
    ([, name = '']) => name,
  );
  const options = Array.isArray(order?.input.suggest) ? order.input.suggest.map(String) : [...new Set(inPattern)];
  const sort = options.filter(
    (name) => /^[^-+\s,][^,]*$/.test(name) && (kind?.fields.some((field) => field.name === name) ?? true),
  );
  if (order && sort.length === 0) notes.design(order.at, '"_sort" does not list its fields, so it is left out.');
  return { paging, sort: sort.length > 0 ? sort : undefined, export: all && paging ? true : undefined };
}

function isSpeltOtherwise({ input, style = 'form', explode = true }: Parameter): boolean {
  if (style === 'dotted') return false;
  return style === 'json' || Boolean(input.inputs) || (Boolean(input.multiple) && !(style === 'form' && explode));
}

function inputsOf({ method, parameters, body }: Operation, notes: Notes): Input[] {
  const isRead = method === 'GET';
  const inputs: Input[] = [];
  for (const parameter of parameters) {
    const { at, in: place } = parameter;
    const input = { ...parameter.input, name: oneWord(parameter.input.name) };
    if (parameter.isShared || place === 'path' || place === 'header') continue;
    if (place === 'query' && LIBRARY.includes(input.name)) continue;
    const kin = inputs.filter(({ name }) => name.split('.')[0] === input.name.split('.')[0]);
    const [fault] =
      place === 'cookie' ? ['a design has no cookies.'] : formFaults({ name: '', inputs: [...kin, input] }, isRead, []);
    if (fault) {
      notes.design(
        at,
        `"${parameter.input.name}" is left out: ${fault.replace(/^(?:input ".*?": )+|(?<=\.) .*/gs, '')}`,
      );
      continue;
    }
    if (input.name !== parameter.input.name)
      notes.design(at, `"${parameter.input.name}" is called "${input.name}" here.`);
    if (place === 'query' && !isRead && method !== 'DELETE')
      notes.design(at, "A parameter in a write's query becomes an input of its body.");
    else if (place === 'query' && isSpeltOtherwise(parameter))
      notes.design(at, "This style is left out. A service repeats a list's name, and has dots for an object's parts.");
    inputs.push(input);
  }
  if (body?.form === 'open') notes.design(body.at, 'Properties that are not listed are left out.');
  if (body?.form !== 'whole' || inputs.some(({ name }) => name === 'payload')) return inputs;
  notes.design(body.at, 'A body that is not an object becomes the input "payload".');
  const type = /^text\/|json|xml|yaml/.test(body.type) ? 'textarea' : 'file';
  return [...inputs, defined({ name: 'payload', type, required: body.isRequired || undefined })];
}

function paramsOf({ parameters }: Operation, notes: Notes): Input[] {
  return parameters.flatMap(({ at, in: place, input: { required: _, ...input } }) => {
    if (place !== 'path' || Object.keys(input).length === 1) return [];
    const [fault] = input.multiple ? ['a list'] : paramsFaults([input], [input.name]);
    return fault ? (notes.design(at, `The variable "${input.name}" is read as plain text.`) ?? []) : input;
  });
}

function headersOf({ parameters }: Operation): Header[] {
  return parameters
    .filter((parameter) => parameter.in === 'header' && !parameter.isShared)
    .map(({ input: { name, description, required, example } }) =>
      defined({ name, description, required, example: isScalar(example) ? String(example) : undefined }),
    );
}

function transitionOf(operation: Operation, api: Api, notes: Notes): Transition | undefined {
  const { at, name, method, path, query, server, kind, prompt, description, authentication, statuses } = operation;
  const action = VERBS.find((verb) => METHODS[verb] === method);
  if (action === undefined) return notes.design(at, `A design has no ${method} requests, so this is left out.`);
  if (/^\/[_/]|^\{/.test(path))
    return notes.design(at, `A design's path cannot start with "${path.slice(0, 2)}", so this is left out.`);
  if (query !== undefined) notes.design(at, 'A fixed query is left out.');
  if (server !== undefined && server !== api.server?.url) notes.design(at, "An operation's own server is left out.");
  const some = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);
  return defined({
    name,
    href: path.replaceAll('/:', '/%3A'),
    action,
    prompt,
    description,
    kind,
    returns: operation.returns,
    params: some(paramsOf(operation, notes)),
    inputs: some(inputsOf(operation, notes)),
    ...(action === 'read' && listingOf(operation, own(api.kinds, kind ?? ''), notes)),
    once: isOnce(operation) || undefined,
    authentication,
    statuses,
    requestHeaders: some(headersOf(operation)),
    responseHeaders: operation.responseHeaders,
  });
}

export function designOf(api: Api, notes: Notes): Design {
  const { title, version, description, responseHeaders, operations, kinds } = api;
  // A service of ours describes the bulk form of a write as a request of its own.
  const bulks = new Map(
    operations
      .filter(({ method, path }) => method !== 'GET' && path.includes('{'))
      .map(({ name }) => [BULK + encodeURIComponent(name), name]),
  );
  const inBulk = new Set(operations.map(({ path }) => bulks.get(path)));
  const transitions = operations
    .filter(({ path }) => !bulks.has(path))
    .flatMap((operation) => transitionOf(operation, api, notes) ?? [])
    .map((transition) => (inBulk.has(transition.name) ? { ...transition, target: 'item', bulk: true } : transition));
  const hasKinds = Object.keys(kinds).length > 0;
  return defined({ title, version, description, responseHeaders, transitions, kinds: hasKinds ? kinds : undefined });
}
