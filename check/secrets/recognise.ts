// How a credential is recognised, in a report and in a dump: by its name, and by the ways in which it is repeated.
import { encodeValue } from '../../transitions/template.js';

const SECRET_ENDING =
  /(?:token|secret|pass(?:w(?:or)?d|code|phrase)|signature|authorization|cookie|credential|csrf|jwt|sessionid|(?:api|access|auth|private)key)s?$/;
/** These also have plain meanings, as in "sort key" and "session title". */
const DOUBTFUL_WORD = /^(?:pass|pwd|auth(?:entication)?|sig|session|sid|otp|key)$/;

function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[a-z]+/g) ?? [];
}

/** The name leaves no doubt, as `accessToken` and `api_key` do. */
export function namesSecret(name: string): boolean {
  return SECRET_ENDING.test(wordsOf(name).join(''));
}

/** Some word of the name may mean a secret. For where hiding too much does no harm. */
export function looksSecret(name: string): boolean {
  return namesSecret(name) || wordsOf(name).some((word) => SECRET_ENDING.test(word) || DOUBTFUL_WORD.test(word));
}

/** The cursor of a page is often called a token, and the pages after the first cannot be told apart without it. */
export function isSecretParameter(name: string): boolean {
  return (namesSecret(name) && !/page|next|continuation/i.test(name)) || DOUBTFUL_WORD.test(name.toLowerCase());
}

/** The parts of a header's value that a server might repeat: a token, a cookie, a password. */
export function partsOf(value: string): string[] {
  const [, scheme, token = ''] = /^(\w+) +(\S+)$/.exec(value) ?? [];
  const password = scheme?.toLowerCase() === 'basic' ? Buffer.from(token, 'base64').toString() : '';
  const parameters = Array.from(value.matchAll(/=\s*"?([^\s;,"]+)/g), (match) => match[1] ?? '');
  return [token, password.slice(password.indexOf(':') + 1), ...parameters];
}

/** As it is, in a URL, in a form, in JSON, and in JSON that quotes the request's own. */
export function spellingsOf(value: string): string[] {
  const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
  const inForm = String(new URLSearchParams({ '': value })).slice(1);
  return [
    value,
    encodeURIComponent(value.toWellFormed()),
    encodeValue(value),
    inForm,
    escaped(value),
    escaped(escaped(value)),
  ];
}
