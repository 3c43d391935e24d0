// The tree schema: literal and variable segments of paths, with the methods at each.
import type { Input, Row } from '../../model.js';
import { defined, isRow, isScalar, listOf, own } from '../../row.js';
import { MAX_DEPTH, TOO_DEEP } from '../../syntax/source.js';
import { encodeValue } from '../../template.js';
import { type Api, MULTIPART, type Parameter, URLENCODED } from '../api.js';
import { camelCase, namer } from '../names.js';
import { child, type Node, textAt } from '../source/node.js';
import { refusal } from '../source/notes.js';
import { checkCount, type Draft, type Reading, settled } from './reading.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
const TYPES: Readonly<Record<string, Row>> = {
  string: { type: 'string' },
  enumeration: { type: 'string' },
  numeric: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date' },
  datetime: { type: 'string', format: 'date-time' },
  file: { type: 'string', format: 'binary' },
};

export function isTree(value: Row): boolean {
  return Object.values(value).some((node) => isRow(node) && (node.kind === 'literal' || node.kind === 'variable'));
}

/** The tree cannot say that a value is a list, so none but a file is held to one value. */
function valueAt(name: string, at: Node, place: Parameter['in'], { notes, derive }: Reading): Parameter {
  const type = textAt(at, 'type') ?? 'string';
  const isGroup = type === 'list' || type === 'object';
  if (!isGroup && own(TYPES, type) === undefined) notes.lost(child(at, 'type'), `The type "${type}" is read as text.`);
  const options = listOf(child(at, 'values').value).filter(isScalar);
  const value = {
    ...(own(TYPES, type) ?? TYPES.string),
    ...(options.length > 0 && { type: undefined, enum: options }),
  };
  const isNeeded = place === 'path' || textAt(at, 'required') === 'true';
  const derived = derive(name, { ...at, value }, isNeeded, { description: textAt(at, 'desc') });
  const input = isGroup
    ? defined({ ...derived.input, multiple: type === 'list' || undefined, inputs: [] })
    : derived.input;
  return { ...derived, input, in: place, style: 'dotted', isLoose: type !== 'file' };
}

/** An entry is a name, a name with its rules below it, or a name with its rules beside it. */
function entriesOf(list: Node, { notes }: Reading): [name: string, rules: Node][] {
  if (isRow(list.value)) return notes.members(list);
  return notes.entries(list).flatMap((entry): [string, Node][] => {
    if (isScalar(entry.value)) return [[String(entry.value), entry]];
    const members = notes.members(entry);
    const [name, rules] = members[0] ?? [];
    if (name === undefined || rules?.value !== null || !isRow(entry.value)) return members;
    return [[name, { ...entry, value: { ...entry.value, [name]: undefined } }]];
  });
}

/** Puts an input such as `lines.0.quantity` into its group, if that is among these. */
function placed(inputs: readonly Input[], input: Input): Input[] | undefined {
  const prefixOf = ({ name, multiple }: Input): string => (multiple ? `${name}.0.` : `${name}.`);
  const group = inputs.find((each) => each.inputs && input.name.startsWith(prefixOf(each)));
  if (group?.inputs === undefined) return undefined;
  const member = { ...input, name: input.name.slice(prefixOf(group).length) };
  const members = placed(group.inputs, member) ?? [...group.inputs, member];
  return inputs.map((each) => (each === group ? { ...group, inputs: members } : each));
}

function operationOf(at: Node, method: string, path: string, variables: readonly Parameter[], reading: Reading): Draft {
  const { notes } = reading;
  notes.unread(at, ['desc', 'parameters']);
  const hasBody = ['POST', 'PUT', 'PATCH'].includes(method);
  const all = entriesOf(child(at, 'parameters'), reading).map(([name, rules]) => {
    notes.unread(rules, ['required', 'desc', 'type', 'values']);
    return valueAt(name, rules, hasBody ? 'body' : 'query', reading);
  });
  const parameters: Parameter[] = [];
  for (const parameter of all) {
    const index = parameters.findIndex(({ input }) => placed([input], parameter.input));
    const group = parameters[index];
    if (group) parameters[index] = { ...group, input: placed([group.input], parameter.input)?.[0] ?? group.input };
    else parameters.push(parameter);
  }
  const type = all.some(({ input }) => input.type === 'file') ? MULTIPART : URLENCODED;
  return {
    at,
    method,
    path,
    description: textAt(at, 'desc'),
    parameters: [...variables, ...parameters],
    body: hasBody && parameters.length > 0 ? { at, type, form: 'fields' } : undefined,
  };
}

/** A variable is often called `id` at every level. The last keeps that name, and `/books/{id}` gets `booksId`. */
function madeRoom(above: string, outer: readonly Parameter[], segment: string): [path: string, Parameter[]] {
  const unique = namer(outer.map(({ input }) => input.name));
  let path = above;
  const variables = outer.map((variable) => {
    const { name } = variable.input;
    if (!segment.includes(`{${name}}`)) return variable;
    const [, parent = ''] = /([^/]*)\/[^/]*$/.exec(above.slice(0, above.indexOf(`{${name}}`))) ?? [];
    const renamed = unique(camelCase(`${parent.includes('{') ? 'outer' : parent} ${name}`));
    path = path.replace(`{${name}}`, `{${renamed}}`);
    return { ...variable, input: { ...variable.input, name: renamed } };
  });
  return [path, variables];
}

export function readTree(root: Node, reading: Reading): Api {
  const { notes, shapes } = reading;
  const drafts: Draft[] = [];

  function visit(children: Node, above: string, outer: readonly Parameter[]): void {
    if (children.path.length > MAX_DEPTH) throw refusal(children, TOO_DEEP);
    for (const [key, at] of notes.members(children)) {
      shapes.spend(at, 1);
      const kind = textAt(at, 'kind') ?? 'literal';
      if (!isRow(at.value) || (kind !== 'literal' && kind !== 'variable')) {
        notes.fault(at, 'A segment is an object whose "kind" is "literal" or "variable".');
        continue;
      }
      notes.unread(at, ['kind', 'desc', 'type', 'values', 'children', ...METHODS]);
      const spelt =
        kind === 'literal' ? key.split('/').map(encodeValue).join('/') : key.includes('{') ? key : `{${key}}`;
      const [start, variables] = madeRoom(above, outer, spelt);
      for (const [, name = ''] of spelt.matchAll(/\{\+?([^{}]*)\}/g))
        variables.push(valueAt(name, at, 'path', reading));
      const path = key === '/' ? start : `${start}/${spelt}`;
      for (const [method, operation] of notes.members(at).filter(([name]) => METHODS.includes(name)))
        drafts.push(operationOf(operation, method, path || '/', variables, reading));
      checkCount(drafts, at);
      visit(child(at, 'children'), path, variables);
    }
  }

  visit(root, '', []);
  return { operations: settled(drafts, notes), kinds: {} };
}
