// The rules on a single value, applied once it has its type.

import type { ActionInput, Option } from '../document.js';
import { isAccepted } from '../values/accept.js';
import { atScale, compareDecimals, plainDecimal } from '../values/decimal.js';
import { type ErrorCode, type Reading, readAs, withTime } from '../values/read-as-type.js';

export interface RuleContext {
  /** The options of a select, by the text of their values. */
  readonly options: Pick<ReadonlyMap<string, Option>, 'get'> | undefined;
  /** Gives undefined when the match was given up as too slow. */
  readonly matches: (pattern: string, value: string) => boolean | undefined;
}

/** A time, and a space where the sign of its zone was. With neither a T nor seconds, that might be a second time. */
const LOST_OFFSET = /^([\d-]{10}(?:t\d\d:\d\d(?::[\d.]+)?| \d\d:\d\d:[\d.]+) ?) (?=\d\d(?::?\d\d)?$)/i;

function brokenBound(input: ActionInput, value: string | number): ErrorCode | undefined {
  const bound = (limit: unknown): string | number | undefined => {
    const reading = limit === undefined ? undefined : readAs(input.type, limit);
    return reading && 'value' in reading && typeof reading.value === typeof value
      ? (reading.value as typeof value)
      : undefined;
  };
  const [min, max] = [bound(input.min), bound(input.max)];
  // Without its "Z", a time with more digits sorts after the same time with fewer.
  const key = (each: string | number): string | number => (typeof each === 'string' ? each.replace('Z', '') : each);
  if (min !== undefined && key(value) < key(min)) return typeof value === 'number' ? 'min' : 'too-early';
  if (max !== undefined && key(value) > key(max)) return typeof value === 'number' ? 'max' : 'too-late';
  return undefined;
}

function checkDecimal(input: ActionInput, decimal: string): Reading {
  const value = atScale(decimal, input.scale);
  if (value === undefined) return { code: 'scale' };
  const [min, max] = [input.min, input.max].map((bound) => plainDecimal(String(bound)));
  if (min && compareDecimals(value, min) < 0) return { code: 'min' };
  return max && compareDecimals(value, max) > 0 ? { code: 'max' } : { value };
}

function brokenTextRule(input: ActionInput, value: string, { matches }: RuleContext): ErrorCode | undefined {
  // As in HTML, these rules pass over an empty value; that is `required`'s business.
  if (value === '') return undefined;
  if (input.minLength !== undefined && value.length < input.minLength) return 'min-length';
  if (input.maxLength !== undefined && value.length > input.maxLength) return 'max-length';
  if (!input.pattern) return undefined;
  const matched = matches(input.pattern, value);
  if (matched === undefined) return 'pattern-timeout';
  return matched ? undefined : 'pattern';
}

/** Reads one sent value and holds it to its input's rules. A select gives its option's own value. */
export function checkValue(input: ActionInput, sent: unknown, context: RuleContext): Reading {
  const reading = readAs(input.type, withTime(input, sent));
  const takesDigits = input.type === 'integer' && input.alsoTakes === 'digits';
  const digits =
    takesDigits &&
    'code' in reading &&
    typeof sent === 'string' &&
    /^\s*[+-]?\d+\s*$/.test(sent) &&
    plainDecimal(sent.trim());
  if (digits) return checkDecimal(input, digits);
  if ('code' in reading) return reading;
  const { value } = reading;
  if (input.type === 'select') {
    if (context.options === undefined) return reading;
    const option = context.options.get(String(value)) ?? context.options.get(String(value).trim());
    return option ? { value: option.value } : { code: 'option' };
  }
  if (input.type === 'decimal') return checkDecimal(input, String(value));
  if (value instanceof Blob) return !input.accept || isAccepted(input.accept, value) ? reading : { code: 'accept' };
  let code: ErrorCode | undefined;
  if (typeof value === 'number') code = brokenBound(input, value);
  else if (typeof value === 'string') {
    code =
      input.type === 'date' || input.type === 'datetime'
        ? brokenBound(input, value)
        : brokenTextRule(input, value, context);
  }
  return code ? { code } : reading;
}

/** As `checkValue`, for text whose spaces may have been plus signs. Only where there is no doubt are they read so. */
export function checkWithPlus(
  input: ActionInput,
  sent: unknown,
  context: RuleContext,
): Reading & { lostPlus?: boolean } {
  if (typeof sent !== 'string' || !sent.includes(' ')) return checkValue(input, sent, context);
  if (input.type === 'datetime') return checkValue(input, sent.replace(LOST_OFFSET, '$1+'), context);
  const restored = sent.replaceAll(' ', '+');
  // "C++" must not be trimmed to the option "C".
  const isOption = input.type === 'select' && !context.options?.get(sent) && context.options?.get(restored);
  const reading = checkValue(input, isOption ? restored : sent, context);
  return 'code' in reading && 'value' in checkValue(input, restored, context)
    ? { ...reading, lostPlus: true }
    : reading;
}
