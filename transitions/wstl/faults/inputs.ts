// The mistakes in inputs, groups and path variables.
import { fieldsOf } from '../../inputs/presence.js';
import { type Field, INPUT_TYPES, type Input, type Transition } from '../../model.js';
import { defined } from '../../row.js';
import { isRelatedSuggestion } from '../../transition.js';
import { isAcceptList } from '../../values/accept.js';
import { MAX_DIGITS } from '../../values/decimal.js';
import { browserPattern } from '../../values/pattern.js';
import { readAs } from '../../values/read-as-type.js';
import { INPUT_KEYS } from '../keys.js';
import { type Faults, nameFaults, repeated, unknownKeys, unknownName, within } from './wording.js';

function* ruleFaults(input: Input): Faults {
  const type = input.type ?? 'text';
  const isOrdered = ['number', 'integer', 'decimal', 'date', 'datetime'].includes(type);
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
  if (input.accept !== undefined && type !== 'file') yield 'accept is for the type file. Give it that type.';
  if (input.accept !== undefined && !isAcceptList(input.accept))
    yield `accept is media types and extensions in one text, such as "image/*,.pdf", not ${JSON.stringify(input.accept)}.`;
  if (input.pattern && browserPattern(input.pattern) === undefined) {
    yield `the pattern ${input.pattern} is not a regular expression that browsers accept. Look for an unbalanced bracket or a stray backslash.`;
  }
}

export function* decimalFaults({ type, scale, currency }: Input | Field): Faults {
  if (type !== 'decimal' && (scale !== undefined || currency !== undefined))
    yield 'scale and currency are for the type decimal. Give it that type.';
  if (scale !== undefined && !(Number.isInteger(scale) && scale >= 0 && scale <= MAX_DIGITS))
    yield `scale is a number of digits, such as 2, not ${JSON.stringify(scale)}.`;
  if (currency !== undefined && !/^[A-Z]{3}$/.test(currency))
    yield `currency is a code of three capitals, such as "EUR", not ${JSON.stringify(currency)}.`;
}

function* countFaults({ multiple, minItems, maxItems }: Input): Faults {
  for (const [name, count] of Object.entries(defined({ minItems, maxItems }))) {
    if (!multiple) yield `${name} is for a list. Add multiple: true.`;
    else if (!Number.isSafeInteger(count) || Number(count) < 0)
      yield `${name} must be a whole number, not ${JSON.stringify(count)}.`;
  }
  if ((minItems ?? 0) > (maxItems ?? Number.POSITIVE_INFINITY)) yield 'minItems is above maxItems. Swap them.';
}

const GROUP_KEYS = [
  'name',
  'prompt',
  'description',
  'required',
  'multiple',
  'minItems',
  'maxItems',
  'inputs',
  'constraints',
  'extensions',
];

function* groupFaults(group: Input, isRead: boolean, lists: readonly string[]): Faults {
  const { inputs } = group;
  if (!Array.isArray(inputs) || inputs.length === 0)
    return yield 'a group needs an array of inputs, such as [{ name: "quantity" }].';
  for (const key of Object.keys(defined(group))) {
    if (DECLARED_KEYS.includes(key) && !GROUP_KEYS.includes(key))
      yield `a group has no ${key}. Give that to the inputs inside it.`;
  }
  if (isRead && (group.multiple || group.constraints))
    yield 'a URL holds no list of objects, and no rules of a group. Give the transition an action such as "append".';
  for (const { name } of [group, ...inputs]) {
    if (/[[\]]|(?:^|\.)\d+(?:\.|$)/.test(name)) yield `"${name}" could be taken for a line's index. Rename it.`;
  }
  yield* formFaults(group, isRead, lists);
}

const DECLARED_KEYS = [...INPUT_KEYS.wstl, ...INPUT_KEYS.ours, 'extensions'];

function* inputFaults(input: Input, isRead: boolean, lists: readonly string[]): Faults {
  yield* nameFaults(input.name);
  yield* unknownKeys(input, DECLARED_KEYS);
  yield* countFaults(input);
  if (input.inputs !== undefined) return yield* groupFaults(input, isRead, lists);
  yield* unknownName('type', input.type, INPUT_TYPES);
  if (INPUT_TYPES.includes(input.type ?? 'text')) yield* ruleFaults(input);
  yield* decimalFaults(input);
  if (input.constraints) yield 'constraints are for a group or a transition. Move them there.';
  if (input.type === 'select' && input.suggest === undefined) yield 'a select needs its options. Add suggest.';
  if (isRelatedSuggestion(input.suggest)) yield* unknownName('related list', input.suggest.related, lists);
  if (input.type === 'file' && isRead)
    yield 'a file cannot go in a URL. Give the transition an action such as "append".';
}

/** The inputs and the constraints of a transition or a group. */
export function* formFaults(
  { inputs = [], constraints = [] }: Transition | Input,
  isRead: boolean,
  lists: readonly string[],
): Faults {
  const names = inputs.map(({ name }) => name);
  yield* repeated('input', inputs);
  for (const input of inputs) {
    yield* within(`input "${input.name}"`, inputFaults(input, isRead, lists));
    const child = names.find((name) => name.startsWith(`${input.name}.`));
    if (child) yield `input "${input.name}": it cannot both hold a value and be the parent of "${child}". Rename one.`;
  }
  for (const field of fieldsOf(constraints)) yield* within('constraints', unknownName('input', field, names));
}

function* paramFaults(param: Input, variables: readonly string[]): Faults {
  yield* unknownName('variable of the path', param.name, variables);
  yield* inputFaults(param, true, []);
  for (const key of ['inputs', 'value', 'readOnly'] as const) {
    if (param[key]) yield `a variable of the path is what the caller gives. Remove ${key}.`;
  }
}

export function* paramsFaults(params: readonly Input[], variables: readonly string[]): Faults {
  if (!Array.isArray(params)) return yield 'params must be an array such as [{ name: "id", type: "integer" }].';
  yield* repeated('param', params);
  for (const param of params) yield* within(`param "${param.name}"`, paramFaults(param, variables));
}
