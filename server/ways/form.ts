// The ways that concern a form and save nothing: the form alone, the form again, and the options of one select.

import { hasKeys, type RuntimeDocument } from '../../transitions/document.js';
import { pathOfField } from '../../transitions/inputs/field-names.js';
import type { Row } from '../../transitions/model.js';
import { listOf, textOf, toJson } from '../../transitions/row.js';
import { mapLeaves } from '../../transitions/transition.js';
import { type Answer, answerWith, PRIVATE } from '../answer/answer.js';
import { etagOf } from '../answer/etag.js';
import { represent } from '../answer/represent.js';
import { formDocument } from '../document/forms/form-alone.js';
import { formAsTyped, sentVersion } from '../document/forms/refused-form.js';
import { withRelated } from '../document/forms/select-options.js';
import { withMenu } from '../document/offers/menu.js';
import { valuesInQuery } from '../document/offers/on-page.js';
import { MATCHES_SHOWN, searchableIn, searchOptions } from '../handler/typed-names.js';
import { admit, checkState, guardContext } from '../request/guards/admit.js';
import { currentVersion, taggedVersion } from '../request/guards/versions.js';
import { refusal } from '../request/problems.js';
import { type Routed, targetOf } from '../request/route.js';
import { type Asked, type Attempt, type Exchange, isBrowser, type Target, type Visit } from '../request/stages.js';

/** Anybody can write a link, so a person gets to see each hidden input that the link fills. */
function revealing(visit: Visit, prefill: Row = {}): Visit {
  const { action } = visit.endpoint;
  const isFilled = (path: string): boolean => Object.keys(prefill).some((name) => `${path}.`.startsWith(`${name}.`));
  const inputs = mapLeaves(action.inputs, (input, path) =>
    input.type === 'hidden' && isFilled(path) ? { ...input, type: 'text' } : input,
  );
  return { ...visit, endpoint: { ...visit.endpoint, action: { ...action, inputs } } };
}

/** A person gets the menu round a form. */
async function framed(exchange: Exchange, visit: Visit, form: RuntimeDocument): Promise<RuntimeDocument> {
  const offers = form.actions.map(
    (action) => [{ endpoint: exchange.runtime.table.named(action.name) }, action] as const,
  );
  return isBrowser(exchange) ? { ...form, actions: await withMenu(exchange, visit, offers) } : form;
}

export function formTarget(asked: Asked, { route, values }: Routed): Target {
  const name = asked.query._form;
  const endpoint = route.endpoints.find(({ action }) => action.name === name);
  if (endpoint === undefined) throw refusal(asked.runtime, 404, 'no-form', { name });
  return targetOf(asked, endpoint, values);
}

export async function answerForm(exchange: Exchange, target: Target): Promise<Answer> {
  const visit = await admit(exchange, target);
  const { endpoint } = visit;
  checkState(exchange, visit);
  const version = currentVersion(exchange, visit);
  // A link that carries values from an older page carries that page's version too.
  const shown = version && (textOf(exchange.query._version) || version);
  const prefill = valuesInQuery(exchange, endpoint);
  const form = formDocument(exchange, isBrowser(exchange) ? revealing(visit, prefill) : visit, prefill, shown);
  const document = await withRelated(exchange, await framed(exchange, visit, form));
  const answer = await represent(
    exchange,
    visit,
    document,
    taggedVersion(endpoint.versions, guardContext(exchange, visit)),
  );
  if (hasKeys(document)) answer.headers['cache-control'] = PRIVATE;
  return answer;
}

/** The form again, for a button that adds or removes a line or looks for a name. Nothing is checked or saved. */
export async function redrawForm(exchange: Exchange, attempt: Attempt): Promise<Answer> {
  checkState(exchange, attempt);
  const form = await formAsTyped(exchange, attempt, sentVersion(exchange, attempt));
  return answerUnsaved(exchange, attempt, form);
}

/** A document that answers a POST and is no resource, so that nothing may keep it. */
export async function answerUnsaved(
  exchange: Exchange,
  visit: Visit,
  document: RuntimeDocument,
  status = 200,
): Promise<Answer> {
  const { headers, body } = await represent(exchange, visit, await framed(exchange, visit, document));
  const { etag: _, ...others } = headers;
  return { status, headers: { ...others, 'cache-control': 'no-store' }, body };
}

/** The options of one of the form's selects that match `q`, under the form's own guards. */
export async function answerSearch(exchange: Exchange, target: Target): Promise<Answer> {
  const { runtime, query } = exchange;
  const visit = await admit(exchange, target);
  checkState(exchange, visit);
  const input = searchableIn(visit.endpoint).get(pathOfField(textOf(query._options)));
  if (input === undefined) throw refusal(runtime, 404, 'no-options', { name: query._options });
  // The form's own URL may have a `q` too, which comes first.
  const options = await searchOptions(exchange, visit, input, textOf(listOf(query.q).at(-1)), MATCHES_SHOWN);
  const answer = answerWith(200, 'application/json', toJson(options));
  answer.headers.etag = etagOf('json', answer.body);
  return answer;
}
