import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { readAs } from '../../../transitions/values/read-as-type.js';

const ZONES = [
  'Europe/Berlin',
  'America/St_Johns',
  'Australia/Lord_Howe',
  'Pacific/Apia',
  'Africa/Casablanca',
  'America/Sao_Paulo',
];

test('round every change of the clocks, a wall time is read as Temporal reads it, or is refused', () => {
  const seen = new Set();
  const property = fc.property(
    fc.constantFrom(...ZONES),
    fc.integer({ min: 1980, max: 2018 }),
    fc.integer({ min: -9, max: 9 }),
    (zone, year, steps) => {
      const change = Temporal.ZonedDateTime.from(`${year}-01-01T12:00[${zone}]`).getTimeZoneTransition('next');
      const wall = change.toPlainDateTime().add({ minutes: steps * 15 });
      const [earlier, later] = ['earlier', 'later'].map((disambiguation) =>
        wall.toZonedDateTime(zone, { disambiguation }),
      );
      const code = earlier.toPlainDateTime().equals(wall) ? 'time-repeated' : 'time-skipped';
      const expected = earlier.equals(later) ? { value: new Date(earlier.epochMilliseconds).toISOString() } : { code };
      seen.add(expected.code);
      expect(readAs('datetime', `${wall}[${zone}]`)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 16, numRuns: 300 });
  expect(seen.size).toBe(3);
});

test('microseconds survive, and a name that is no zone is refused', () => {
  expect(readAs('datetime', '2027-01-01T10:00:00.123456[Asia/Tokyo]')).toEqual({
    value: '2027-01-01T01:00:00.123456Z',
  });
  expect(readAs('datetime', '2027-01-01T10:00[Mars/Olympus]')).toEqual({ code: 'datetime' });
});
