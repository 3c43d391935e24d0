// Chooses the format of the answer, or refuses with 406.
import type { Representor } from '../../representors/representor.js';
import type { Problem } from '../../transitions/problem.js';
import { createNegotiator, type Format, formatNamed, type Negotiable } from '../setup/negotiator.js';
import type { Runtime } from '../setup/runtime.js';
import { refusal } from './problems.js';
import type { Routed } from './route.js';
import { type Addressed, type Arrival, type Asked, isBrowser } from './stages.js';

/** The 406 that lists what would work. `name` is the format that was asked for by name, if one was. */
export function notAcceptable({ runtime }: Arrival, formats: readonly Negotiable[], name: unknown): Problem {
  const types = [...new Set(formats.flatMap(({ mediaTypes }) => mediaTypes))];
  const byName = Object.fromEntries(formats.map((format) => [format.name, format.mediaTypes]));
  const options = { extensions: { mediaTypes: types, formats: byName } };
  if (name === undefined) return refusal(runtime, 406, 'accept', { types }, options);
  return refusal(runtime, 406, 'format', { name, names: formats.map((format) => format.name) }, options);
}

const EXPORT_FORMATS = ['json', 'csv'];

function exportFormats({ formats }: Runtime): { formats: Representor[]; negotiate: Runtime['negotiate'] } {
  const plain = EXPORT_FORMATS.flatMap((name) => formats.filter((format) => format.name === name));
  return { formats: plain, negotiate: createNegotiator(plain) };
}

/** The format of an export, which is one of two. A person gets the one that a spreadsheet opens. */
export function exportFormat(asked: Asked): Format<Representor> {
  const { runtime, query, headers, format } = asked;
  const { formats, negotiate } = runtime.memo(runtime, exportFormats);
  const name =
    query._format ?? (isBrowser(asked) ? 'csv' : EXPORT_FORMATS.find((each) => each === format.representor.name));
  const chosen = name === undefined ? negotiate(headers.accept) : formatNamed(formats, name);
  if (chosen === undefined) throw notAcceptable(asked, formats, name);
  return chosen;
}

function compoundFormats({ formats }: Runtime): { formats: Representor[]; negotiate: Runtime['negotiate'] } {
  const compound = formats.filter((format) => format.compound);
  return { formats: compound, negotiate: createNegotiator(compound) };
}

/** A relationship can only be had in a format that has such. */
export function chooseCompound(addressed: Addressed): Asked {
  const { runtime, query, headers } = addressed;
  const { formats, negotiate } = runtime.memo(runtime, compoundFormats);
  const format = query._format === undefined ? negotiate(headers.accept) : formatNamed(formats, query._format);
  if (format === undefined) throw notAcceptable(addressed, formats, query._format);
  return { ...addressed, format };
}

function formatFor(
  { runtime, method, headers, query }: Addressed,
  routed: Routed | undefined,
  name: unknown,
): Format<Representor> | undefined {
  // The options of a search are JSON, whatever is accepted.
  if (query._form !== undefined && query._options !== undefined) return formatNamed(runtime.formats, 'json');
  const format = name === undefined ? runtime.negotiate(headers.accept) : formatNamed(runtime.formats, name);
  // A file is what it is, so only its errors have a format.
  const isFile =
    !format && (method === 'GET' || method === 'HEAD') && routed?.route.methods.get('GET')?.action.returns === 'file';
  return isFile ? formatNamed(runtime.formats, 'json') : format;
}

/** By `_format`, else by the path's suffix, else by `Accept`. A path that is no route is a 404 before it is a 406. */
export function chooseFormat(addressed: Addressed, routed: Routed | undefined): Asked {
  const { runtime, request, response, method, headers, path, search, origin, base, query } = addressed;
  const name = query._format ?? routed?.suffix;
  const format = formatFor(addressed, routed, name);
  if (format) return { runtime, request, response, method, headers, path, search, origin, base, query, format };
  throw routed ? notAcceptable(addressed, runtime.formats, name) : refusal(runtime, 404, 'not-found');
}
