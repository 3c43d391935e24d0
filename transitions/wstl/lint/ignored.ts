// What a service can start on, but would then ignore. `westl validate` calls it an error; a service warns.

import type { ActionInput } from '../../document.js';
import { inputError } from '../../inputs/check.js';
import { dottedName } from '../../inputs/field-names.js';
import { placeholdersOf } from '../../inputs/fill.js';
import { checkValue } from '../../inputs/rules.js';
import type { Design, Transition } from '../../model.js';
import type { Path } from '../../syntax/source.js';
import { completeTransition } from '../../transition.js';
import { matchesPattern } from '../../values/pattern.js';
import { isFreeText, readAs } from '../../values/read-as-type.js';
import { actionRule } from './action.js';
import { kind } from './additions.js';
import { type Finding, shown } from './shapes.js';

function idle(path: Path, message: string): Finding {
  return { level: 'breach', path, message };
}

function targetFindings({ target }: Transition): Finding[] {
  const words = typeof target === 'string' ? target.split(/\s+/) : [];
  return words.flatMap((word) => {
    // Any other word is a tag, so only another case, a plural and a list with commas count as slips.
    const meant = word.split(/[,;|]/).map((part) => part.toLowerCase().replace(/^(menu|item)s$/, '$1'));
    const isSlip = meant.some((part) => part === 'menu' || part === 'item') && meant.join(' ') !== word;
    return isSlip ? idle(['target'], `The target "${word}" is only a tag. Write "${meant.join(' ').trim()}".`) : [];
  });
}

function nameFindings({ name }: ActionInput): Finding[] {
  if (!/\[\d*\][.[]/.test(name)) return [];
  const [list = '', ...rest] = name.split(/\[\d*\]/);
  const repair = `{ name: "${list}", multiple: true, inputs: [{ name: "${dottedName(rest.join('')).slice(1)}" }] }`;
  return [idle(['name'], `A name with brackets makes no list of objects. Write ${repair}.`)];
}

function valueFindings(input: ActionInput, key: 'value' | 'example'): Finding[] {
  const given = input[key];
  const what = key === 'value' ? 'default' : key;
  if (given === undefined || given === null || given === '' || (key === 'value' && placeholdersOf(input).length > 0))
    return [];
  if (Array.isArray(given) && given.length > 1 && !input.multiple)
    return [idle([key], `The ${what} is a list, but the input takes one value. Add multiple, or give one.`)];
  if (key === 'value' && (input.type === 'password' || input.type === 'file')) return [];
  // A read-only input's value is the service's own, and a related list is not known yet.
  const options =
    Array.isArray(input.suggest) && !input.readOnly
      ? new Map(input.suggest.map((option) => [String(option.value), option]))
      : undefined;
  return [given].flat().flatMap((entry) => {
    const value = isFreeText(input.type) || input.type === 'file' ? String(entry) : entry;
    const reading = input.readOnly
      ? readAs(input.type, value)
      : checkValue(input, value, { options, matches: matchesPattern });
    if ('value' in reading || input.type === 'file') return [];
    return idle(
      [key],
      `The ${what} ${shown(entry)} is not a value that it takes. ${inputError(input, reading.code).detail}`,
    );
  });
}

function boundFindings({ type, min, max, minLength, maxLength }: ActionInput): Finding[] {
  const isCrossed =
    (min !== undefined &&
      max !== undefined &&
      'code' in checkValue({ name: '', type, max }, min, { options: undefined, matches: matchesPattern })) ||
    (minLength ?? 0) > (maxLength ?? Number.POSITIVE_INFINITY);
  return isCrossed ? [idle([], 'Its lower bound is above its upper one, so it takes no value. Swap them.')] : [];
}

function inputFindings(inputs: readonly ActionInput[] = [], list: 'inputs' | 'params' = 'inputs'): Finding[] {
  return inputs.flatMap((input, index) => {
    const values = input.inputs
      ? inputFindings(input.inputs)
      : [...valueFindings(input, 'value'), ...valueFindings(input, 'example')];
    return [...nameFindings(input), ...boundFindings(input), ...values].map((finding) => ({
      ...finding,
      path: [list, index, ...finding.path],
    }));
  });
}

/** Paths start at the transition. Takes one whose properties have the right shapes. */
export function idleFindings(transition: Transition): Finding[] {
  // As a write, whose groups stay where they are.
  const { inputs, params } = completeTransition({ ...transition, action: 'append' });
  return [...targetFindings(transition), ...inputFindings(inputs), ...inputFindings(params, 'params')];
}

function culpritsAt({ inputs, params }: Pick<Transition, 'inputs' | 'params'>, [key, index, ...rest]: Path): string {
  const [word, list] = key === 'params' ? ['param', params] : ['input', key === 'inputs' ? inputs : undefined];
  const input = list?.[Number(index)];
  return input ? `${word} "${input.name}": ${culpritsAt(input, rest)}` : '';
}

/** A table in code may say `undefined` where a file would leave the key out. */
function asWritten(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asWritten);
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, entry]) =>
      entry === undefined || key === 'extensions' || key === 'schema' ? [] : [[key, asWritten(entry)]],
    ),
  );
}

/** The same for a table in code, where no reader has yet held each property to its shape. */
export function tableWarnings({ transitions, kinds = {} }: Design): string[] {
  const misshapen = (findings: Finding[]): Finding[] =>
    findings.filter(({ level, path }) => (level === 'lost' || level === 'breach') && path.at(-1) !== 'href');
  const action = actionRule(undefined);
  const ofTransitions = transitions.flatMap((transition) => {
    const findings = misshapen(action(asWritten(transition), []));
    return (findings.length > 0 ? findings : idleFindings(transition)).map(({ path, message }) => {
      return `Transition "${transition.name}": ${culpritsAt(transition, path)}${message}`;
    });
  });
  const ofKinds = Object.entries(kinds).flatMap(([name, each]) =>
    misshapen(kind(asWritten(each), [])).map(({ message }) => `Kind "${name}": ${message}`),
  );
  return [...ofTransitions, ...ofKinds];
}
