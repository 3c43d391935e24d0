// The way of `?_form=NAME`, which gives one form alone.

import type { Row } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import type { Answer } from '../answer/answer.js';
import { represent } from '../answer/represent.js';
import { formDocument } from '../document/form-alone.js';
import { withMenu } from '../document/offers/menu.js';
import { valuesInQuery } from '../document/offers/on-page.js';
import { withRelated } from '../document/select-options.js';
import { admit, checkState, guardContext } from '../request/guards.js';
import { refusal } from '../request/problems.js';
import { type Routed, targetOf } from '../request/route.js';
import { type Asked, type Exchange, isBrowser, type Target, type Visit } from '../request/stages.js';
import { currentVersion, taggedVersion } from '../request/versions.js';

/** Anybody can write a link, so a person gets to see each hidden input that the link fills. */
function revealing(visit: Visit, prefill: Row = {}): Visit {
  const { action } = visit.endpoint;
  const inputs = action.inputs.map((input) =>
    input.type === 'hidden' && Object.hasOwn(prefill, input.name) ? { ...input, type: 'text' as const } : input,
  );
  return { ...visit, endpoint: { ...visit.endpoint, action: { ...action, inputs } } };
}

export function formTarget(asked: Asked, { route, values }: Routed): Target {
  const name = asked.query._form;
  const endpoint = route.endpoints.find(({ action }) => action.name === name);
  if (endpoint === undefined) throw refusal(asked.runtime, 404, 'no-form', { name });
  return targetOf(asked, endpoint, values);
}

export async function answerForm(exchange: Exchange, target: Target): Promise<Answer> {
  const { endpoint } = target;
  const visit = await admit(exchange, target);
  checkState(exchange, visit);
  const version = currentVersion(exchange, visit);
  // A link that carries values from an older page carries that page's version too.
  const shown = version && (textOf(exchange.query._version) || version);
  const prefill = valuesInQuery(exchange, endpoint);
  const form = formDocument(exchange, isBrowser(exchange) ? revealing(visit, prefill) : visit, prefill, shown);
  const offers = form.actions.map((action) => [{ endpoint }, action] as const);
  const actions = isBrowser(exchange) ? await withMenu(exchange, visit, offers) : form.actions;
  return represent(
    exchange,
    visit,
    await withRelated(exchange, { ...form, actions }),
    taggedVersion(endpoint.versions, guardContext(exchange, visit)),
  );
}
