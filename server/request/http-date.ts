// Dates in headers (RFC 9110, section 5.6.7).
import type { Arrival } from './stages.js';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const LONG_DAY = '(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = String.raw`(?<time>(?:[01]\d|2[0-3]):[0-5]\d):(?<second>[0-5]\d|60)`;

/** Today's spelling, that of RFC 850, and that of C's asctime. */
const SPELLINGS = [
  String.raw`${DAY}, (?<day>\d\d) ${MONTH} (?<year>\d{4}) ${TIME} GMT`,
  String.raw`${LONG_DAY}, (?<day>\d\d)-${MONTH}-(?<year>\d\d) ${TIME} GMT`,
  String.raw`${DAY} ${MONTH} (?<day>[ \d]\d) ${TIME} (?<year>\d{4})`,
].map((pattern) => new RegExp(`^${pattern}$`));

/** The time in milliseconds, or undefined for anything but one HTTP date. `Date.parse` would take "1" for one. */
export function parseHttpDate(text: unknown): number | undefined {
  if (typeof text !== 'string') return undefined;
  const parts = SPELLINGS.map((spelling) => spelling.exec(text)?.groups).find(Boolean);
  if (parts === undefined) return undefined;
  const { year = '', month = '', day, time, second } = parts;
  const minute = new Date(`2000-01-01T${time}:00Z`);
  const inYear = (full: number): number => minute.setUTCFullYear(full, MONTHS.indexOf(month), Number(day));
  const latest = new Date();
  latest.setUTCFullYear(latest.getUTCFullYear() + 50);
  // Two digits stand for the last such year that is at most 50 years ahead.
  const ahead = Math.floor(latest.getUTCFullYear() / 100) * 100 + Number(year);
  inYear(year.length === 4 ? Number(year) : inYear(ahead) > latest.getTime() ? ahead - 100 : ahead);
  return minute.getUTCDate() === Number(day) ? minute.getTime() + Number(second) * 1000 : undefined;
}

/** The date in a header of the request. One that came twice has none, though Node keeps the first. */
export function dateIn({ request, headers }: Arrival, name: string): number | undefined {
  if (headers[name] === undefined || (request.headersDistinct?.[name]?.length ?? 1) > 1) return undefined;
  return parseHttpDate(headers[name]);
}
