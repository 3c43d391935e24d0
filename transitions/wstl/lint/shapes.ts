// The pieces that the linter's rules are made of. Each looks at one value and says what is wrong with it.

import type { Row } from '../../model.js';
import { didYouMean, nearest } from '../../phrases/did-you-mean.js';
import { isRow, isScalar, own } from '../../row.js';
import type { Path } from '../../syntax/source.js';
import { EXTENSION, isTheirs } from '../keys.js';

/**
 * - `lost`: a reader has to leave it out.
 * - `breach`: WeSTL forbids it, but says what it means.
 * - `slip`: allowed, but most likely a misspelling.
 * - `doubt`: allowed, but unlikely to do what was meant.
 * - `liberty`: WeSTL forbids it, and we read it as it was meant.
 * - `flat`: an addition of ours outside `x-westl`.
 */
export type Level = 'lost' | 'breach' | 'slip' | 'doubt' | 'liberty' | 'flat';

export interface Finding {
  readonly level: Level;
  readonly path: Path;
  readonly message: string;
}

export type Rule = (value: unknown, path: Path) => Finding[];
type Rules = Readonly<Record<string, Rule>>;

/** What a message calls the value at a path. */
export function subject(path: Path): string {
  const last = path.at(-1);
  return typeof last === 'number' ? `An entry of "${path.at(-2)}"` : `"${last}"`;
}

export function shown(value: unknown): string {
  if (Array.isArray(value)) return 'an array';
  if (value instanceof RegExp) return 'a RegExp';
  if (isRow(value)) return 'an object';
  if (typeof value === 'function' || typeof value === 'bigint') return `a ${typeof value}`;
  return JSON.stringify(typeof value === 'string' && value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** A null, which is how YAML reads a key with nothing after it, has nothing to lose. */
export function wrong(value: unknown, path: Path, expected: string, advice = ''): Finding[] {
  const message = `${subject(path)} must be ${expected}, not ${shown(value)}. ${advice}`.trim();
  return [{ level: value === null ? 'breach' : 'lost', path, message }];
}

export const anything: Rule = () => [];

export const text: Rule = (value, path) =>
  typeof value === 'string'
    ? []
    : wrong(value, path, 'text', value === null || Array.isArray(value) ? '' : 'Put it in quotes.');

export const number: Rule = (value, path) => (typeof value === 'number' ? [] : wrong(value, path, 'a number'));

export const scalar: Rule = (value, path) =>
  isScalar(value) ? [] : wrong(value, path, 'text, a number, true or false', 'In YAML, a {placeholder} needs quotes.');

export const flag: Rule = (value, path) =>
  typeof value === 'boolean'
    ? []
    : [
        {
          level: 'breach',
          path,
          message: `${subject(path)} must be true or false, so ${shown(value)} reads as false.`,
        },
      ];

export const anyObject: Rule = (value, path) => (isRow(value) ? [] : wrong(value, path, 'an object'));

/** One of some words. Where WeSTL says what any other means, that is `fallback`. */
export function word(known: readonly string[], fallback?: string): Rule {
  return (value, path) => {
    if (known.some((entry) => entry === value)) return [];
    const advice = didYouMean(typeof value === 'string' ? value : '', known);
    const reading = fallback === undefined ? '' : `, so it reads as "${fallback}"`;
    const message = `${subject(path)} cannot be ${shown(value)}${reading}. ${advice}`;
    return [{ level: fallback === undefined ? 'lost' : 'slip', path, message }];
  };
}

export function arrayOf(rule: Rule): Rule {
  return (value, path) =>
    Array.isArray(value)
      ? value.flatMap((entry, index) => rule(entry, [...path, index]))
      : wrong(value, path, 'an array');
}

export function recordOf(rule: Rule): Rule {
  return (value, path) =>
    isRow(value)
      ? Object.entries(value).flatMap(([key, entry]) => rule(entry, [...path, key]))
      : wrong(value, path, 'an object');
}

/** Keys that people bring from HTML, from HTTP and from `createService`, too far off for a spelling check. */
const OTHER_WORDS: Readonly<Record<string, string>> = {
  transitions: 'actions',
  fields: 'inputs',
  label: 'prompt',
  method: 'action',
  options: 'suggest',
  default: 'value',
  url: 'href',
};

function strayKey(key: string, value: unknown, path: Path, known: readonly string[], isOpen: boolean): Finding[] {
  const meant = known.find((entry) => entry === own(OTHER_WORDS, key)) ?? nearest(key, known);
  if (meant !== undefined)
    return [{ level: 'slip', path, message: `There is no key "${key}". Did you mean "${meant}"?` }];
  if (!isOpen) return [{ level: 'slip', path, message: `There is no key "${key}" here. ${didYouMean(key, known)}` }];
  if (isRow(value)) return [];
  const message = `"${key}" is not a key of WeSTL. An extension goes inside an object with a name of its own.`;
  return [{ level: 'doubt', path, message }];
}

function passedOn(key: string, path: Path): Finding[] {
  return [
    {
      level: 'doubt',
      path,
      message: `Here "${key}" is only passed on. For westl to apply it, put it under "${EXTENSION}".`,
    },
  ];
}

interface Shape {
  readonly keys: Rules;
  readonly required?: readonly string[];
  /** Our additions, flat or under `x-westl`. An object that takes them takes other people's too. */
  readonly ours?: Rules;
  /** Those of ours that were once free for extensions. */
  readonly later?: readonly string[];
  /** More of ours, which stand under `x-westl` only. */
  readonly enclosed?: Rules;
  /** What concerns several keys at once. */
  readonly together?: (object: Row, path: Path) => Finding[];
}

export function object({ keys, required = [], ours, enclosed, later = [], together }: Shape): Rule {
  const rules: Rules = { ...ours, ...keys, ...(ours && { [EXTENSION]: object({ keys: { ...ours, ...enclosed } }) }) };
  const known = Object.keys(rules);
  return (value, path) => {
    if (!isRow(value)) return wrong(value, path, 'an object');
    const missing = required
      .filter((key) => value[key] === undefined || value[key] === null || value[key] === '')
      .map((key): Finding => ({ level: 'lost', path, message: `${subject(path)} needs a "${key}".` }));
    const inside = Object.entries(value).flatMap(([key, entry]): Finding[] => {
      const [at, rule] = [[...path, key], own(rules, key)];
      if (ours && isTheirs(key, entry, later)) return isRow(entry) ? [] : passedOn(key, at);
      if (rule === undefined) return strayKey(key, entry, at, known, ours !== undefined);
      const isFlat = key !== EXTENSION && !Object.hasOwn(keys, key);
      return [...(isFlat ? flat(`"${key}"`, at) : []), ...rule(entry, at)];
    });
    return [...missing, ...inside, ...(together?.(value, path) ?? [])];
  };
}

export function flat(what: string, path: Path): Finding[] {
  return [
    { level: 'flat', path, message: `${what} is an addition of westl's, which WeSTL wants under "${EXTENSION}".` },
  ];
}
