// Times on the wall clocks of a zone. Intl knows the zones; a wall time is here the `Date` that shows it in UTC.

const DAY = 86_400_000;

/** Gives the milliseconds that a zone is ahead of UTC at an instant. */
export type Offsets = (instant: number) => number;

/** Undefined for a name that is no zone. Making one is slow, so keep it. */
export function offsetsIn(timeZone: string): Offsets | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  return (instant) => {
    const [, sign = '+', hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?$/.exec(format.format(instant)) ?? [];
    return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
}

/** The instants at which the clocks show a time: none where the zone skips it, and two where it repeats it. */
export function instantsAt(wall: number, offsets: Offsets): number[] {
  const candidates = new Set([wall - offsets(wall - DAY), wall - offsets(wall + DAY)]);
  return [...candidates].filter((instant) => instant + offsets(instant) === wall).sort((a, b) => a - b);
}

/** An offset as RFC 3339 writes it, or undefined if it has seconds, as those of earlier centuries do. */
export function offsetText(offset: number): string | undefined {
  return offset % 60_000 === 0
    ? `${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`
    : undefined;
}

/** A wall time with the name of its zone after it, as in `2027-03-04T09:30[Europe/Oslo]`. */
export function splitZone(text: string): { wall: string; zone: string | undefined } {
  const [, wall = text, zone] = /^([^[]*)\[([\w/+-]{1,64})\]$/.exec(text) ?? [];
  return { wall, zone };
}
