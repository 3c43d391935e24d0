// Numbers, money and times as the reader writes them. No digit is ever rounded away.

import type { Field } from '../../transitions/model.js';
import { instantsAt, type Offsets, offsetsIn, offsetText } from '../../transitions/values/time-zone.js';
import type { Theme } from './theme.js';

/** Intl takes at most 20 digits after the point. A value with more is shown as it is. */
function isNumeral(text: string): text is `${number}` {
  return /^-?\d{1,300}(?:\.\d{1,20})?$/.test(text);
}

/** A key, a postcode or an order's number is a name that happens to be digits. */
const NAME_LIKE = /(?:^|[_. ])(?:id|code|zip|number)$|(?:Id|ID|Code|Zip|Number)$/;

function numberFormat(
  { name, type, currency, scale, link }: Field,
  { phrases, timeZone }: Theme,
): { format?: Intl.NumberFormat } {
  const digits = { minimumFractionDigits: Math.min(scale ?? 0, 20), maximumFractionDigits: 20 };
  // Four digits may be a year, so only a decimal is grouped below five.
  const isAmount =
    type === 'decimal' || ((type === 'number' || type === 'integer') && link === undefined && !NAME_LIKE.test(name));
  try {
    if (currency) return { format: new Intl.NumberFormat(phrases.lang, { style: 'currency', currency, ...digits }) };
    return isAmount && timeZone
      ? {
          format: new Intl.NumberFormat(phrases.lang, { useGrouping: type === 'decimal' ? 'auto' : 'min2', ...digits }),
        }
      : {};
  } catch {
    return {};
  }
}

/** A field's number as text, or any other value as it is. */
export function localNumber(value: unknown, field: Field, theme: Theme): unknown {
  if (field.currency === undefined && theme.timeZone === undefined) return value;
  if (Array.isArray(value)) return value.map((entry) => localNumber(entry, field, theme));
  const text = typeof value === 'number' || typeof value === 'string' ? String(value) : '';
  return (isNumeral(text) && theme.keep(field, numberFormat).format?.format(text)) || value;
}

function timeFormats({ phrases, timeZone }: Theme): Record<'day' | 'minutes' | 'seconds', Intl.DateTimeFormat> {
  const day = { year: 'numeric', month: 'short', day: 'numeric' } as const;
  const minutes = { ...day, hour: 'numeric', minute: '2-digit', timeZone, timeZoneName: 'short' } as const;
  return {
    day: new Intl.DateTimeFormat(phrases.lang, { ...day, timeZone: 'UTC' }),
    minutes: new Intl.DateTimeFormat(phrases.lang, minutes),
    seconds: new Intl.DateTimeFormat(phrases.lang, { ...minutes, second: '2-digit' }),
  };
}

/** Takes a real day, or an instant in UTC. */
export function localTime(text: string, theme: Theme): string {
  const { day, minutes, seconds } = theme.keep(theme, timeFormats);
  return (text.length === 10 ? day : text.slice(17, 19) === '00' ? minutes : seconds).format(new Date(text));
}

function zoneOffsets({ timeZone = 'UTC' }: Theme): Offsets {
  return (timeZone !== 'UTC' && offsetsIn(timeZone)) || (() => 0);
}

/**
 * An instant as the clocks of the reader's zone show it. It has its offset only where they show that time twice, and
 * is then more than a browser's own control can hold.
 */
export function wallTime(instant: string, theme: Theme): { text: string; isPlain: boolean } {
  const offsets = theme.keep(theme, zoneOffsets);
  const offset = offsets(Date.parse(instant));
  const wall = Date.parse(instant) + offset;
  // The control stops at the millisecond.
  const finer = instant.slice(23, -1);
  const text = (new Date(wall).toISOString().slice(0, -1) + finer).replace(/(?::00)?\.000$/, '');
  if (instantsAt(wall, offsets).length === 1) return { text, isPlain: finer === '' };
  return { text: offsetText(offset) === undefined ? instant : text + offsetText(offset), isPlain: false };
}
