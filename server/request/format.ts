// Chooses the format of the answer, or refuses with 406.
import type { Representor } from '../../representors/representor.js';
import type { Problem } from '../../transitions/problem.js';
import { type Served, serving } from '../setup/formats.js';
import { type Format, formatNamed, type Negotiable } from '../setup/negotiator.js';
import type { Runtime } from '../setup/runtime.js';
import type { Endpoint } from '../setup/table/endpoints.js';
import { placeIn } from './address.js';
import { refusal } from './problems.js';
import { findRoute, type Routed } from './route.js';
import { type Addressed, type Arrival, type Asked, isBrowser } from './stages.js';
import { methodsFor } from './templates.js';

/** The 406 that lists what would work. `name` is the format that was asked for by name, if one was. */
export function notAcceptable({ runtime }: Arrival, formats: readonly Negotiable[], name: unknown): Problem {
  const types = [...new Set(formats.flatMap(({ mediaTypes }) => mediaTypes))];
  const byName = Object.fromEntries(formats.map((format) => [format.name, format.mediaTypes]));
  const options = { extensions: { mediaTypes: types, formats: byName } };
  if (name === undefined) return refusal(runtime, 406, 'accept', { types }, options);
  return refusal(runtime, 406, 'format', { name, names: formats.map((format) => format.name) }, options);
}

const EXPORT_FORMATS = ['json', 'csv'];

function exportFormats({ known }: Runtime): Served {
  return serving(known, EXPORT_FORMATS);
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

function compoundFormats({ formats }: Runtime): Served {
  return serving(
    formats.filter((format) => format.compound),
    undefined,
  );
}

/** Only such a read has relationships, and only its rows are reached through one. */
export function servesCompound(runtime: Runtime, { action }: Endpoint): boolean {
  return runtime.withFormats(action.formats).formats.some(({ compound }) => compound);
}

/** A relationship can only be had in a format that has such. */
export function chooseCompound(addressed: Addressed, { action }: Endpoint): Asked {
  const { query, headers } = addressed;
  const runtime = addressed.runtime.withFormats(action.formats);
  const { formats, negotiate } = runtime.memo(runtime, compoundFormats);
  const format = query._format === undefined ? negotiate(headers.accept) : formatNamed(formats, query._format);
  if (format === undefined) throw notAcceptable(addressed, formats, query._format);
  return { ...addressed, runtime, format };
}

function formatFor(
  runtime: Runtime,
  { method, headers, query }: Addressed,
  routed: Routed | undefined,
  name: unknown,
): Format<Representor> | undefined {
  // The options of a search are JSON, whatever is accepted.
  if (query._form !== undefined && query._options !== undefined) return formatNamed(runtime.known, 'json');
  const format = name === undefined ? runtime.negotiate(headers.accept) : formatNamed(runtime.formats, name);
  const read =
    !format && (method === 'GET' || method === 'HEAD') ? routed?.route.methods.get('GET')?.action : undefined;
  // A file is what it is, so only its errors have a format.
  if (read?.returns === 'file') return formatNamed(runtime.known, 'json');
  if (!read?.export || query._all !== 'true') return format;
  const { formats, negotiate } = runtime.memo(runtime, exportFormats);
  return name === undefined ? negotiate(headers.accept) : formatNamed(formats, name);
}

/** The transitions that a request may be for. Which write a POST stands for, only its body tells. */
function candidatesOf(addressed: Addressed, routed: Routed | undefined): (Endpoint | undefined)[] {
  const { runtime, method, query } = addressed;
  const methods = routed?.route.methods;
  if (method === 'POST' && methods)
    return ['POST', 'PATCH', 'PUT', 'DELETE'].flatMap((each) => methods.get(each) ?? []);
  if (method === 'PUT' && routed) return [methodsFor(addressed, routed.route).get(method)];
  const isRead = method === 'GET' || method === 'HEAD';
  const form = isRead && typeof query._form === 'string' ? runtime.table.find(query._form) : undefined;
  return [form?.action.type === 'unsafe' ? form : methods?.get(isRead ? 'GET' : method)];
}

/**
 * By `_format`, else by the path's suffix, else by `Accept`, among those that the transition serves. A path that is no
 * route is a 404 before it is a 406.
 */
export function chooseFormat(
  addressed: Addressed,
  routed: Routed | undefined,
  candidates = candidatesOf(addressed, routed),
): Asked {
  const { request, response, method, headers, path, search, origin, base, query } = addressed;
  const name = query._format ?? routed?.suffix;
  for (const endpoint of candidates.length > 0 ? candidates : [undefined]) {
    const runtime = addressed.runtime.withFormats(endpoint?.action.formats);
    const format = formatFor(runtime, addressed, routed, name);
    if (format) return { runtime, request, response, method, headers, path, search, origin, base, query, format };
  }
  const { formats } = addressed.runtime.withFormats(candidates[0]?.action.formats);
  throw routed ? notAcceptable(addressed, formats, name) : refusal(addressed.runtime, 404, 'not-found');
}

/** For the write that a body has picked. The format that was chosen before the body stands if it serves the same ones. */
export function askedFor(likely: Asked, routed: Routed, endpoint: Endpoint): Asked {
  const { formats } = likely.runtime.withFormats(endpoint.action.formats);
  return formats === likely.runtime.formats ? likely : chooseFormat(likely, routed, [endpoint]);
}

/** The request in a format of the read at a URL, if it accepts one. */
export function askedAt<Stage extends Asked>(stage: Stage, url: string): Stage | undefined {
  const read = findRoute(stage.runtime, placeIn(stage, url).path)?.route.methods.get('GET');
  const runtime = stage.runtime.withFormats(read?.action.formats);
  if (runtime.formats.includes(stage.format.representor)) return { ...stage, runtime };
  const format = stage.query._format === undefined ? runtime.negotiate(stage.headers.accept) : undefined;
  return format && { ...stage, runtime, format };
}
