// The step that checks a request's input.

import type { Action } from '../../transitions/document.js';
import { type Checked, checkInput } from '../../transitions/inputs/check.js';
import { isEmpty } from '../../transitions/inputs/check-one.js';
import { placeholdersOf, resolveValue } from '../../transitions/inputs/fill.js';
import { sentLeaves } from '../../transitions/inputs/lines.js';
import { runSchema } from '../../transitions/inputs/schema/form.js';
import { createSandbox, timedMatcher } from '../../transitions/inputs/timed-pattern.js';
import type { Row } from '../../transitions/model.js';
import type { InputError, Problem } from '../../transitions/problem.js';
import { type Lookup, lookupIn } from '../../transitions/template.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import { compoundQuery, isDeclared } from '../request/compound/query.js';
import { refusal } from '../request/problems.js';
import { type Attempt, type Exchange, isBrowser, type Visit } from '../request/stages.js';
import { sendsTemplate } from '../request/templates.js';
import { fetchLists, type Wanted } from './related-lists.js';
import { formRow } from './stored-values.js';

export function invalidInput({ runtime }: Exchange, errors: readonly InputError[]): Problem {
  return refusal(runtime, 422, 'input', {}, { errors });
}

/** Other undeclared parameters are ignored, but the format has promised its clients that these have an effect. */
function refuseReservedQuery(exchange: Exchange, { endpoint }: Visit): void {
  const { runtime, format } = exchange;
  if (format.representor.reservesQuery === undefined) return;
  const query = (format.representor.compound && compoundQuery(exchange, endpoint)?.ours.query) || exchange.query;
  for (const name in query) {
    if (format.representor.reservesQuery(name) && !isDeclared(endpoint, name))
      throw refusal(runtime, 400, 'reserved-query', { name });
  }
}

/** The values that have to be looked up in related lists. */
function wantedBy({ inputs }: Action, sent: Row, lookup: Lookup): Wanted[] {
  return sentLeaves(inputs, sent).flatMap(([input, value]) => {
    const { type, suggest } = input;
    const values = [value, placeholdersOf(input).length > 0 ? resolveValue(input, lookup) : undefined]
      .flat()
      .filter((entry) => !isEmpty(entry));
    return type === 'select' && isRelatedSuggestion(suggest) && values.length > 0 ? { suggest, values } : [];
  });
}

const NO_INPUT: Omit<Checked, 'input'> = { errors: [], places: new Map() };

/** The typed input for the handler. Throws a 422 that holds every error. */
export async function readInput(exchange: Exchange, attempt: Attempt, fromForm: boolean): Promise<Checked> {
  const { runtime } = exchange;
  const { endpoint, item, params, sent } = attempt;
  const { schema } = endpoint;
  const action = schema?.converting ?? endpoint.checked;
  refuseReservedQuery(exchange, attempt);
  if (action.inputs.length === 0) return { input: {}, errors: NO_INPUT.errors, places: NO_INPUT.places };
  const subject = formRow(endpoint, item, lookupIn(item, params));
  const wanted = wantedBy(action, sent, subject.lookup);
  const converted = checkInput(action, sent, {
    related: wanted.length > 0 ? await fetchLists(exchange, wanted, () => params) : undefined,
    subject,
    mayLosePlus: action.type === 'safe' || (!isBrowser(exchange) && (fromForm || exchange.search.includes('+'))),
    fromForm,
    fromTemplate: action.type === 'unsafe' && sendsTemplate(exchange),
    keepsNull: schema !== undefined,
    phrases: runtime.phrases,
    matches: timedMatcher(runtime.limits.patternTime, () => runtime.memo(runtime, createSandbox)),
  });
  const checked = schema
    ? await runSchema(schema, converted, { fromForm, stored: action.action === 'diff' ? item : undefined })
    : converted;
  if (checked.errors.length > 0) throw invalidInput(exchange, checked.errors);
  return checked;
}
