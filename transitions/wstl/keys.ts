// Which keys WeSTL defines, and which are ours. On the wire ours sit under one key; elsewhere they may be flat.
import type { Action, ActionInput } from '../document.js';
import type { Field, Kind } from '../model.js';

export const EXTENSION = 'x-westl';

export const WSTL_MEDIA_TYPES = ['application/prs.wstl+json', 'application/vnd.wstl+json'] as const;

export const DOCUMENTED_KEYS = ['authentication', 'statuses', 'requestHeaders', 'responseHeaders'] as const;

export const DOCUMENT_KEYS = {
  wstl: ['title', 'content', 'actions', 'data', 'related'],
  design: ['description', 'version', 'kinds', ...DOCUMENTED_KEYS],
  runtime: ['single', 'kind', 'total', 'progress', 'form'],
} as const;

export const ACTION_KEYS = {
  wstl: ['name', 'description', 'type', 'action', 'kind', 'target', 'prompt', 'href', 'rel', 'inputs'],
  runtime: ['template', 'version', 'constraints', 'paging'],
  design: ['returns', 'done', 'examples', ...DOCUMENTED_KEYS],
} as const satisfies Record<string, readonly (keyof Action)[]>;

export const INPUT_KEYS = {
  wstl: ['name', 'prompt', 'value', 'readOnly', 'required', 'pattern', 'type', 'suggest'],
  ours: ['description', 'min', 'max', 'minLength', 'maxLength', 'multiple', 'example', 'partial'],
} as const satisfies Record<string, readonly (keyof ActionInput)[]>;

export const KIND_KEYS = ['prompt', 'description', 'id', 'title', 'fields'] as const satisfies readonly (keyof Kind)[];

export const FIELD_KEYS = [
  'name',
  'prompt',
  'description',
  'type',
  'multiple',
  'required',
  'link',
  'text',
  'show',
  'example',
] as const satisfies readonly (keyof Field)[];

/** Every key of one of the tables above. */
export function allKeys(table: Readonly<Record<string, readonly string[]>>): string[] {
  return Object.values(table).flat();
}
