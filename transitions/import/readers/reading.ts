// What the readers work with, and what they all do to an operation.
import { defined } from '../../row.js';
import { compileTemplate } from '../../template.js';
import type { Operation, Parameter } from '../api.js';
import { nameByPath, namer, oneWord } from '../names.js';
import { createDeriver, type Derive } from '../schema/inputs.js';
import { createKinds, type Kinds } from '../schema/kinds.js';
import { createShapes, type Shapes } from '../schema/shape.js';
import { MAX_OPERATIONS } from '../source/limits.js';
import type { Node } from '../source/node.js';
import { type Notes, refusal } from '../source/notes.js';
import { createReferences, type Parts, type References } from '../source/references.js';

/** An operation as its description has it. The names between the braces of its path may be any text. */
export type Draft = Omit<Operation, 'name'> & { readonly name?: string };

export interface Reading extends References {
  readonly notes: Notes;
  readonly shapes: Shapes;
  readonly kinds: Kinds;
  readonly derive: Derive;
}

export function createReading(parts: Parts, notes: Notes): Reading {
  const references = createReferences(parts, notes);
  const shapes = createShapes(references, notes);
  return { ...references, notes, shapes, kinds: createKinds(shapes, notes), derive: createDeriver(shapes, notes) };
}

/** Other fields of a request say these. */
export const IMPLIED_HEADER = /^(?:accept|content-type|authorization)$/i;

const OPERATORS: Readonly<Record<string, string>> = { label: '.', matrix: ';' };

/** The path as a URI template, and one parameter for each of its variables. */
function withTemplate({ at, path, parameters }: Draft, notes: Notes): Pick<Operation, 'path' | 'parameters'> {
  const declared = parameters.filter((parameter) => parameter.in === 'path');
  const variables = new Map<string, Parameter>();
  const unique = namer();
  const template = path.replace(/\{([+./;]?)([^{}]*)\}/g, (_, operator: string, wanted: string) => {
    const found = declared.find(({ input }) => input.name === wanted);
    const parameter = found ?? { at, input: { name: wanted }, in: 'path', isLoose: true };
    const name = variables.get(wanted)?.input.name ?? unique(wanted.replace(/\W+/g, '_').replace(/^_+/, '') || 'id');
    if (name !== wanted) notes.lost(parameter.at, `The variable "${wanted}" is called "${name}" here.`);
    variables.set(wanted, { ...parameter, input: defined({ ...parameter.input, name, value: undefined }) });
    const isExploded = parameter.explode && (parameter.input.multiple || parameter.input.inputs);
    return `{${operator || OPERATORS[parameter.style ?? ''] || ''}${name}${isExploded ? '*' : ''}}`;
  });
  for (const { at: place, input } of declared)
    if (!variables.has(input.name)) notes.fault(place, `The path has no variable "${input.name}".`);
  return {
    path: template.startsWith('/') || template.startsWith('{/') ? template : `/${template}`,
    parameters: [...variables.values(), ...parameters.filter((parameter) => parameter.in !== 'path')],
  };
}

function isTemplate({ at, path }: Draft, notes: Notes): boolean {
  try {
    return Boolean(compileTemplate(path));
  } catch (error) {
    return notes.fault(at, `This is left out. ${error instanceof Error ? error.message : error}`) ?? false;
  }
}

export function checkCount(drafts: readonly unknown[], at: Node): void {
  if (drafts.length > MAX_OPERATIONS) throw refusal(at, `A description may have at most ${MAX_OPERATIONS} operations.`);
}

/** Gives each a sound template and a name of its own. A name that the description gives is never taken by a made one. */
export function settled(drafts: readonly Draft[], notes: Notes): Operation[] {
  const sound = drafts
    .map((draft) => ({ ...draft, ...withTemplate(draft, notes) }))
    .filter((one) => isTemplate(one, notes));
  const wordOf = (name: string): string => oneWord(name).replace(/^_+/, '') || 'operation';
  const free = new Set(sound.flatMap(({ name }) => (name === undefined ? [] : wordOf(name))));
  // The links that a service adds by itself.
  const reserved = ['self', 'first', 'prev', 'next', 'service-desc', 'service-doc'];
  const unique = namer([...free, ...reserved]);
  return sound.map((draft) => {
    const wanted = draft.name === undefined ? nameByPath(draft.method, draft.path) : wordOf(draft.name);
    const isFree = draft.name !== undefined && free.delete(wanted) && !reserved.includes(wanted);
    const name = isFree ? wanted : unique(wanted);
    if (draft.name !== undefined && name !== draft.name)
      notes.lost(draft.at, `The name "${draft.name}" is taken or cannot be used, so this is "${name}".`);
    return defined({ ...draft, name });
  });
}
