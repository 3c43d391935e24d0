// Whether values are in order. A service does not say how it compares text, so any usual way will do.
import { isScalar, toJson } from '../../transitions/row.js';
import { compareDecimals, plainDecimal } from '../../transitions/values/decimal.js';

type Compare = (a: string, b: string) => number;

const byBytes: Compare = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const byTime: Compare = (a, b) => Date.parse(a) - Date.parse(b);
const lowerAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');

function comparisons(texts: readonly string[], isNumeric: boolean, language: string | null): Compare[] {
  const numeric: Compare = (a, b) => compareDecimals(plainDecimal(a) ?? '0', plainDecimal(b) ?? '0');
  const byNumber = texts.every((text) => plainDecimal(text) !== undefined) ? [numeric] : [];
  if (isNumeric && byNumber.length > 0) return byNumber;
  const locales = ['en', ...(language?.match(/^[a-z]{2,3}(?![a-z])/i) ?? [])];
  const collators = locales.flatMap((locale) =>
    [false, true].map((isNatural) => new Intl.Collator(locale, { sensitivity: 'base', numeric: isNatural }).compare),
  );
  return [
    ...byNumber,
    ...(texts.every((text) => /^\d{4}-\d\d-/.test(text)) ? [byTime] : []),
    byBytes,
    (a, b) => byBytes(a.toLowerCase(), b.toLowerCase()),
    (a, b) => byBytes(lowerAscii(a), lowerAscii(b)),
    ...collators,
    // PostgreSQL, in most locales, passes over spaces and marks.
    ...collators.map(
      (compare): Compare =>
        (a, b) =>
          compare(letters(a), letters(b)),
    ),
  ];
}

/** Each of a few words in one run, as the values of an enumeration are, whose order is its own. */
export function isGrouped(values: readonly unknown[]): boolean {
  const runs = values.filter((value, at) => at === 0 || value !== values[at - 1]);
  const areWords = runs.every((value) => !isScalar(value) || /^\p{L}/u.test(String(value)));
  return areWords && new Set(runs).size === runs.length && runs.length * 2 <= values.length;
}

/** The first two values that stand the wrong way round. Rows without a value may come first or last. */
export function disorderIn(
  values: readonly unknown[],
  { descending, isNumeric, language }: { descending: boolean; isNumeric: boolean; language: string | null },
): string | undefined {
  const [start, end] = [values.findIndex(isScalar), values.findLastIndex(isScalar)];
  const given = values.slice(start, end + 1);
  if (!given.every(isScalar)) return 'rows with no value among those with one';
  const texts = given.map(String);
  const sign = descending ? -1 : 1;
  const breaks = comparisons(texts, isNumeric || given.some((value) => typeof value === 'number'), language).map(
    (compare) =>
      texts.findIndex(
        (text, at) => at > 0 && text !== texts[at - 1] && !(sign * compare(texts[at - 1] ?? '', text) <= 0),
      ),
  );
  const at = Math.max(...breaks);
  return breaks.includes(-1) ? undefined : `${toJson(given[at - 1])} before ${toJson(given[at])}`;
}
