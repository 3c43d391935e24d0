// A refused form, shown again to the person who sent it with everything that they typed.

import type { ActionInput, RuntimeDocument } from '../../transitions/document.js';
import { inputError, isSameValue } from '../../transitions/inputs/check.js';
import { byInput } from '../../transitions/inputs/field-names.js';
import { optionsOf, startingValue } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../transitions/phrases/catalogue.js';
import type { InputError, ProblemDetails } from '../../transitions/problem.js';
import { own, textOf } from '../../transitions/row.js';
import { lookupIn } from '../../transitions/template.js';
import { isEdit } from '../../transitions/transition.js';
import { formRow } from '../handler/stored-values.js';
import { guardContext, loadItem } from '../request/guards.js';
import type { Attempt, Exchange, Visit } from '../request/stages.js';
import { currentVersion } from '../request/versions.js';
import { formDocument } from './form-alone.js';
import { isOnOffer } from './offers/on-page.js';
import { withRelated } from './select-options.js';

export type Refused = RuntimeDocument & { readonly problem: ProblemDetails };

/** What the person typed, by input name. */
function typedValues({ endpoint }: Visit, sent: Row): Row {
  const given = byInput(endpoint.action.inputs, sent);
  const entries = endpoint.action.inputs.flatMap(({ name, type, multiple, readOnly }) => {
    const value = own(given, name);
    if (readOnly || value === undefined || typeof value === 'symbol') return [];
    // A checkbox comes after its hidden "false", and a list after its hidden blank.
    if (!Array.isArray(value)) return [[name, value]];
    return [[name, type === 'boolean' && !multiple ? value.at(-1) : value.filter((entry) => entry !== '')]];
  });
  return Object.fromEntries(entries);
}

/** A value as its control shows it. */
function shownAs(form: RuntimeDocument, input: ActionInput, value: ActionInput['value'], phrases: Phrases): string {
  const options = optionsOf(form, input);
  const texts = [value ?? []].flat().map((entry) => {
    if (input.type === 'boolean') return entry ? phrases['page.yes'] : phrases['page.no'];
    return options?.find((option) => String(option.value) === String(entry))?.text ?? entry;
  });
  return textOf(texts);
}

/** For the second of two people editing one row: each field where the stored value is not what they typed. */
function differences(
  { runtime: { phrases } }: Exchange,
  visit: Visit,
  form: RuntimeDocument,
  typed: Row,
): InputError[] {
  const { action } = visit.endpoint;
  if (!isEdit(action) || visit.item === undefined) return [];
  const { row, lookup } = formRow(visit.endpoint, visit.item, lookupIn(visit.item, visit.params));
  return action.inputs.flatMap((input) => {
    if (!Object.hasOwn(typed, input.name) || ['password', 'file', 'hidden'].includes(input.type ?? '')) return [];
    const stored = startingValue(action, input, row, lookup);
    if (isSameValue(input, typed[input.name], stored)) return [];
    const current = shownAs(form, input, stored, phrases);
    return [{ ...inputError(input, current === '' ? 'stale-empty' : 'stale', phrases, { current }), code: 'stale' }];
  });
}

/** The refused form, if anything was typed into it. It has to appear even while the database is away. */
export async function refusedForm(
  exchange: Exchange,
  attempt: Attempt,
  problem: ProblemDetails,
): Promise<Refused | undefined> {
  const { action, checked } = attempt.endpoint;
  const isStale = problem.status === 412;
  const isAtFault = ({ name }: ActionInput): boolean => problem.errors?.some((error) => error.name === name) ?? false;
  // With nothing typed there is nothing to keep, and a stale button must not be pressed again unseen.
  const hasTyping = action.inputs.some(({ type }) => type !== 'hidden');
  if (!(action.type === 'safe' ? checked.inputs.some(isAtFault) : hasTyping)) return undefined;

  const reloaded = isStale ? await loadItem(exchange, attempt).catch(() => undefined) : undefined;
  const visit = { ...attempt, item: reloaded ?? attempt.item, endpoint: { ...attempt.endpoint, action: checked } };
  const typed = typedValues(visit, attempt.sent);
  // Only a person who has been told of the other change gets the new version to send.
  const version = (!isStale && textOf(own(attempt.sent, '_version'))) || currentVersion(exchange, visit);
  const bare = formDocument(exchange, visit, typed, version);
  const form = await withRelated(exchange, bare).catch(() => bare);
  // What was typed stays on the page even when it can no longer be sent.
  if (!isOnOffer(visit.endpoint, guardContext(exchange, visit))) {
    const detail = isStale
      ? say(exchange.runtime.phrases['refuse.state'], { prompt: labelOf(action) })
      : problem.detail;
    const actions = form.actions.map(({ href: _, ...inert }) => inert);
    return { ...form, actions, problem: { ...problem, detail } };
  }
  const errors = isStale ? differences(exchange, visit, form, typed) : [];
  return { ...form, problem: errors.length > 0 ? { ...problem, errors } : problem };
}
