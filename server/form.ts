import type { RuntimeDocument } from '../transitions/document.js';
import type { Row } from '../transitions/model.js';
import { labelOf } from '../transitions/phrases.js';
import { fieldOf, isRow, isScalar, jsonValue, textOf } from '../transitions/row.js';
import { typedValue } from '../transitions/sent-value.js';
import { encodeReserved } from '../transitions/template.js';
import { ownUrl } from './address.js';
import { taggedVersion, versionOf } from './etag.js';
import { type Answer, type Exchange, isBrowser, type Visit } from './exchange.js';
import { admit, checkState, guardContext } from './guards.js';
import { titleOf } from './items.js';
import { bindAction, lookupIn, valuesInQuery, withMenu } from './offer.js';
import { refusal } from './refusal.js';
import { withRelated } from './related.js';
import { represent } from './represent.js';
import { type Routed, visitOf } from './route.js';

/** The nearest page at or above the request's path: where "Cancel" and "Back" lead. */
export function pageAbove({ runtime, base, path }: Exchange, skipOwn: boolean): string | undefined {
  const segments = ownPath(path).slice(0, 32);
  for (let length = segments.length - (skipOwn ? 1 : 0); length >= 0; length--) {
    const above = `/${segments.slice(0, length).join('/')}`;
    if (runtime.table.router.find(above)?.route.methods.has('GET')) return base + encodeReserved(above);
  }
  return undefined;
}

function ownPath(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}

/** Names the row that a form is about, by what its kind sends. Only a service with no kinds at all sends whole rows. */
function subjectOf(exchange: Exchange, { endpoint: { loads }, item }: Visit): string | undefined {
  if (!isRow(item)) return undefined;
  const names = loads?.title === undefined ? ['title', 'name'] : [loads.title];
  const fields = loads?.fields.filter(({ name }) => names.includes(name));
  if (fields === undefined && exchange.runtime.options.kinds) return undefined;
  const data = fields
    ? Object.fromEntries(
        fields.map((field) => [field.name, typedValue(fieldOf(item, field.name), field, () => undefined)]),
      )
    : jsonValue(item);
  return (
    titleOf(loads, data) ??
    names
      .map((name) => fieldOf(data, name))
      .filter(isScalar)
      .map(String)[0]
  );
}

/** The document of one form, without its related lists. A browser gets the menu too. */
export function formDocument(
  exchange: Exchange,
  visit: Visit,
  values: Row | undefined,
  version: string | undefined,
): RuntimeDocument {
  const { endpoint, item, params } = visit;
  const { name, inputs } = endpoint.action;
  const href = ownUrl(exchange, [
    '_form',
    '_format',
    '_method',
    '_version',
    '_limit',
    '_offset',
    '_cursor',
    ...inputs.map((input) => input.name),
  ]);
  const subject = isBrowser(exchange) ? subjectOf(exchange, visit) : undefined;
  return {
    title: labelOf(endpoint.action),
    content: subject === undefined ? undefined : { type: 'text', text: subject },
    links: { self: ownUrl(exchange), up: isBrowser(exchange) ? pageAbove(exchange, false) : undefined },
    actions: [bindAction(endpoint, href, item, lookupIn(item, params), values, version)],
    itemActions: [],
    collection: false,
    items: [],
    kind: endpoint.kind,
    related: {},
    form: name,
  };
}

export function currentVersion(exchange: Exchange, visit: Visit): string | undefined {
  return visit.endpoint.action.type === 'safe'
    ? undefined
    : versionOf(visit.endpoint.guards, guardContext(exchange, visit));
}

/** Anybody can write a link, so a person gets to see each hidden input that the link fills. */
function revealing(visit: Visit, prefill: Row = {}): Visit {
  const { action } = visit.endpoint;
  const inputs = action.inputs.map((input) =>
    input.type === 'hidden' && Object.hasOwn(prefill, input.name) ? { ...input, type: 'text' as const } : input,
  );
  return { ...visit, endpoint: { ...visit.endpoint, action: { ...action, inputs } } };
}

export async function answerForm(exchange: Exchange, { route, values }: Routed): Promise<Answer> {
  const name = exchange.query._form;
  const endpoint = route.endpoints.find(({ action }) => action.name === name);
  if (endpoint === undefined) throw refusal(exchange.runtime, 404, 'no-form', { name });
  const visit = await admit(exchange, visitOf(exchange, endpoint, values));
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
