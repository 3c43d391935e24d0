// The rules for an input and its suggestions.

import { INPUT_TYPES, type Row } from '../../model.js';
import { didYouMean } from '../../phrases/did-you-mean.js';
import { fieldOf, isRow, isScalar, own } from '../../row.js';
import type { Path } from '../../syntax/source.js';
import { isAcceptList } from '../../values/accept.js';
import { browserPattern } from '../../values/pattern.js';
import { EXTENSION, type INPUT_KEYS, LATER_KEYS } from '../keys.js';
import { constraint } from './additions.js';
import {
  anyObject,
  anything,
  arrayOf,
  type Finding,
  flag,
  flat,
  number,
  object,
  type Rule,
  scalar,
  shown,
  text,
  word,
  wrong,
} from './shapes.js';

const value: Rule = (given, path) => {
  if (given === null) return [];
  return Array.isArray(given) ? arrayOf(scalar)(given, path) : scalar(given, path);
};

const bound: Rule = (given, path) =>
  typeof given === 'number' || typeof given === 'string' ? [] : wrong(given, path, 'a number or a date');

const pattern: Rule = (given, path) => {
  if (typeof given === 'object' && given) return wrong(given, path, 'text', 'Write it in quotes, as in "[a-z]+".');
  if (typeof given !== 'string') return text(given, path);
  const spelling = browserPattern(given);
  if (spelling === undefined) return wrong(given, path, 'a regular expression', 'Look for an unbalanced bracket.');
  return spelling === given
    ? []
    : [{ level: 'liberty', path, message: `Browsers ignore this pattern. They accept it as ${spelling}` }];
};

const accept: Rule = (given, path) =>
  isAcceptList(given) ? [] : wrong(given, path, 'media types and extensions in one text, such as "image/*,.pdf"');

const type: Rule = (given, path) => {
  const isOurs = INPUT_TYPES.some((known) => known === given && !['text', 'textarea', 'select'].includes(known));
  return isOurs && path.at(-2) !== EXTENSION
    ? flat(`The type "${given}"`, path)
    : word(INPUT_TYPES, 'text')(given, path);
};

const pair = object({
  keys: { value: scalar, text: scalar },
  together: (entry, path) =>
    entry.value === undefined && entry.text === undefined
      ? [{ level: 'breach', path, message: 'A suggestion with neither "value" nor "text" is ignored.' }]
      : [],
});

const suggestion: Rule = (given, path) =>
  isScalar(given)
    ? [{ level: 'liberty', path, message: `In WeSTL a suggestion is an object: { "value": ${shown(given)} }.` }]
    : pair(given, path);

function referenceFindings(reference: Row, path: Path, related: unknown): Finding[] {
  const ignored = (level: Finding['level'], key: string, why: string): Finding[] => [
    { level, path: [...path, key], message: `This suggestion is ignored: ${why}` },
  ];
  const missing = ['related', 'value', 'text'].filter((key) => typeof reference[key] !== 'string' || !reference[key]);
  if (missing.length > 0) return missing.flatMap((key) => ignored('breach', key, `it needs "${key}", as text.`));
  const [lists, name] = [isRow(related) ? related : {}, String(reference.related)];
  const list = own(lists, name);
  if (!Array.isArray(list)) {
    const advice = isRow(related) ? didYouMean(name, Object.keys(lists)) : 'Add it, or supply it in code.';
    return ignored('doubt', 'related', `"related" has no list "${name}". ${advice}`);
  }
  return ['value', 'text'].flatMap((key) => {
    const property = String(reference[key]);
    if (list.length === 0 || list.some((row) => fieldOf(row, property) !== undefined)) return [];
    const advice = didYouMean(property, isRow(list[0]) ? Object.keys(list[0]) : []);
    return ignored('slip', key, `no row of "${name}" has "${property}". ${advice}`);
  });
}

/** `related` is the document's own, which a `suggest` may refer to. */
export function inputRule(related: unknown): Rule {
  const reference = object({
    keys: { related: anything, value: anything, text: anything },
    together: (given, path) => referenceFindings(given, path, related),
  });
  const suggest: Rule = (given, path) => {
    if (Array.isArray(given)) return arrayOf(suggestion)(given, path);
    return isRow(given) ? reference(given, path) : wrong(given, path, 'an array or an object');
  };
  type Keys = typeof INPUT_KEYS;
  const rule: Rule = object({
    required: ['name'],
    later: LATER_KEYS.input,
    enclosed: { options: text, rows: arrayOf(anyObject) } satisfies Record<Keys['runtime'][number], Rule>,
    keys: { name: text, prompt: text, value, readOnly: flag, required: flag, pattern, type, suggest } satisfies Record<
      Keys['wstl'][number],
      Rule
    >,
    ours: {
      type,
      description: text,
      min: bound,
      max: bound,
      minLength: number,
      maxLength: number,
      accept,
      multiple: flag,
      minItems: number,
      maxItems: number,
      scale: number,
      currency: text,
      alsoTakes: text,
      inputs: arrayOf((given, path) => rule(given, path)),
      constraints: arrayOf(constraint),
      example: value,
      partial: flag,
    } satisfies Record<Keys['ours'][number] | 'type', Rule>,
  });
  return rule;
}
