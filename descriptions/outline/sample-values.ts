// The values of a sample: those that an example states, filled up with others that the rules accept.
import type { Action } from '../../transitions/document.js';
import { checkInput } from '../../transitions/inputs/check.js';
import { byInput, sentValue } from '../../transitions/inputs/field-names.js';
import { linesOf } from '../../transitions/inputs/lines.js';
import type { Constraint, Design, Kind, Row } from '../../transitions/model.js';
import { isRow, nest, own } from '../../transitions/row.js';
import { isRelatedSuggestion, leavesOf } from '../../transitions/transition.js';
import { acceptedFile } from '../../transitions/values/accept.js';
import { prefixIn } from './groups.js';
import { fieldNamed, type Parameter, spelt } from './parameters.js';

/** Some inputs that are checked together: those of a transition, of a group, or of one line. */
export interface Form {
  readonly action: Action;
  readonly inputs: readonly Parameter[];
  /** The kind whose fields may have examples for them. */
  readonly kind: Kind | undefined;
  readonly kinds: Design['kinds'];
  /** A schema's bound may be exclusive, which its input does not show. */
  readonly avoidsBounds: boolean;
  /** What comes before an input's name in a form. */
  readonly prefix: string;
}

export interface Chosen {
  /** A group's value is nested. */
  readonly values: readonly (readonly [Parameter, unknown])[];
  /** The names for which no valid value could be made up. */
  readonly unknown: readonly string[];
}

interface Made {
  readonly value: unknown;
  readonly unknown: readonly string[];
}

export const BY_TYPE: Readonly<Record<string, unknown>> = {
  email: 'name@example.com',
  url: 'https://example.com/',
  number: 1,
  integer: 1,
  decimal: '1',
  boolean: true,
  date: '2030-01-31',
  datetime: '2030-01-31T09:30:00Z',
  file: 'example.txt',
};

export function nested(values: Chosen['values']): Row {
  return nest(values.map(([{ name }, value]) => [name, value]));
}

export function isValid(action: Action, parameter: Parameter, value: unknown): boolean {
  const input = { ...parameter, required: true, minItems: undefined };
  const alone = { ...action, inputs: [input], constraints: undefined };
  return parameter.type === 'file' || checkInput(alone, { [parameter.name]: value }).errors.length === 0;
}

function betweenBounds({ type, min, max }: Parameter): number[] {
  if (type !== 'number') return [];
  return [(Number(min) + Number(max)) / 2, Number(min) + 1, Number(max) - 1].filter(Number.isFinite);
}

/** Values that the parameter's rules accept, the best first. No row of a related list is known, so none is guessed. */
export function validValues({ action, kind, avoidsBounds }: Form, parameter: Parameter): unknown[] {
  const { example, value, suggest, type, min, max, minLength = 0, maxLength } = parameter;
  const stated = [example, fieldNamed(kind, parameter.name)?.example, value];
  const words = ['Example', 'example', 'EXAMPLE', '1234567'].map((word) =>
    word.padEnd(minLength, word).slice(0, maxLength),
  );
  const hints = isRelatedSuggestion(suggest) ? [] : (suggest ?? []).map((option) => option.value);
  const inside = avoidsBounds ? betweenBounds(parameter) : [];
  if (parameter.accept) return [acceptedFile('example', parameter.accept).name];
  const guesses = type === 'select' ? hints : [...hints, ...inside, own(BY_TYPE, type ?? ''), min, max, ...words];
  return [...stated, ...guesses]
    .filter((entry) => entry !== undefined && isValid(action, parameter, entry))
    .map((entry) => spelt(parameter, entry));
}

function makeValue(form: Form, parameter: Parameter): Made {
  const { name, type, multiple, minItems = 0 } = parameter;
  const valid = validValues(form, parameter);
  const [best = name] = valid;
  const unknown = valid.length === 0 ? [form.prefix + name] : [];
  if (!multiple) return { value: best, unknown };
  const first = [best].flat();
  // A select's entries differ, as far as its options go.
  const pool = type === 'select' ? [...new Set([...first, ...valid.flat()])] : first;
  const value = first.length >= minItems ? first : Array.from({ length: minItems }, (_, at) => pool[at % pool.length]);
  return { value, unknown };
}

