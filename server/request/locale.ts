// The language of an answer, and the time zone of a page.

import { offsetsIn, splitZone } from '../../transitions/values/time-zone.js';
import { chooseLanguage } from '../setup/languages.js';
import type { Runtime } from '../setup/runtime.js';
import { cookieIn } from './cookies.js';
import { report } from './problems.js';
import type { Arrival, Caller } from './stages.js';

/** Remembers `_lang` for a person, whose next link will not have it. */
export const LANGUAGE_COOKIE = 'westl-lang';

/** Read from the bare query, so that it holds even where the rest of that is refused. */
export function languageInQuery({ search }: Arrival): string | undefined {
  return search.includes('_lang') ? (new URLSearchParams(search).get('_lang') ?? undefined) : undefined;
}

export function inItsLanguage(arrival: Arrival, languages: readonly string[]): Promise<Runtime> {
  const { runtime, headers } = arrival;
  const named = [languageInQuery(arrival), cookieIn(arrival, LANGUAGE_COOKIE)];
  return runtime.inLanguage(chooseLanguage(languages, named, headers['accept-language']));
}

function knownZones(): Map<string, boolean> {
  return new Map();
}

/** A user's zone may be anything that was once stored. One that is none is told of, once, and UTC stands in. */
export function zoneOf(exchange: Arrival & Pick<Caller, 'user'>): string | undefined {
  const { runtime, user } = exchange;
  const { timeZone } = runtime.options;
  if (typeof timeZone !== 'function') return timeZone;
  const zone = timeZone({ user }) || 'UTC';
  const known = runtime.memo(timeZone, knownZones);
  if (known.size > 1000) known.clear();
  if (!known.has(zone)) {
    known.set(zone, splitZone(`[${zone}]`).zone !== undefined && offsetsIn(zone) !== undefined);
    if (!known.get(zone))
      report(exchange, new RangeError(`timeZone gave "${zone}", which is no zone, so pages are in UTC.`));
  }
  return known.get(zone) ? zone : 'UTC';
}
