// Times as text, without rounding their fractions or asking this machine's zone.

export interface Instant {
  /** Whole seconds since 1970. */
  readonly seconds: number;
  /** The digits after the point, without zeros at the end. */
  readonly fraction: string;
}

export const TIME =
  /^(?<day>\d{4}[-/]\d\d[-/]\d\d)(?:(?<gap>[T ])(?<minute>\d\d:\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d{1,12}))?)?(?<zone> ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?))?)?$/i;

/** In seconds. */
export function offsetOf(zone = ''): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}

/** `2027-03-04T05:06:07`, in UTC. */
export const clockOf = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(0, -5);

/** A time that names no zone is in UTC. Undefined unless it is a real one, from the year 1 to 9999. */
export function instantOf(value: unknown): Instant | undefined {
  const text = value instanceof Date ? value.toJSON() : value;
  const {
    day,
    minute = '00:00',
    second = '00',
    fraction = '',
    zone,
  } = (typeof text === 'string' && TIME.exec(text)?.groups) || {};
  const clock = `${day?.replaceAll('/', '-')}T${minute}:${second}`;
  const local = Date.parse(`${clock}Z`) / 1000;
  if (day === undefined || Number.isNaN(local) || clockOf(local) !== clock) return undefined;
  const seconds = local - offsetOf(zone);
  return /^(?!0000)\d{4}-/.test(clockOf(seconds)) ? { seconds, fraction: fraction.replace(/0+$/, '') } : undefined;
}

export function millisecondsOf({ seconds, fraction }: Instant): number {
  return seconds * 1000 + Number(`${fraction.padEnd(3, '0').slice(0, 3)}.${fraction.slice(3)}`);
}

export function isoOf({ seconds, fraction }: Instant): string {
  return `${clockOf(seconds)}${fraction && `.${fraction}`}Z`;
}
