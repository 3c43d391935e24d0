// Finds the mistakes in a design that need no handlers to be seen. Each names its culprit and its repair.
import { LINK_RELATIONS } from '../document.js';
import { fieldsOf } from '../inputs/presence.js';
import { type Design, FIELD_TYPES, INPUT_TYPES, type Input, type Kind, type Transition } from '../model.js';
import { didYouMean } from '../phrases/did-you-mean.js';
import { compileTemplate } from '../template.js';
import { hasTarget, isOutside, isRelatedSuggestion, METHODS, verbOf } from '../transition.js';
import { browserPattern } from '../values/pattern.js';
import { readAs } from '../values/read-as-type.js';
import { ACTION_KEYS, allKeys, EXTENSION, FIELD_KEYS, INPUT_KEYS, KIND_KEYS } from './keys.js';

type Faults = Generator<string>;

/** RFC 8288, section 3.3: a registered-style token, or a URI. */
export function isRelation(rel: string): boolean {
  return /^[a-z][a-z\d.-]*$/.test(rel) || (/^[a-z][a-z\d+.-]*:[!#-;=?-[\]_a-z~]+$/i.test(rel) && URL.canParse(rel));
}

function* within(culprit: string, faults: Faults): Faults {
  for (const fault of faults) yield `${culprit}: ${fault}`;
}

function* unknownKeys(object: object, known: readonly string[]): Faults {
  for (const key of Object.keys(object)) {
    if (key === EXTENSION) yield `write what is under "${key}" flat, or read the whole document with loadDesign.`;
    else if (!known.includes(key)) yield `there is no property "${key}". ${didYouMean(key, known)}`;
  }
}

function* unknown(what: string, value: string | undefined, known: Iterable<string>): Faults {
  if (value !== undefined && ![...known].includes(value))
    yield `there is no ${what} "${value}". ${didYouMean(value, known)}`;
}

function* repeated(what: string, entries: readonly { readonly name: string }[]): Faults {
  const seen = new Set<string>();
  for (const { name } of entries) {
    if (seen.has(name)) yield `two ${what}s are named "${name}". Rename one.`;
    seen.add(name);
  }
}

function* nameFaults(name: string): Faults {
  if (!/^[^\s\p{Cc}"]+$/u.test(name)) yield 'a name is one word, without spaces or quotes.';
  if (name.startsWith('_') || name.split('.').includes('__proto__'))
    yield 'names that start with "_" belong to the library. Rename it.';
}

function* ruleFaults(input: Input): Faults {
  const type = input.type ?? 'text';
  const isOrdered = ['number', 'integer', 'date', 'datetime'].includes(type);
  for (const bound of ['min', 'max'] as const) {
    if (input[bound] === undefined) continue;
    if (!isOrdered) yield `${bound} is for numbers and dates. Give it such a type, or use ${bound}Length.`;
    else if ('code' in readAs(type, input[bound]))
      yield `${bound} must be a valid ${type}, not ${JSON.stringify(input[bound])}.`;
  }
  for (const rule of ['pattern', 'minLength', 'maxLength'] as const) {
    if (input[rule] && (isOrdered || type === 'boolean' || type === 'file'))
      yield `${rule} is for text, not for the type ${type}. Remove it.`;
  }
  if (input.pattern && browserPattern(input.pattern) === undefined) {
    yield `the pattern ${input.pattern} is not a regular expression that browsers accept. Look for an unbalanced bracket or a stray backslash.`;
  }
}

function* inputFaults(input: Input, transition: Transition, lists: readonly string[]): Faults {
  yield* nameFaults(input.name);
  yield* unknownKeys(input, [...allKeys(INPUT_KEYS), 'extensions']);
  yield* unknown('type', input.type, INPUT_TYPES);
  if (INPUT_TYPES.includes(input.type ?? 'text')) yield* ruleFaults(input);
  if (input.type === 'select' && input.suggest === undefined) yield 'a select needs its options. Add suggest.';
  if (isRelatedSuggestion(input.suggest)) yield* unknown('related list', input.suggest.related, lists);
  if (input.type === 'file' && verbOf(transition) === 'read')
    yield 'a file cannot go in a URL. Give the transition an action such as "append".';
  const child = transition.inputs?.find(({ name }) => name.startsWith(`${input.name}.`));
  if (child) yield `it cannot both hold a value and be the parent of "${child.name}". Rename one.`;
}

function* hrefFaults(transition: Transition): Faults {
  const { href } = transition;
  if (href === undefined) return yield 'it has no href. Give it a path such as "/notes/{id}".';
  try {
    compileTemplate(href);
  } catch (error) {
    yield error instanceof Error ? error.message : String(error);
  }
  if (href.startsWith('/_') || href.startsWith('//'))
    yield `paths that start with "${href.slice(0, 2)}" cannot be used. Change its href.`;
  if (/\/:\w/.test(href)) yield `its href is a URI template, so write "${href.replace(/\/:(\w+)/g, '/{$1}')}".`;
  if (!isOutside(href)) return;
  if (!/^[a-z][a-z\d+.-]*:/i.test(href)) yield `its href must start with "/" or be an absolute URL. Write "/${href}".`;
  else if (verbOf(transition) !== 'read') yield 'only a safe transition can lead to an outside URL. Give it a path.';
}

function* transitionFaults(transition: Transition, design: Design, lists: readonly string[]): Faults {
  const { name, action, type, inputs = [] } = transition;
  yield* nameFaults(name);
  const isTaken =
    name === 'self' || (design.transitions.some(({ paging }) => paging) && ['first', 'prev', 'next'].includes(name));
  if (isTaken || (name.startsWith('service-') && LINK_RELATIONS.some((relation) => relation === name))) {
    yield 'the library adds a link of that name. Rename it.';
  }
  yield* unknownKeys(transition, [...allKeys(ACTION_KEYS), 'extensions']);
  yield* unknown('action', action, [...Object.keys(METHODS), 'update']);
  yield* unknown('type', type, ['safe', 'unsafe']);
  const isSafe = (action ?? 'read') === 'read';
  if (type && (type === 'safe') !== isSafe)
    yield `the type "${type}" contradicts the action "${action ?? 'read'}". Set the action and leave the type out.`;
  if (transition.paging && !isSafe) yield 'only a read can be paged. Remove paging.';
  if (hasTarget(transition, 'menu') && hasTarget(transition, 'item'))
    yield 'its target cannot be both "menu" and "item". Keep one.';
  yield* hrefFaults(transition);
  for (const rel of transition.rel ?? []) {
    if (!isRelation(rel)) yield `"${rel}" is not a link relation. Use a lower-case token or a URI.`;
  }
  // Without kinds, `kind` is a mere tag. With them, a misspelt one would send every field.
  if (design.kinds && transition.kind) yield* unknown('kind', transition.kind, Object.keys(design.kinds));
  yield* repeated('input', inputs);
  for (const input of inputs) yield* within(`input "${input.name}"`, inputFaults(input, transition, lists));
  for (const field of fieldsOf(transition.constraints ?? [])) {
    yield* within(
      'constraints',
      unknown(
        'input',
        field,
        inputs.map((input) => input.name),
      ),
    );
  }
}

function* kindFaults(kind: Kind, design: Design): Faults {
  yield* unknownKeys(kind, KIND_KEYS);
  if (!Array.isArray(kind.fields)) return yield 'its fields must be an array such as [{ name: "id" }].';
  const names = kind.fields.map(({ name }) => name);
  const reads = design.transitions.filter((transition) => verbOf(transition) === 'read').map(({ name }) => name);
  yield* repeated('field', kind.fields);
  yield* within('id', unknown('field', kind.id, names));
  yield* within('title', unknown('field', kind.title, names));
  for (const field of kind.fields) {
    const culprit = `field "${field.name}"`;
    yield* within(culprit, unknownKeys(field, FIELD_KEYS));
    yield* within(culprit, unknown('type', field.type, FIELD_TYPES));
    yield* within(culprit, unknown('safe transition', field.link, reads));
    yield* within(culprit, unknown('field', field.text, names));
    if (field.link && field.multiple)
      yield `${culprit}: a link leads to one resource, so it cannot be multiple. Offer a sub-collection instead.`;
  }
}

/** Every mistake in a design, given the names of the related lists that will be there. */
export function* designFaults(design: Design, lists: readonly string[]): Faults {
  yield* within('The table', repeated('transition', design.transitions));
  for (const transition of design.transitions) {
    yield* within(`Transition "${transition.name}"`, transitionFaults(transition, design, lists));
  }
  for (const [name, kind] of Object.entries(design.kinds ?? {}))
    yield* within(`Kind "${name}"`, kindFaults(kind, design));
}