/** A group's object or its lines: those that are `stated`, filled up, or else as few as it needs. */
function makeGroup(form: Form, group: Parameter, stated: unknown): Made {
  const { name, inputs = [], constraints, multiple, minItems = 1 } = group;
  const kind = own(form.kinds, fieldNamed(form.kind, name)?.kind ?? '');
  // There may be no stored object to patch, so one that is made up is whole.
  const isWhole = multiple || stated === undefined;
  const members = inputs.map((one) => (isWhole && one.nullable === false ? { ...one, required: true } : one));
  const action = { ...form.action, ...(isWhole && { action: 'append' as const }), inputs: members, constraints };
  const one = (given: Row | undefined, index?: number): Made => {
    const prefix = form.prefix + prefixIn(group, index);
    const { values, unknown } = chooseValues({ ...form, action, inputs: members, kind, prefix }, given);
    return { value: nested(values), unknown };
  };
  if (stated === null) return { value: null, unknown: [] };
  if (!multiple) return one(isRow(stated) ? stated : undefined);
  const given =
    linesOf(group, stated, [])?.map(({ sent }) => sent) ?? Array.from({ length: minItems }, () => undefined);
  const lines = given.map(one);
  return { value: lines.map(({ value }) => value), unknown: lines.flatMap(({ unknown }) => unknown) };
}

/** The inputs that constraints call for, where each choice falls on what is given already, or else on the first. */
function calledFor(constraint: Constraint, isGiven: (name: string) => boolean, isChosen = false): string[] {
  const isBegun = (member: Constraint): boolean =>
    'field' in member ? isGiven(member.field) : member.constraints.some(isBegun);
  if (constraint.sense === 'optional' && !isChosen && !isBegun(constraint)) return [];
  if ('field' in constraint) return [constraint.field];
  const members = constraint.constraints;
  if (!constraint.exclusive) return members.flatMap((member) => calledFor(member, isGiven));
  const chosen = members.find(isBegun) ?? members[0];
  return chosen ? calledFor(chosen, isGiven, true) : [];
}

export function chooseValues(form: Form, given: Row | undefined): Chosen {
  const { action, inputs, prefix } = form;
  const groups = byInput(
    inputs.filter((parameter) => parameter.inputs),
    given ?? {},
  );
  const stated = (name: string): unknown => own(groups, name) ?? (given && sentValue(given, name));
  const constraints = action.constraints ?? [];
  const needed = constraints.flatMap((constraint) => calledFor(constraint, (name) => stated(name) !== undefined));
  const make = (parameter: Parameter): Made => {
    const value = stated(parameter.name);
    if (parameter.inputs) return makeGroup(form, parameter, value);
    return value === undefined ? makeValue(form, parameter) : { value, unknown: [] };
  };
  const values = new Map<Parameter, unknown>();
  const unknown: string[] = [];
  for (const parameter of inputs) {
    if (stated(parameter.name) === undefined && !parameter.required && !needed.includes(parameter.name)) continue;
    const made = make(parameter);
    values.set(parameter, made.value);
    unknown.push(...made.unknown);
  }
  if (given) return { values: [...values], unknown };

  const errorsOf = (entries: Iterable<readonly [Parameter, unknown]>): number =>
    checkInput(action, Object.fromEntries([...entries].map(([{ name }, value]) => [name, value]))).errors.length;
  const offer = (parameter: Parameter, { value, unknown }: Made): void => {
    if (unknown.length === 0 && errorsOf([...values, [parameter, value]]) <= errorsOf(values))
      values.set(parameter, value);
  };
  const optional = inputs.filter((parameter) => !parameter.readOnly && !values.has(parameter));
  // With no example to go by, a body also shows each optional input that has one, unless that breaks a rule.
  for (const parameter of optional) {
    const { example, multiple } = parameter;
    if (example !== undefined) offer(parameter, { value: multiple ? [example].flat() : example, unknown: [] });
    else if (leavesOf(parameter.inputs).some(([, leaf]) => leaf.example !== undefined))
      offer(parameter, make(parameter));
  }
  // A form cannot send an empty object, and takes one that has only its defaults for a spare line.
  for (const parameter of prefix === '' ? [] : optional)
    if (values.size === 0 && parameter.type !== 'hidden' && parameter.value === undefined)
      offer(parameter, make(parameter));
  return { values: [...values], unknown };
}
