// The step that checks a request's input.

import { checkInput } from '../../transitions/inputs/check.js';
import { byInput, dottedName } from '../../transitions/inputs/field-names.js';
import { placeholdersOf } from '../../transitions/inputs/fill.js';
import { createSandbox, timedMatcher } from '../../transitions/inputs/timed-pattern.js';
import type { Row } from '../../transitions/model.js';
import type { InputError, Problem } from '../../transitions/problem.js';
import { own } from '../../transitions/row.js';
import { lookupIn } from '../../transitions/template.js';
import { refusal } from '../request/problems.js';
import { type Exchange, isBrowser, type Visit } from '../request/stages.js';
import { fetchLists } from './related-lists.js';
import { formRow } from './stored-values.js';

export function invalidInput({ runtime }: Exchange, errors: readonly InputError[]): Problem {
  return refusal(runtime, 422, 'input', {}, { errors });
}

/** Other undeclared parameters are ignored, but the format has promised its clients that these have an effect. */
function refuseReservedQuery({ runtime, format, query }: Exchange, { endpoint: { checked, template } }: Visit): void {
  if (format.representor.reservesQuery === undefined) return;
  for (const name in query) {
    const isDeclared =
      checked.inputs.some((input) => input.name === name || input.name === dottedName(name)) ||
      template.queryVariables.includes(name);
    if (!isDeclared && format.representor.reservesQuery(name)) throw refusal(runtime, 400, 'reserved-query', { name });
  }
}

/** The typed input for the handler. Throws a 422 that holds every error. */
export async function readInput(exchange: Exchange, visit: Visit, sent: Row, fromForm: boolean): Promise<Row> {
  const { runtime } = exchange;
  const { checked } = visit.endpoint;
  refuseReservedQuery(exchange, visit);
  if (checked.inputs.length === 0) return {};
  const given = byInput(checked.inputs, sent);
  const chosen = checked.inputs.filter(
    (input) => input.type === 'select' && ((own(given, input.name) ?? '') !== '' || placeholdersOf(input).length > 0),
  );
  const { input, errors } = checkInput(checked, sent, {
    related: chosen.length > 0 ? await fetchLists(exchange, chosen, () => visit.params) : undefined,
    subject: formRow(visit.endpoint, visit.item, lookupIn(visit.item, visit.params)),
    mayLosePlus: checked.type === 'safe' || (!isBrowser(exchange) && (fromForm || exchange.search.includes('+'))),
    fromForm,
    phrases: runtime.phrases,
    matches: timedMatcher(runtime.limits.patternTime, () => runtime.memo(runtime, createSandbox)),
  });
  if (errors.length > 0) throw invalidInput(exchange, errors);
  return input;
}
