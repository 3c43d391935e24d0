// Finds the mistakes in a design that need no handlers to be seen. Each names its culprit and its repair.

import { LINK_RELATIONS } from '../../document.js';
import { type Design, FIELD_TYPES, type Kind, type Transition } from '../../model.js';
import { dimensionsOf, MOST_DIMENSIONS, own } from '../../row.js';
import { compileTemplate } from '../../template.js';
import { hasTarget, isOutside, METHODS, verbOf } from '../../transition.js';
import { ACTION_KEYS, allKeys, FIELD_KEYS, KIND_KEYS } from '../keys.js';
import { decimalFaults, formFaults, paramsFaults } from './inputs.js';
import { type Faults, nameFaults, repeated, unknownKeys, unknownName, within } from './wording.js';

const TRANSITION_KEYS = [...allKeys(ACTION_KEYS), 'schema', 'extensions'];

/** RFC 8288, section 3.3: a registered-style token, or a URI. */
export function isRelation(rel: string): boolean {
  return /^[a-z][a-z\d.-]*$/.test(rel) || (/^[a-z][a-z\d+.-]*:[!#-;=?-[\]_a-z~]+$/i.test(rel) && URL.canParse(rel));
}

function* hrefFaults(transition: Transition): Faults {
  const { href } = transition;
  if (href === undefined) return yield 'it has no href. Give it a path such as "/notes/{id}".';
  try {
    yield* paramsFaults(transition.params ?? [], compileTemplate(href).pathVariables);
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

function* listFaults(transition: Transition, isSafe: boolean, { kinds }: Design): Faults {
  const { sort, paging, returns, bulk, once, kind } = transition;
  if (sort !== undefined && !isSafe) yield 'only a read can be sorted. Remove sort.';
  const fields = own(kinds, kind ?? '')?.fields;
  for (const name of Array.isArray(sort) ? sort : []) {
    if (/^[-+]|^\s|,/.test(name)) yield `sort: "${name}" cannot be told from an order. Give the field's name alone.`;
    // An order tells something of the values, so it may not go by one that is not sent.
    else if (Array.isArray(fields))
      yield* within(
        'sort',
        unknownName(
          'field',
          name,
          fields.map((field) => field.name),
        ),
      );
  }
  if (transition.export && !paging) yield 'an export goes through pages. Add paging.';
  if (returns === 'file' && (!isSafe || paging || sort))
    yield 'a file comes from a read with no paging and no sort. Let a write redirect to such a read.';
  if (bulk && (isSafe || !hasTarget(transition, 'item'))) yield 'bulk is for a write with the target "item".';
  if (once && isSafe) yield 'only a write can be once. Remove it.';
}

/** What may be named in a design. Gathered once, since a database makes thousands of transitions. */
interface Known {
  readonly kinds: readonly string[];
  readonly reads: readonly string[];
  readonly lists: readonly string[];
  readonly isPaged: boolean;
}

function* transitionFaults(transition: Transition, design: Design, { kinds, lists, isPaged }: Known): Faults {
  const { name, action, type } = transition;
  yield* nameFaults(name);
  const isTaken = name === 'self' || (isPaged && ['first', 'prev', 'next'].includes(name));
  if (isTaken || (name.startsWith('service-') && LINK_RELATIONS.some((relation) => relation === name))) {
    yield 'the library adds a link of that name. Rename it.';
  }
  yield* unknownKeys(transition, TRANSITION_KEYS);
  yield* unknownName('action', action, [...Object.keys(METHODS), 'update']);
  yield* unknownName('type', type, ['safe', 'unsafe']);
  const isSafe = (action ?? 'read') === 'read';
  if (type && (type === 'safe') !== isSafe)
    yield `the type "${type}" contradicts the action "${action ?? 'read'}". Set the action and leave the type out.`;
  if (transition.paging && !isSafe) yield 'only a read can be paged. Remove paging.';
  if (hasTarget(transition, 'menu') && hasTarget(transition, 'item'))
    yield 'its target cannot be both "menu" and "item". Keep one.';
  yield* hrefFaults(transition);
  yield* listFaults(transition, isSafe, design);
  for (const rel of transition.rel ?? []) {
    if (!isRelation(rel)) yield `"${rel}" is not a link relation. Use a lower-case token or a URI.`;
  }
  // Without kinds, `kind` is a mere tag. With them, a misspelt one would send every field.
  if (design.kinds && transition.kind) yield* unknownName('kind', transition.kind, kinds);
  yield* formFaults(transition, isSafe, lists);
}

function* kindFaults(kind: Kind, { kinds, reads }: Known): Faults {
  yield* unknownKeys(kind, KIND_KEYS);
  if (!Array.isArray(kind.fields)) return yield 'its fields must be an array such as [{ name: "id" }].';
  const names = kind.fields.map(({ name }) => name);
  yield* repeated('field', kind.fields);
  yield* within('id', unknownName('field', kind.id, names));
  yield* within('title', unknownName('field', kind.title, names));
  for (const field of kind.fields) {
    const culprit = `field "${field.name}"`;
    yield* within(culprit, unknownKeys(field, FIELD_KEYS));
    yield* within(culprit, unknownName('type', field.type, FIELD_TYPES));
    yield* within(culprit, unknownName('safe transition', field.link, reads));
    yield* within(culprit, unknownName('safe transition', field.list, reads));
    yield* within(culprit, unknownName('field', field.text, names));
    yield* within(culprit, decimalFaults(field));
    yield* within(culprit, unknownName('kind', field.kind, kinds));
    if (field.kind !== undefined && (field.type || field.link))
      yield `${culprit}: a field with a kind holds rows, so it has no type and no link. Give those to that kind's fields.`;
    if (field.dimensions !== undefined && (dimensionsOf(field) !== field.dimensions || !field.multiple))
      yield `${culprit}: dimensions is a whole number from 1 to ${MOST_DIMENSIONS}, and needs multiple: true.`;
    if (field.link && field.multiple)
      yield `${culprit}: a link leads to one resource, so it cannot be multiple. Offer a sub-collection instead.`;
    if (field.list && (!field.multiple || field.kind))
      yield `${culprit}: a field with a list holds ids, so it must be multiple and have no kind.`;
  }
}

/** Every mistake in a design, given the names of the related lists that will be there. */
export function* designFaults(design: Design, lists: readonly string[]): Faults {
  const known: Known = {
    kinds: Object.keys(design.kinds ?? {}),
    reads: design.transitions.filter((transition) => verbOf(transition) === 'read').map(({ name }) => name),
    lists,
    isPaged: design.transitions.some(({ paging }) => paging),
  };
  yield* within('The table', repeated('transition', design.transitions));
  for (const transition of design.transitions) {
    yield* within(`Transition "${transition.name}"`, transitionFaults(transition, design, known));
  }
  for (const [name, kind] of Object.entries(design.kinds ?? {}))
    yield* within(`Kind "${name}"`, kindFaults(kind, known));
}
