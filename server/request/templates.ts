// Callers whose format has them send a whole form back with PUT, as those of Collection+JSON do.

import { parseMember } from '../setup/negotiator.js';
import type { Route } from '../setup/table/endpoints.js';
import type { Arrival } from './stages.js';

/** Whether the request's body is labelled as such a form. */
export function sendsTemplate({ runtime, headers }: Arrival): boolean {
  const { value } = parseMember(headers['content-type'] ?? '');
  return runtime.formats.some(({ fillsTemplates, mediaTypes }) => fillsTemplates && mediaTypes.includes(value));
}

/** The methods of a route as they are for this caller: where it only has a PATCH, their PUT is one too. */
export function methodsFor(arrival: Arrival, { methods }: Route): Route['methods'] {
  const { runtime, headers } = arrival;
  const patch = methods.get('PATCH');
  if (patch === undefined || methods.has('PUT')) return methods;
  const isTheirs = sendsTemplate(arrival) || runtime.negotiate(headers.accept)?.representor.fillsTemplates;
  return isTheirs ? new Map([...methods, ['PUT', patch]]) : methods;
}
