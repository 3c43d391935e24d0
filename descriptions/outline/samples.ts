// Sample requests: the examples that a transition states, filled up with values that its rules accept.

import type { Action } from '../../transitions/document.js';
import { checkInput } from '../../transitions/inputs/check.js';
import { sentValue } from '../../transitions/inputs/field-names.js';
import type { Constraint, Example, Kind, Row } from '../../transitions/model.js';
import { isScalar, nest, own, textOf } from '../../transitions/row.js';
import { compileTemplate, encodeValue, expandTemplate } from '../../transitions/template.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import { fieldNamed, type Parameter } from './parameters.js';
import { addressOf, variablesOf } from './paths.js';

export interface Sample {
  readonly description?: string;
  /** The expanded href with its query. */
  readonly url: string;
  /** The values of the body, by input name. A file's value is its name. */
  readonly values: readonly (readonly [Parameter, unknown])[];
  /** The same, nested as JSON has them. Absent where there is no body, or where it holds a file. */
  readonly json?: Row;
  /** The parameters for which no valid value could be made up. */
  readonly unknown: readonly string[];
}

const BY_TYPE: Readonly<Record<string, unknown>> = {
  email: 'name@example.com',
  url: 'https://example.com/',
  number: 1,
  integer: 1,
  boolean: true,
  date: '2030-01-31',
  datetime: '2030-01-31T09:30:00Z',
  file: 'example.txt',
};

function isValid(action: Action, parameter: Parameter, value: unknown): boolean {
  const alone = { ...action, inputs: [{ ...parameter, required: true }], constraints: undefined };
  return parameter.type === 'file' || checkInput(alone, { [parameter.name]: value }).errors.length === 0;
}

/** A value that the parameter's rules accept. The rows of a related list are not known, so none can be guessed. */
function validValue(action: Action, parameter: Parameter, kind: Kind | undefined): unknown {
  const { example, value, suggest, type, min, max, minLength = 0, maxLength } = parameter;
  const stated = [example, fieldNamed(kind, parameter.name)?.example, value];
  const words = ['Example', 'example', 'EXAMPLE', '1234567'].map((word) =>
    word.padEnd(minLength, word).slice(0, maxLength),
  );
  const hints = isRelatedSuggestion(suggest) ? [] : (suggest ?? []).map((option) => option.value);
  const guesses = type === 'select' ? hints : [...hints, own(BY_TYPE, type ?? ''), min, max, ...words];
  return [...stated, ...guesses].find((entry) => entry !== undefined && isValid(action, parameter, entry));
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

function chooseValues(action: Action, inputs: readonly Parameter[], kind: Kind | undefined, given: Row | undefined) {
  const stated = (name: string): unknown => (given ? sentValue(given, name) : undefined);
  const constraints = action.constraints ?? [];
  const needed = constraints.flatMap((constraint) => calledFor(constraint, (name) => stated(name) !== undefined));
  const values = new Map<Parameter, unknown>();
  const unknown: string[] = [];
  for (const parameter of inputs) {
    const { name, required, multiple } = parameter;
    if (stated(name) !== undefined) values.set(parameter, stated(name));
    else if (required || needed.includes(name)) {
      const value = validValue(action, parameter, kind);
      if (value === undefined) unknown.push(name);
      values.set(parameter, multiple ? [value ?? name].flat() : (value ?? name));
    }
  }
  // With no example to go by, a body also shows each optional input that has one, unless that breaks a rule.
  const errorsOf = (entries: Iterable<readonly [Parameter, unknown]>): number =>
    checkInput(action, Object.fromEntries([...entries].map(([{ name }, value]) => [name, value]))).errors.length;
  for (const parameter of given ? [] : inputs) {
    const { example, readOnly, multiple } = parameter;
    if (example === undefined || readOnly || values.has(parameter)) continue;
    const value = multiple ? [example].flat() : example;
    if (errorsOf([...values, [parameter, value]]) <= errorsOf(values)) values.set(parameter, value);
  }
  return { values: [...values], unknown };
}

function sampleOf(action: Action, parameters: readonly Parameter[], kind: Kind | undefined, example: Example): Sample {
  const { path, query } = addressOf(action.href ?? '');
  const inPath = parameters.filter((parameter) => parameter.in === 'path');
  // By position, since a path that several transitions share is described under the names of the first.
  const variables = variablesOf(path + query).map(
    (name, index) => [name, own(example.params, name) ?? inPath[index]?.example] as const,
  );
  const inputs = parameters.filter((parameter) => parameter.in !== 'path');
  const { values, unknown } = chooseValues(action, inputs, kind, example.input);
  const pairs = values
    .filter(([parameter]) => parameter.in === 'query')
    .flatMap(([{ name }, value]) =>
      [value].flat().map((entry) => `${encodeValue(name)}=${encodeValue(textOf(entry))}`),
    );
  const filled = Object.fromEntries(variables.map(([name, value]) => [name, isScalar(value) ? value : 1]));
  const url = expandTemplate(compileTemplate(path + query), filled);
  const body = values.filter(([parameter]) => parameter.in === 'body');
  const isJson = inputs.some((input) => input.in === 'body') && !body.some(([{ type }]) => type === 'file');
  return {
    description: example.description,
    url: pairs.length > 0 ? `${url}${query ? '&' : '?'}${pairs.join('&')}` : url,
    values: body,
    json: isJson ? nest(body.map(([{ name }, value]) => [name, value])) : undefined,
    unknown: [...variables.flatMap(([name, value]) => (value === undefined ? [name] : [])), ...unknown],
  };
}

/** One sample for each stated example, and one where none is stated. */
export function samplesOf(action: Action, parameters: readonly Parameter[], kind: Kind | undefined): Sample[] {
  return (action.examples?.length ? action.examples : [{}]).map((example) =>
    sampleOf(action, parameters, kind, example),
  );
}
