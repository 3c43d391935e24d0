// What a write asks for: its body, and the transition that its method and its fields pick.

import { byInput } from '../../transitions/inputs/field-names.js';
import type { Row } from '../../transitions/model.js';
import { own, textOf } from '../../transitions/row.js';
import { leavesOf, methodOf } from '../../transitions/transition.js';
import { readBody } from './body/read-body.js';
import { refuseCrossSite } from './guards/cross-site.js';
import { refusal } from './problems.js';
import { allowedMethods, methodRefusal, pick, type Routed, targetOf, withRoomFor } from './route.js';
import type { Addressed, Target } from './stages.js';
import { sendsTemplate } from './templates.js';

/** A POST may stand for another write, because HTML forms have no other method. */
function meantMethod(addressed: Addressed, { route }: Routed, values: Row): string {
  // The form of a patch must not replace the row, which would clear all that it does not have.
  const isPatch = own(values, '_method') === 'PATCH' && route.methods.has('PATCH');
  if (addressed.method === 'PUT' && isPatch && sendsTemplate(addressed)) return 'PATCH';
  if (addressed.method !== 'POST' || route.isBulk) return addressed.method;
  const method =
    textOf(own(values, '_method') ?? addressed.query._method)
      .trim()
      .toUpperCase() || 'POST';
  if (method === 'GET') throw methodRefusal(addressed, '_method=GET', allowedMethods(addressed, route));
  return method;
}

/** The body's values, and from the query any input that the body lacks: a DELETE often cannot have a body. */
export function withQuery({ query }: Addressed, { endpoint }: Target, values: Row): Row {
  const { inputs } = endpoint.action;
  const inBody = byInput(inputs, values);
  const added = Object.entries(byInput(inputs, query)).filter(([name]) => !Object.hasOwn(inBody, name));
  return added.length === 0 ? values : { ...values, ...Object.fromEntries(added) };
}

export interface Submission {
  readonly target: Target;
  readonly sent: Row;
  readonly fromForm: boolean;
  /** The field `_version`, in which forms carry what programs put in `If-Match`. */
  readonly version: unknown;
}

export async function readSubmission(addressed: Addressed, routed: Routed): Promise<Submission> {
  const { runtime, method, headers, query } = addressed;
  const { route } = routed;
  const writes = route.isBulk
    ? [...route.methods.values()]
    : route.endpoints.filter(({ action }) => action.type === 'unsafe');
  const likely =
    (method === 'POST' && !route.isBulk
      ? writes.find(({ action }) => methodOf(action) === textOf(query._method).toUpperCase())
      : undefined) ??
    route.methods.get(method) ??
    (method === 'POST' ? writes[0] : undefined) ??
    pick(addressed, route, method);
  refuseCrossSite(addressed);
  // RFC 9110, section 14.5.
  if (headers['content-range'] !== undefined) throw refusal(runtime, 400, 'partial');
  const fileNames = writes.flatMap(({ action }) =>
    leavesOf(action.inputs).flatMap(([path, { type }]) => (type === 'file' ? path : [])),
  );
  const { values, fromForm } = await readBody(
    { ...addressed, runtime: withRoomFor(runtime, method === 'POST' ? writes : [likely]) },
    targetOf(addressed, likely, routed.values),
    fileNames,
  );
  const target = targetOf(addressed, pick(addressed, route, meantMethod(addressed, routed, values)), routed.values);
  return {
    target,
    sent: withQuery(addressed, target, values),
    fromForm,
    version: own(values, '_version') ?? query._version,
  };
}
