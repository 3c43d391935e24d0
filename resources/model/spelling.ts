// The names in a resource's options: each is one that we know, or one that a URL can hold.

import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { OPERATIONS, type ResourceOptions, STATED } from '../options.js';
import { isUsable } from './names.js';

const OPTIONS = [
  ...['name', 'plural', 'path', 'prompt', 'description', 'store', 'fields', 'title', 'search', 'filter', 'sort'],
  ...['order', 'children', 'many', 'only', 'allow', 'when', 'scope', 'beforeSave', 'afterSave', 'beforeRemove'],
  ...['menu', 'export', 'bulk', 'once', 'version', 'versionColumn', 'transitions', 'onRefusal'],
];

/** A misspelt guard would leave a door open, so no name is passed over. */
export function requireKnown(what: string, thing: string, names: readonly string[], known: readonly string[]): void {
  const stray = names.find((name) => !known.includes(name));
  if (stray !== undefined) throw new TypeError(`${what}: there is no ${thing} "${stray}". ${didYouMean(stray, known)}`);
}

export function requireWord(what: string, name: unknown): void {
  if (typeof name !== 'string' || !isUsable(name))
    throw new TypeError(
      `${what} must be a word of letters, digits, "_" and "-", such as "track", not ${JSON.stringify(name)}.`,
    );
}

/** Checks what can be checked without the store. */
export function requireSpelt(what: string, options: ResourceOptions): void {
  requireKnown(what, 'option', Object.keys(options), OPTIONS);
  const { only = [], allow, when, transitions = {} } = options;
  requireKnown(what, 'operation', [...only, ...Object.keys({ ...allow, ...when, ...transitions })], OPERATIONS);
  for (const [operation, stated = {}] of Object.entries(transitions)) {
    const known = ['add', 'edit'].includes(operation) ? [...STATED, 'inputs'] : STATED;
    requireKnown(`${what}, transitions.${operation}`, 'property', Object.keys(stated), known);
  }
}
