// The pieces that the faults of a table are made of.
import { didYouMean } from '../../phrases/did-you-mean.js';
import { EXTENSION } from '../keys.js';

export type Faults = Generator<string>;

export function* within(culprit: string, faults: Faults): Faults {
  for (const fault of faults) yield `${culprit}: ${fault}`;
}

export function* unknownKeys(object: object, known: readonly string[]): Faults {
  for (const key of Object.keys(object)) {
    if (key === EXTENSION) yield `write what is under "${key}" flat, or read the whole document with loadDesign.`;
    else if (!known.includes(key)) yield `there is no property "${key}". ${didYouMean(key, known)}`;
  }
}

export function* unknownName(what: string, value: string | undefined, known: Iterable<string>): Faults {
  if (value !== undefined && !(Array.isArray(known) ? known : [...known]).includes(value))
    yield `there is no ${what} "${value}". ${didYouMean(value, known)}`;
}

export function* repeated(what: string, entries: readonly { readonly name: string }[]): Faults {
  const seen = new Set<string>();
  for (const { name } of entries) {
    if (seen.has(name)) yield `two ${what}s are named "${name}". Rename one.`;
    seen.add(name);
  }
}

export function* nameFaults(name: string): Faults {
  if (!/^[^\s\p{Cc}"]+$/u.test(name)) yield 'a name is one word, without spaces or quotes.';
  if (name.startsWith('_') || name.split('.').includes('__proto__'))
    yield 'names that start with "_" belong to the library. Rename it.';
}
