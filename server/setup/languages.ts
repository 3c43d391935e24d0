// The languages of a service: which one a request gets, and the words that go with each.

import Negotiator from 'negotiator';
import { withPhrases } from '../../representors/render.js';
import { ENGLISH, labelOf, type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { LANGUAGES } from '../../transitions/phrases/languages/index.js';
import { defined, own } from '../../transitions/row.js';
import type { Translate } from '../../transitions/translate.js';
import type { ServiceOptions } from './options.js';
import type { MadeText } from './resources.js';

const RIGHT_TO_LEFT = ['ar', 'ckb', 'dv', 'fa', 'he', 'ps', 'sd', 'ug', 'ur', 'yi'];

export interface Words {
  readonly phrases: Phrases;
  readonly translate: Translate;
}

/** `named` are the tags that override `Accept-Language`, the strongest first. One that is not on offer is passed over. */
export function chooseLanguage(
  languages: readonly string[],
  named: readonly (string | null | undefined)[],
  accepted: string | undefined,
): string {
  const best = (tags: string | null | undefined): string | undefined =>
    tags ? new Negotiator({ headers: { 'accept-language': tags.slice(0, 512) } }).language([...languages]) : undefined;
  return [...named, accepted].map(best).find((language) => language !== undefined) ?? languages[0] ?? 'en';
}

/** `de-CH` has the words of `de`, and then its own. The option `phrases` is for its own `lang`, or else the default. */
export async function wordsIn(
  language: string,
  { languages = [], translations, phrases = {} }: ServiceOptions,
  made: ReadonlyMap<string, MadeText>,
): Promise<Words> {
  const primary = new Intl.Locale(language).language;
  const shipped = await own(LANGUAGES, primary)?.();
  const texts = { ...own(translations, primary), ...own(translations, language) };
  const isPhrase = ([key]: [string, string]): boolean =>
    /^status\.\d{3}$/.test(key) || (key.includes('.') && Object.hasOwn(ENGLISH, key));
  const replaced = (phrases.lang ?? languages[0]) === language ? phrases : {};
  const dir = RIGHT_TO_LEFT.includes(primary) ? 'rtl' : 'ltr';
  const all = withPhrases({
    ...shipped?.PHRASES,
    lang: language,
    dir,
    ...defined(replaced),
    ...Object.fromEntries(Object.entries(texts).filter(isPhrase)),
    // A key with no dot is one of the user's own texts, so the phrase `done` goes by a longer name here.
    ...defined({ done: own(texts, 'notice.done') }),
  });
  // A name stands in lower case in an English sentence, and is translated as its label.
  const remade = ({ key, values }: MadeText): string =>
    say(
      all[key] ?? '',
      Object.fromEntries(
        Object.entries(values).map(([name, value]) => [
          name,
          [value].flat().map((text) => own(texts, text) ?? own(texts, labelOf({ name: text })) ?? text),
        ]),
      ),
    );
  const translate: Translate = (text) => {
    const phrase = made.get(text);
    return own(texts, text) ?? (phrase ? remade(phrase) : text);
  };
  return { phrases: all, translate };
}
