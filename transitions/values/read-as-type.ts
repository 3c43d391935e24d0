// Reading one sent value as its input's type. Text from a form and typed JSON give the same result.

import type { Input, InputType } from '../model.js';
import type { Phrases } from '../phrases/catalogue.js';
import { plainDecimal } from './decimal.js';
import { instantsAt, offsetsIn, splitZone } from './time-zone.js';

/** The stable code of a built-in input error. */
export type ErrorCode = keyof Phrases extends infer Key ? (Key extends `input.${infer Code}` ? Code : never) : never;

/** A typed value, or the code of the reason why there is none. */
export type Reading = { readonly value: string | number | boolean | Blob } | { readonly code: ErrorCode };

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DATETIME =
  /^(\d{4}-\d\d-\d\d)[t ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)? ?(z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$/i;
// The two halves of HTML's "valid e-mail address".
const MAILBOX = /^[\w.!#$%&'*+/=?^`{|}~-]+$/;
const DOMAIN_LABEL = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/i;

/** The significant digits of a decimal and the place of its point, so that spellings of one number compare equal. */
function canonical(decimal: string): string {
  const [mantissa = '', exponent = '0'] = decimal.toLowerCase().replace(/^[+-]/, '').split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start === -1) return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${digits.slice(start, end)}e${Number(exponent) + whole.length - start}`;
}

/** Whether a decimal survives being held as a JavaScript number. */
export function isExact(decimal: string): boolean {
  const number = Number(decimal);
  return Number.isFinite(number) && canonical(decimal) === canonical(String(number));
}

function readText(sent: unknown): Reading {
  if (typeof sent !== 'string') return { code: 'text' };
  // Databases cut text at a NUL or refuse it, and UTF-8 cannot hold a lone surrogate.
  return sent.includes('\0') || !sent.isWellFormed() ? { code: 'character' } : { value: sent };
}

function readNumber(sent: unknown, code: 'number' | 'integer'): Reading {
  const text = typeof sent === 'number' ? String(sent) : trimmed(sent);
  if (!NUMBER.test(text)) return { code };
  const value = Number(text);
  // Past 2^53 a number that another parser has read may have been rounded already.
  if (!isExact(text) || Math.abs(value) > Number.MAX_SAFE_INTEGER) return { code: 'inexact' };
  return code === 'integer' && !Number.isInteger(value) ? { code } : { value: value || 0 };
}

function readDecimal(sent: unknown): Reading {
  const value = plainDecimal(typeof sent === 'number' ? String(sent) : trimmed(sent));
  return value ? { value } : { code: value === null ? 'inexact' : 'decimal' };
}

function readBoolean(sent: unknown): Reading {
  const text = typeof sent === 'boolean' || typeof sent === 'number' ? String(sent) : trimmed(sent);
  if (/^(?:true|on|yes|1)$/i.test(text)) return { value: true };
  return /^(?:false|off|no|0)$/i.test(text) ? { value: false } : { code: 'boolean' };
}

function isRealDate(text: string): boolean {
  return /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

function readDatetime(sent: unknown): Reading {
  const [, date = '', hour, minute, second = '00', fraction = '', zone = 'Z'] = DATETIME.exec(trimmed(sent)) ?? [];
  if (!isRealDate(date)) return { code: 'datetime' };
  if (/[1-9]/.test(fraction.slice(9))) return { code: 'inexact' };
  const offset = zone.toUpperCase().replace(/(\d\d):?(\d\d)?/, (_, hours, minutes = '00') => `${hours}:${minutes}`);
  const value = new Date(
    `${date}T${hour}:${minute}:${second}.${fraction.slice(0, 3).padEnd(3, '0')}${offset}`,
  ).toISOString();
  // A `Date` stops at the millisecond, but the text need not.
  const finer = fraction.slice(3, 9).replace(/0+$/, '');
  return isRealDate(value.slice(0, 10)) ? { value: value.replace('Z', `${finer}Z`) } : { code: 'datetime' };
}

export function isPlainDay(sent: unknown): boolean {
  return isRealDate(trimmed(sent));
}

/** The first or the last microsecond of a day, with no zone. */
export function timeOn(day: string, edge: 'day-start' | 'day-end'): string {
  return `${day.trim()}T${edge === 'day-start' ? '00:00' : '23:59:59.999999'}`;
}

/** What was sent, or if that is a plain day which the input takes, the time that it means. */
export function withTime<T>({ type, alsoTakes }: Pick<Input, 'type' | 'alsoTakes'>, sent: T): T | string {
  const takesDay = type === 'datetime' && (alsoTakes === 'day-start' || alsoTakes === 'day-end');
  return takesDay && isPlainDay(sent) ? timeOn(String(sent), alsoTakes) : sent;
}

/** Whether a text is a time that names no zone. */
export function isWallTime(text: string): boolean {
  const match = DATETIME.exec(text.trim());
  return match !== null && match[6] === undefined;
}

/** A time that its zone skips or repeats is no one instant, and is never moved to one. */
function readZoned(sent: unknown): Reading {
  const { wall, zone } = splitZone(trimmed(sent));
  const offsets = zone !== undefined && isWallTime(wall) ? offsetsIn(zone) : undefined;
  const reading = readDatetime(offsets ? wall : sent);
  if (offsets === undefined || 'code' in reading) return reading;
  const text = String(reading.value);
  const [instant, second] = instantsAt(Date.parse(text), offsets);
  if (instant === undefined || second !== undefined)
    return { code: instant === undefined ? 'time-skipped' : 'time-repeated' };
  return readDatetime(new Date(instant).toISOString().slice(0, -1) + text.slice(23));
}

function isEmail(text: string): boolean {
  const [mailbox = '', domain, surplus] = text.split('@', 3);
  return (
    surplus === undefined &&
    MAILBOX.test(mailbox) &&
    domain?.split('.').every((label) => DOMAIN_LABEL.test(label)) === true
  );
}

function isWebAddress(text: string): boolean {
  return /^https?:\/\/[^\p{Cc}\p{Cs}]+$/iu.test(text) && URL.canParse(text);
}

function trimmed(sent: unknown): string {
  return typeof sent === 'string' ? sent.trim() : '';
}

function spelt(isValid: (text: string) => boolean, code: ErrorCode): (sent: unknown) => Reading {
  return (sent) => (isValid(trimmed(sent)) ? { value: trimmed(sent) } : { code });
}

const READERS: Readonly<Record<InputType, (sent: unknown) => Reading>> = {
  text: readText,
  textarea: readText,
  password: readText,
  // A placeholder may have put a row's number into a hidden input, and a program sends it back as it came.
  hidden: (sent) => readText(typeof sent === 'number' || typeof sent === 'boolean' ? String(sent) : sent),
  select: (sent) => (typeof sent === 'number' || typeof sent === 'boolean' ? { value: sent } : readText(sent)),
  email: spelt(isEmail, 'email'),
  url: spelt(isWebAddress, 'url'),
  date: spelt(isRealDate, 'date'),
  datetime: readZoned,
  number: (sent) => readNumber(sent, 'number'),
  integer: (sent) => readNumber(sent, 'integer'),
  decimal: readDecimal,
  boolean: readBoolean,
  file: (sent) => (sent instanceof Blob ? { value: sent } : { code: 'file' }),
};

export function readAs(type: InputType | undefined, sent: unknown): Reading {
  return READERS[type ?? 'text'](sent);
}

/** Whether the empty string is a value of this type. For every other type it means "no value". */
export function isFreeText(type: InputType | undefined): boolean {
  return type === undefined || type === 'text' || type === 'textarea' || type === 'hidden';
}
