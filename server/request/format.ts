// Chooses the format of the answer, or refuses with 406.

import type { Problem } from '../../transitions/problem.js';
import { formatNamed, type Negotiable } from '../setup/negotiator.js';
import { refusal } from './problems.js';
import type { Routed } from './route.js';
import type { Addressed, Arrival, Asked } from './stages.js';

/** The 406 that lists what would work. `name` is the format that was asked for by name, if one was. */
export function notAcceptable({ runtime }: Arrival, formats: readonly Negotiable[], name: unknown): Problem {
  const types = [...new Set(formats.flatMap(({ mediaTypes }) => mediaTypes))];
  const byName = Object.fromEntries(formats.map((format) => [format.name, format.mediaTypes]));
  const options = { extensions: { mediaTypes: types, formats: byName } };
  if (name === undefined) return refusal(runtime, 406, 'accept', { types }, options);
  return refusal(runtime, 406, 'format', { name, names: formats.map((format) => format.name) }, options);
}

/** By `_format`, else by the path's suffix, else by `Accept`. A path that is no route is a 404 before it is a 406. */
export function chooseFormat(addressed: Addressed, routed: Routed | undefined): Asked {
  const { runtime, request, response, method, headers, path, search, origin, base, query } = addressed;
  const name = query._format ?? routed?.suffix;
  // The options of a search are JSON, whatever is accepted.
  const isSearch = query._form !== undefined && query._options !== undefined;
  const format = isSearch
    ? formatNamed(runtime.formats, 'json')
    : name === undefined
      ? runtime.negotiate(headers.accept)
      : formatNamed(runtime.formats, name);
  if (format) return { runtime, request, response, method, headers, path, search, origin, base, query, format };
  throw routed ? notAcceptable(addressed, runtime.formats, name) : refusal(runtime, 404, 'not-found');
}
