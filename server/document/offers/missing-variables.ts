// An offer whose template nothing fills, which is a programmer's mistake.

import type { Row } from '../../../transitions/model.js';
import { lookupIn } from '../../../transitions/template.js';
import { handlerFault, report } from '../../request/problems.js';
import type { Exchange, Visit } from '../../request/stages.js';
import { withId } from '../../setup/table/links.js';
import type { Offered } from './on-page.js';

/** A link that no page of this handler could fill is a mistake; a null or unusable value only hides it. */
export function requireVariables(visit: Visit, { endpoint, params }: Offered, row: Row | undefined): void {
  const lookup = withId(lookupIn(params, row, visit.params), visit.endpoint.kind);
  const absent = endpoint.isItem
    ? undefined
    : endpoint.template.pathVariables.find((name) => lookup(name) === undefined);
  if (absent === undefined) return;
  const { name } = endpoint.action;
  throw handlerFault(
    visit,
    `offers "${name}", but nothing fills {${absent}}. Offer { name: '${name}', params: { ${absent} } } or, if each row has that field, give it the target "item".`,
  );
}

function noneReported(): Set<string> {
  return new Set();
}

/** A variable that no row has is most often misnamed. It may also be an optional field, so it is only told, once. */
export function reportUnfilled(
  exchange: Exchange,
  visit: Visit,
  { endpoint, params }: Offered,
  rows: readonly Row[],
): void {
  const { name } = endpoint.action;
  const reported = exchange.runtime.memo(visit.endpoint, noneReported);
  const isAbsent = (variable: string): boolean =>
    !visit.endpoint.kind?.fields.some((field) => field.name === variable) &&
    rows.every((row) => withId(lookupIn(params, row, visit.params), visit.endpoint.kind)(variable) === undefined);
  const absent = rows.length > 0 && !reported.has(name) && endpoint.template.pathVariables.find(isAbsent);
  if (!absent) return;
  reported.add(name);
  report(
    exchange,
    handlerFault(
      visit,
      `offers "${name}" on rows that have no field "${absent}", so it is left out. Name the variable as the field that fills it.`,
    ),
  );
}
