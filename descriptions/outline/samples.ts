// Sample requests: one for each example that a transition states.

import type { Action } from '../../transitions/document.js';
import { sentValue } from '../../transitions/inputs/field-names.js';
import type { Design, Example, Row } from '../../transitions/model.js';
import { isRow, isScalar, own, textOf } from '../../transitions/row.js';
import { compileTemplate, encodeValue, expandTemplate } from '../../transitions/template.js';
import { prefixIn } from './groups.js';
import type { Parameter } from './parameters.js';
import { addressOf, variablesOf } from './paths.js';
import { choicesOf } from './rules-in-words.js';
import { type Chosen, chooseValues, type Form, isValid, nested, validValues } from './sample-values.js';

export interface Sample {
  readonly description?: string;
  /** The expanded href with its query. */
  readonly url: string;
  /** The values of the body, under the names that a form gives them. A file's value is its name. */
  readonly values: readonly (readonly [Parameter, unknown])[];
  /** The same, nested as JSON has them. Absent where there is no body, or where it holds a file. */
  readonly json?: Row;
  /** The parameters for which no valid value could be made up. */
  readonly unknown: readonly string[];
}

/** A group as the fields of a form. One that is empty is a blank under its own name. */
function asFields(parameter: Parameter, value: unknown): Chosen['values'] {
  const { inputs } = parameter;
  if (inputs === undefined) return [[parameter, value]];
  const fields = [value].flat().flatMap((object, index) =>
    inputs.flatMap((member) => {
      const held = isRow(object) ? sentValue(object, member.name) : undefined;
      return held === undefined ? [] : asFields({ ...member, name: prefixIn(parameter, index) + member.name }, held);
    }),
  );
  return fields.length > 0 ? fields : [[parameter, '']];
}

/** A value for a variable of the path. One that is made up keeps the rules, but need not name anything. */
function pathValue(
  form: Form,
  parameter: Parameter | undefined,
  stated: unknown,
): { value: unknown; isKnown: boolean } {
  if (stated !== undefined || parameter === undefined) return { value: stated, isKnown: stated !== undefined };
  const { example } = parameter;
  const value = [example, '1', ...validValues({ ...form, kind: undefined }, parameter)].find(
    (entry) => entry !== undefined && (!form.action.params || isValid(form.action, parameter, entry)),
  );
  return { value, isKnown: value !== undefined && (value === example || choicesOf(parameter) !== undefined) };
}

function sampleOf(form: Form, inPath: readonly Parameter[], example: Example): Sample {
  const { path, query } = addressOf(form.action.href ?? '');
  // By position, since a path that several transitions share is described under the names of the first.
  const variables = variablesOf(path + query).map(
    (name, index) => [name, pathValue(form, inPath[index], own(example.params, name))] as const,
  );
  const { values, unknown } = chooseValues(form, example.input);
  const pairs = values
    .filter(([parameter]) => parameter.in === 'query')
    .flatMap(([{ name }, value]) =>
      [value].flat().map((entry) => `${encodeValue(name)}=${encodeValue(textOf(entry))}`),
    );
  const filled = Object.fromEntries(variables.map(([name, { value }]) => [name, isScalar(value) ? value : 1]));
  const url = expandTemplate(compileTemplate(path + query), filled);
  const body = values.filter(([parameter]) => parameter.in === 'body');
  const fields = body.flatMap(([parameter, value]) => asFields(parameter, value));
  const isJson = form.inputs.some((input) => input.in === 'body') && !fields.some(([{ type }]) => type === 'file');
  return {
    description: example.description,
    url: pairs.length > 0 ? `${url}${query ? '&' : '?'}${pairs.join('&')}` : url,
    values: fields,
    json: isJson ? nested(body) : undefined,
    unknown: [...variables.flatMap(([name, { isKnown }]) => (isKnown ? [] : [name])), ...unknown],
  };
}

/** One sample for each stated example, and one where none is stated. */
export function samplesOf(action: Action, parameters: readonly Parameter[], { kinds, transitions }: Design): Sample[] {
  const form: Form = {
    action,
    inputs: parameters.filter((parameter) => parameter.in !== 'path'),
    kind: own(kinds, action.kind ?? ''),
    kinds,
    avoidsBounds: transitions.some(({ name, schema }) => name === action.name && schema !== undefined),
    prefix: '',
  };
  const inPath = parameters.filter((parameter) => parameter.in === 'path');
  return (action.examples?.length ? action.examples : [{}]).map((example) => sampleOf(form, inPath, example));
}
