// A form that is shown again to the person who sent it, with everything that they typed.

import type { ActionInput, Draft, RuntimeDocument } from '../../../transitions/document.js';
import { asTyped } from '../../../transitions/inputs/as-typed.js';
import { inputError } from '../../../transitions/inputs/check.js';
import { isPartOf, KEY, REDRAW, TEXT } from '../../../transitions/inputs/field-names.js';
import type { Row } from '../../../transitions/model.js';
import { labelOf, say } from '../../../transitions/phrases/catalogue.js';
import type { ProblemDetails } from '../../../transitions/problem.js';
import { own, textOf } from '../../../transitions/row.js';
import { lookupIn } from '../../../transitions/template.js';
import { isEdit } from '../../../transitions/transition.js';
import { searchedList } from '../../handler/related-lists.js';
import { guardContext, loadItem } from '../../request/guards/admit.js';
import { currentVersion } from '../../request/guards/versions.js';
import type { Attempt, Exchange } from '../../request/stages.js';
import { bindAction, isOnOffer } from '../offers/on-page.js';
import { formDocument } from './form-alone.js';
import { sentMarks, theirChanges } from './marks.js';
import { withRelated, withSearches } from './select-options.js';
import { differences } from './stale-differences.js';

export type Refused = RuntimeDocument & { readonly problem: ProblemDetails };

function textsIn({ sent, matches }: Attempt): Draft['texts'] {
  const names = Object.keys(sent).flatMap((key) => (key.startsWith(TEXT) ? key.slice(TEXT.length) : []));
  return Object.fromEntries(
    names.map((name) => [name, { text: textOf(sent[TEXT + name]), matches: own(matches, name) }]),
  );
}

/** The form as it was sent, with a line more or less if a button asked for that. `stored` are labelled too. */
export async function formAsTyped(
  exchange: Exchange,
  attempt: Attempt,
  version: string | undefined,
  stored: readonly ActionInput[] = [],
): Promise<RuntimeDocument> {
  const { endpoint, item, sent } = attempt;
  const [, verb, name] = /^(add|remove):(.*)$/s.exec(textOf(own(sent, REDRAW))) ?? [];
  const redraw = verb === undefined ? {} : { [verb]: name };
  const { values, indexes } = asTyped(endpoint.action.inputs, sent, isEdit(endpoint.action) ? item : undefined, redraw);
  const focus =
    verb === 'add'
      ? `${name}.${own(indexes, name ?? '')?.at(-1)}`
      : verb === 'remove'
        ? name?.replace(/\.\d+$/, '')
        : Object.keys(attempt.matches)[0];
  const bare = {
    ...formDocument(exchange, attempt, values, version, sentMarks(sent, version)),
    draft: { texts: textsIn(attempt), indexes, focus },
  };
  // It has to appear even while the database is away.
  return withRelated(exchange, bare, undefined, stored).catch(() =>
    withSearches(exchange, bare, (list) => searchedList(exchange.runtime, list) !== undefined),
  );
}

/** The version that came with a form, which it keeps until its sender has been told of a newer one. */
export function sentVersion(exchange: Exchange, attempt: Attempt): string | undefined {
  return textOf(own(attempt.sent, '_version')) || currentVersion(exchange, attempt);
}

/** The refused form, if anything was typed into it. */
export async function refusedForm(
  exchange: Exchange,
  attempt: Attempt,
  problem: ProblemDetails,
): Promise<Refused | undefined> {
  const { phrases } = exchange.runtime;
  const { action, checked } = attempt.endpoint;
  const isStale = problem.status === 412;
  const isAtFault = ({ name }: ActionInput): boolean =>
    problem.errors?.some((error) => error.name === name || error.code === 'schema') ?? false;
  // With nothing typed there is nothing to keep, and a stale button must not be pressed again unseen.
  const hasTyping = action.inputs.some(({ type }) => type !== 'hidden');
  if (!(action.type === 'safe' ? checked.inputs.some(isAtFault) : hasTyping)) return undefined;

  const item = (isStale ? await loadItem(exchange, attempt).catch(() => undefined) : undefined) ?? attempt.item;
  // A search is shown with the inputs of all that share its path.
  const endpoint = action.type === 'safe' ? { ...attempt.endpoint, action: checked } : attempt.endpoint;
  const isCompared = isStale && isEdit(action) && item !== undefined;
  const filled = (values?: Row): readonly ActionInput[] =>
    isCompared ? bindAction(endpoint, '', item, lookupIn(item, attempt.params), values).inputs : [];
  const stored = filled();
  const typed = filled(isCompared ? asTyped(action.inputs, attempt.sent, item).values : undefined);
  const { untouched, disputed } = theirChanges(stored, typed, attempt.sent);
  // What the sender did not touch takes its saved value, so that sending again does not undo the other's work.
  const kept = Object.entries(attempt.sent).filter(([key]) => !untouched.some(({ name }) => isPartOf(key, name)));
  const visit = { ...attempt, item, endpoint, sent: Object.fromEntries(kept) };
  const form = await formAsTyped(
    exchange,
    visit,
    isStale ? currentVersion(exchange, visit) : sentVersion(exchange, visit),
    stored,
  );
  // What was typed stays on the page even when it can no longer be sent.
  if (!isOnOffer(visit.endpoint, guardContext(exchange, visit))) {
    const detail = isStale ? say(phrases['refuse.state'], { prompt: labelOf(action) }) : problem.detail;
    const actions = form.actions.map(({ href: _, ...inert }) => inert);
    return { ...form, actions, problem: { ...problem, detail } };
  }
  // After a failure the write may have happened, so sending the same again must not count as a new one.
  const key = problem.status >= 500 ? textOf(own(attempt.sent, KEY)) : '';
  if (key && form.draft) return { ...form, draft: { ...form.draft, key }, problem };
  const taken = untouched.map((input) => ({ ...inputError(input, 'stale-taken', phrases), code: 'stale' }));
  const errors = [...differences(form, disputed, attempt.sent, phrases), ...taken];
  return { ...form, problem: errors.length > 0 ? { ...problem, errors } : problem };
}
