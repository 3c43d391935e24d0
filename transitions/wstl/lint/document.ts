// The rules for a whole document, design-time or runtime.

import { nearest } from '../../phrases/did-you-mean.js';
import { isRow } from '../../row.js';
import type { Source } from '../../syntax/parse-text.js';
import type { Position } from '../../syntax/source.js';
import { type DOCUMENT_KEYS, LATER_KEYS } from '../keys.js';
import { actionRule } from './action.js';
import { DOCUMENTED, kind } from './additions.js';
import {
  anyObject,
  anything,
  arrayOf,
  type Finding,
  flag,
  type Level,
  number,
  object,
  type Rule,
  recordOf,
  text,
  word,
} from './shapes.js';

/** A finding at its place in the text. */
export interface Remark extends Position {
  readonly level: Level;
  readonly message: string;
}

const LIBERTIES = {
  comment: 'JSON has no comments, so other readers will refuse this one.',
  'trailing-comma': 'JSON has no trailing commas, so other readers will refuse this one.',
};

const prose = object({ keys: { type: word(['html', 'markdown', 'text'], 'text'), text } });

const content: Rule = (value, path) =>
  typeof value === 'string'
    ? [{ level: 'liberty', path, message: 'In WeSTL "content" is an object: { "type": "text", "text": … }.' }]
    : prose(value, path);

function findingsIn(json: unknown): Finding[] {
  if (!isRow(json) || json.wstl === undefined) {
    const slip = Object.keys(isRow(json) ? json : {}).find((key) => nearest(key, ['wstl']));
    const advice = slip === undefined ? '' : ` Did you mean "wstl" by "${slip}"?`;
    const message = `The root of a WeSTL document is an object with the key "wstl".${advice}`;
    return [{ level: 'lost', path: slip === undefined ? [] : [slip], message }];
  }
  type Keys = typeof DOCUMENT_KEYS;
  const keys = {
    title: text,
    content,
    actions: arrayOf(actionRule(isRow(json.wstl) ? json.wstl.related : undefined)),
    data: arrayOf(anyObject),
    related: recordOf(arrayOf(anything)),
  } satisfies Record<Keys['wstl'][number], Rule>;
  const ours = {
    description: text,
    // As a number, 1.10 would be 1.1.
    version: text,
    kinds: recordOf(kind),
    ...DOCUMENTED,
    single: flag,
    kind: anyObject,
    once: flag,
    total: number,
    sort: anyObject,
    export: text,
    progress: anyObject,
    form: text,
  } satisfies Record<Keys['design' | 'runtime'][number], Rule>;
  // One space too few in YAML puts a part beside "wstl".
  const outside = Object.keys(json)
    .filter((key) => Object.hasOwn(keys, key) || key === 'kinds')
    .map(
      (key): Finding => ({
        level: 'slip',
        path: [key],
        message: `"${key}" is ignored here. It belongs inside "wstl".`,
      }),
    );
  const root = isRow(json.wstl)
    ? object({ keys, ours, later: LATER_KEYS.document })(json.wstl, ['wstl'])
    : anyObject(json.wstl ?? '', ['wstl']);
  return [...root, ...outside];
}

export function inOrder(remarks: readonly Remark[]): Remark[] {
  return remarks.toSorted((a, b) => a.line - b.line || a.column - b.column);
}

export function located({ locate }: Source, findings: readonly Finding[]): Remark[] {
  return findings.map(({ level, path, message }) => ({ level, message, ...locate(path) }));
}

/** Everything that there is to say about a document, in the order of its text. */
export function lint(source: Source): Remark[] {
  const liberties = source.liberties.map(
    ({ kind: taken, ...position }): Remark => ({ level: 'liberty', message: LIBERTIES[taken], ...position }),
  );
  return inOrder([...located(source, findingsIn(source.value)), ...liberties]);
}
