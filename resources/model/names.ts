// The names that follow from those of a resource and of its columns.

import { labelOf } from '../../transitions/phrases/catalogue.js';

const USABLE = /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u;

export function isUsable(name: string): boolean {
  return USABLE.test(name) && !(name in Object.prototype);
}

export function pluralOf(name: string): string {
  if (/(?:[sxz]|[cs]h)$/.test(name)) return `${name}es`;
  return /[^aeiou]y$/.test(name) ? `${name.slice(0, -1)}ies` : `${name}s`;
}

export function pascal(name: string): string {
  return name.replace(/(?:^|[_-]+)(.?)/gu, (_, first: string) => first.toUpperCase());
}

/** `wanted`, or that with a number. It is then taken too. */
export function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
  taken.add(name);
  return name;
}

/**
 * A name for each of `names` that a URL, a form and every format can hold. Those that are fit keep theirs, so an alias
 * changes only if another name that needs the same one comes before it.
 */
export function aliasesOf(names: readonly string[], reserved: readonly string[] = []): Map<string, string> {
  const isFit = (name: string): boolean => isUsable(name) && !reserved.includes(name);
  const taken = new Set([...reserved, ...names.filter(isFit)]);
  const aliasOf = (name: string): string => {
    const word = name.replace(/[^\p{L}\p{M}\p{N}]+/gu, '_').replace(/^_|_$/g, '');
    return claim(isUsable(word) ? word : `x_${word}`.replace(/_$/, ''), taken);
  };
  return new Map(names.map((name) => [name, isFit(name) ? name : aliasOf(name)]));
}

/** A name as it stands inside a sentence: "invoice line". */
export function inWords(name: string): string {
  return labelOf({ name }).replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());
}

/** What a foreign key is called once it shows a title: "Album", for `album_id` or `AlbumId`. */
export function withoutId(name: string): string {
  return labelOf({ name: name.replace(/(?<=.)(?:[_ -][iI][dD]|(?<=\p{Ll})I[dD])$/u, '') });
}
