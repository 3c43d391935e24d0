// The cookie that keeps a person in the language that `_lang` chose.
import { cookie } from '../request/cookies.js';
import { LANGUAGE_COOKIE, languageInQuery } from '../request/locale.js';
import { type Asked, isBrowser } from '../request/stages.js';
import { type Answer, addHeaders } from './answer.js';

export function rememberingLanguage(asked: Asked, answer: Answer): Answer {
  const { options, phrases } = asked.runtime;
  if (options.languages && isBrowser(asked) && languageInQuery(asked) !== undefined)
    addHeaders(answer.headers, { 'set-cookie': cookie(asked, LANGUAGE_COOKIE, phrases.lang) });
  return answer;
}
