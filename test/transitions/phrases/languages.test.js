// The translations that ship.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGLISH } from '../../../transitions/phrases/catalogue.ts';
import { LANGUAGES } from '../../../transitions/phrases/languages/index.ts';

const { lang, dir, ...english } = ENGLISH;
const PLACEHOLDER = /\{\w+\}/g;
// What a program reads or a person has to type: headers, parameters, media types, limits and examples.
const LITERAL = new RegExp(
  [
    /\{".*\}|\[1, "two"\]|"(?:data|id|profile|-)"|%2B|\.0\.NAME|\w+=[\w-]+|limits\.\w+|\b_[a-z]+/,
    /\d[\d.:TZ-]*[\dZ]|\w+@example\.com|https:\/\/example\.com\/|(?:application|multipart)\/[\w-]+/,
    /\b(?:Accept|Content|If|Idempotency)(?:-[A-Z][a-z]+)+|\b(?:ETag|Host|GET|CSV|JSON|XML|UTF-8|UTC|NUL|CRLF|DOCTYPE)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

const placeholdersIn = (phrases) =>
  Object.fromEntries(Object.entries(phrases).map(([key, phrase]) => [key, (phrase.match(PLACEHOLDER) ?? []).sort()]));

test('every file of a language is listed', () => {
  const files = readdirSync(new URL('../../../transitions/phrases/languages', import.meta.url));
  expect(files.sort()).toEqual([...Object.keys(LANGUAGES), 'index'].map((name) => `${name}.ts`).sort());
});

describe.each(Object.keys(LANGUAGES))('%s', (language) => {
  test('has every phrase, with the placeholders of the English', async () => {
    const { PHRASES } = await LANGUAGES[language]();
    expect(placeholdersIn(PHRASES)).toEqual(placeholdersIn(english));
  });

  test('keeps what has to be typed as it is', async () => {
    const { PHRASES } = await LANGUAGES[language]();
    const lost = Object.entries(english).flatMap(([key, phrase]) =>
      (phrase.match(LITERAL) ?? []).filter((literal) => !PHRASES[key].includes(literal)).map((each) => [key, each]),
    );
    expect(lost).toEqual([]);
  });

  test('leaves no phrase blank, and no sentence in English', async () => {
    const { PHRASES } = await LANGUAGES[language]();
    const isLeft = ([key, phrase]) => phrase.trim() === '' || (phrase === english[key] && /\w \w+ \w/.test(phrase));
    expect(Object.entries(PHRASES).filter(isLeft)).toEqual([]);
  });
});
