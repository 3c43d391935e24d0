// SQLite has no type for times. A column may spell them as text of several shapes, or count them from some day.
import { type Sql, sql } from './fragment.js';
import { clockOf, type Instant, instantOf, millisecondsOf, offsetOf, TIME } from './instant.js';

const DAY = 86_400_000;
/** From the first Julian day to 1970. */
const JULIAN_EPOCH = 210_866_760_000_000;

/** The ways to count, told apart by size. `digits` is how many a store gives after the point. */
const COUNTS = {
  seconds: { digits: 0, from: (ms: number) => ms / 1000, to: (count: number) => count * 1000 },
  milliseconds: { digits: 3, from: (ms: number) => ms, to: (count: number) => count },
  days: {
    digits: 6,
    from: (ms: number) => (ms + JULIAN_EPOCH) / DAY,
    to: (count: number) => count * DAY - JULIAN_EPOCH,
  },
};

function countOf(stored: number): (typeof COUNTS)[keyof typeof COUNTS] {
  if (stored >= 1e6 && stored <= 6e6) return COUNTS.days;
  return Math.abs(stored) < 1e11 ? COUNTS.seconds : COUNTS.milliseconds;
}

/** SQL for the milliseconds since 1970 that a value stands for, or null. */
export function millisecondsIn(ref: Sql): Sql {
  const text = sql`replace(replace(${ref}, '/', '-'), 'UTC', '')`;
  // SQLite wants a zone to have minutes, after a colon.
  const days = sql`coalesce(julianday(${text}), julianday(${text} || ':00'),
    julianday(substr(${text}, 1, length(${text}) - 2) || ':' || substr(${text}, -2)))`;
  const fromDays = (count: Sql): Sql => sql`round(${count} * ${sql.lit(DAY)} - ${sql.lit(JULIAN_EPOCH)})`;
  return sql`(case when typeof(${ref}) = 'text' then case when substr(${ref}, 5, 1) in ('-', '/') then ${fromDays(days)} end
    when typeof(${ref}) = 'blob' then null when ${ref} between 1e6 and 6e6 then ${fromDays(ref)}
    when ${ref} between -1e11 and 1e11 then round(${ref} * 1000) else ${ref} end)`;
}

/**
 * A counted time as text. The zone `-00:00`, which is UTC, and the number of digits let `countedIn` find the very
 * number again, as a cursor must. One that it would not find stays a number.
 */
export function countedAsText(stored: number): string | number {
  const { digits, to } = countOf(stored);
  const iso = new Date(Math.round(to(stored))).toJSON() ?? '';
  const text = `${iso.slice(0, 19)}${digits ? iso.slice(19, 23).padEnd(digits + 1, '0') : ''}-00:00`;
  return countedIn(text) === stored ? text : stored;
}

export function countedIn(value: unknown): number | undefined {
  const { zone, fraction = '' } = (typeof value === 'string' && TIME.exec(value)?.groups) || {};
  const instant = zone === '-00:00' ? instantOf(value) : undefined;
  return (
    instant &&
    Object.values(COUNTS)
      .find(({ digits }) => digits === fraction.length)
      ?.from(millisecondsOf(instant))
  );
}

/** The most usual spelling among some stored times, as one of them. */
export function usualOf(samples: readonly unknown[]): unknown {
  const times = samples.filter((sample) => typeof sample === 'number' || instantOf(sample));
  const shapes = times.map((time) => (typeof time === 'number' ? countOf(time) : String(time).replace(/\d/g, '0')));
  const votes = shapes.map((shape) => shapes.filter((other) => other === shape).length);
  return times[votes.indexOf(Math.max(...votes))];
}

/** A time, spelt as `model` is, with more digits if it needs them. */
export function speltLike(model: unknown, instant: Instant, isDay: boolean): string | number {
  if (typeof model === 'number') return countOf(model).from(millisecondsOf(instant));
  const { day = '', gap, second, fraction = '', zone = '' } = TIME.exec(String(model))?.groups ?? {};
  const [date = '', clock = ''] = clockOf(instant.seconds + (isDay ? 0 : offsetOf(zone))).split('T');
  const spelt = day.includes('/') ? date.replaceAll('-', '/') : date;
  const digits = instant.fraction.padEnd(fraction.length, '0');
  if (gap === undefined && clock === '00:00:00' && !digits) return spelt;
  const isShort = gap !== undefined && second === undefined && clock.endsWith(':00') && !digits;
  return `${spelt}${gap ?? ' '}${isShort ? clock.slice(0, 5) : clock}${digits && `.${digits}`}${zone}`;
}

/** What a column that holds no time yet would hold, going by its default. */
export function modelFor(defaultSql: string | undefined, isDay: boolean): string | number {
  if (/unixepoch|%s/.test(defaultSql ?? '')) return /1000/.test(defaultSql ?? '') ? 1e12 : 1e9;
  if (/julianday/i.test(defaultSql ?? '')) return 2e6;
  if (/%dT%H/.test(defaultSql ?? '')) return `2000-01-01T00:00:00${/%f/.test(defaultSql ?? '') ? '.000' : ''}Z`;
  return isDay ? '2000-01-01' : '2000-01-01 00:00:00';
}
