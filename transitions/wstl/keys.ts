// Which keys WeSTL defines, and which are ours. On the wire ours sit under one key; elsewhere they may be flat.

import type { Action, ActionInput } from '../document.js';
import type { Field, Kind } from '../model.js';
import { isRow } from '../row.js';

export const EXTENSION = 'x-westl';

export const WSTL_MEDIA_TYPES = ['application/prs.wstl+json', 'application/vnd.wstl+json'] as const;

export const DOCUMENTED_KEYS = ['authentication', 'statuses', 'requestHeaders', 'responseHeaders', 'formats'] as const;

export const DOCUMENT_KEYS = {
  wstl: ['title', 'content', 'actions', 'data', 'related'],
  design: ['description', 'version', 'once', 'kinds', ...DOCUMENTED_KEYS],
  runtime: ['single', 'kind', 'total', 'sort', 'export', 'progress', 'form'],
} as const;

export const ACTION_KEYS = {
  wstl: ['name', 'description', 'type', 'action', 'kind', 'target', 'prompt', 'href', 'rel', 'inputs'],
  runtime: ['template', 'version', 'constraints', 'paging', 'sort', 'export', 'bulk', 'once'],
  design: ['params', 'returns', 'done', 'examples', ...DOCUMENTED_KEYS],
} as const satisfies Record<string, readonly (keyof Action)[]>;

export const INPUT_KEYS = {
  wstl: ['name', 'prompt', 'value', 'readOnly', 'required', 'pattern', 'type', 'suggest'],
  ours: [
    'description',
    'min',
    'max',
    'minLength',
    'maxLength',
    'accept',
    'multiple',
    'minItems',
    'maxItems',
    'scale',
    'currency',
    'alsoTakes',
    'inputs',
    'constraints',
    'example',
    'partial',
  ],
  /** What only a runtime document says. These are never flat, where they would be slips for `suggest` and `value`. */
  runtime: ['options', 'rows'],
} as const satisfies Record<string, readonly (keyof ActionInput)[]>;

export const KIND_KEYS = ['prompt', 'description', 'id', 'title', 'fields'] as const satisfies readonly (keyof Kind)[];

export const FIELD_KEYS = [
  'name',
  'prompt',
  'description',
  'type',
  'scale',
  'currency',
  'kind',
  'multiple',
  'dimensions',
  'required',
  'link',
  'list',
  'text',
  'show',
  'example',
] as const satisfies readonly (keyof Field)[];

/** Keys that were free for extensions in release 1.0. */
export const LATER_KEYS = {
  document: ['once', 'sort', 'export', 'formats'],
  action: ['params', 'sort', 'export', 'bulk', 'once', 'formats'],
  input: ['minItems', 'maxItems', 'scale', 'currency', 'alsoTakes', 'accept', 'inputs', 'constraints'],
} as const;

/**
 * Flat, and with an object for its value, which none of ours has, such a key is still somebody's extension.
 * So is a flat `formats` or `accept` with any value: taken for ours, it would make a stored design do less than it did.
 */
export function isTheirs(key: string, value: unknown, later: readonly string[]): boolean {
  return later.includes(key) && (isRow(value) || key === 'formats' || key === 'accept');
}

/** Every key of one of the tables above. */
export function allKeys(table: Readonly<Record<string, readonly string[]>>): string[] {
  return Object.values(table).flat();
}
