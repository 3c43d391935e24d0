// The rules for an action.

import { compileTemplate, encodeReserved } from '../../template.js';
import { METHODS } from '../../transition.js';
import { isRelation } from '../faults/table.js';
import { type ACTION_KEYS, LATER_KEYS } from '../keys.js';
import { asReference } from '../read-transition.js';
import { constraint, DOCUMENTED, example } from './additions.js';
import { inputRule } from './input.js';
import { arrayOf, flag, object, type Rule, shown, text, word } from './shapes.js';

const template: Rule = (value, path) => {
  if (typeof value !== 'string') return text(value, path);
  try {
    compileTemplate(value);
    return [];
  } catch (error) {
    return [{ level: 'lost', path, message: error instanceof Error ? error.message : String(error) }];
  }
};

const href: Rule = (value, path) => {
  if (typeof value !== 'string') return text(value, path);
  if (/[{}]/.test(value)) {
    const faults = template(value, path);
    const message = 'In WeSTL an href is a URI, so it has no braces. A template goes in "x-westl": { "template" }.';
    return faults.length > 0 ? faults : [{ level: 'liberty', path, message }];
  }
  // RFC 3986 allows brackets around an IP address and nowhere else, and one "#".
  const uri = encodeReserved(value).replace(/^([a-z][\w+.-]*:)?\/\/[^/?#]*|[[\]]|(?<=#.*)#/gi, (part) =>
    part.length > 1 ? part : encodeURIComponent(part),
  );
  if (uri !== value) return [{ level: 'breach', path, message: `This href is not a URI. Write it as "${uri}".` }];
  const isSound = !/^https?:/i.test(value) || URL.canParse(value);
  return isSound ? [] : [{ level: 'breach', path, message: 'This href is not a URI. Look at its host and its port.' }];
};

const verb: Rule = (value, path) =>
  value === 'update'
    ? [{ level: 'liberty', path, message: 'The word for "update" in WeSTL is "replace".' }]
    : word(Object.keys(METHODS))(value, path);

const relation: Rule = (value, path) => {
  if (typeof value !== 'string') return text(value, path);
  const message = `${shown(value)} is not a link relation. Use a lower-case token or a URI.`;
  return isRelation(value) ? [] : [{ level: 'breach', path, message }];
};

const rel: Rule = (value, path) =>
  typeof value === 'string'
    ? [{ level: 'breach', path, message: `"rel" must be an array. Write ${JSON.stringify(value.split(/\s+/))}.` }]
    : arrayOf(relation)(value, path);

export function actionRule(related: unknown): Rule {
  type Keys = typeof ACTION_KEYS;
  return object({
    required: ['name'],
    later: LATER_KEYS.action,
    keys: {
      name: text,
      description: text,
      type: word(['safe', 'unsafe']),
      action: verb,
      kind: text,
      target: text,
      prompt: text,
      href,
      rel,
      inputs: arrayOf(inputRule(related)),
    } satisfies Record<Keys['wstl'][number], Rule>,
    ours: {
      template,
      version: text,
      constraints: arrayOf(constraint),
      params: arrayOf(inputRule(related)),
      paging: word(['offset', 'cursor', 'both']),
      returns: word(['collection', 'resource', 'file']),
      sort: arrayOf(text),
      export: flag,
      bulk: (value, path) => (asReference(value) ? [] : flag(value, path)),
      once: flag,
      done: text,
      examples: arrayOf(example),
      ...DOCUMENTED,
    } satisfies Record<Keys['runtime' | 'design'][number], Rule>,
  });
}
