// The document that is about one form, as `_form` asks for it and as a refusal shows it again.

import type { Action, RuntimeDocument } from '../../../transitions/document.js';
import { REDRAW } from '../../../transitions/inputs/field-names.js';
import type { Row } from '../../../transitions/model.js';
import { labelOf } from '../../../transitions/phrases/catalogue.js';
import { fieldOf, isRow, isScalar, jsonValue, textOf } from '../../../transitions/row.js';
import { lookupIn } from '../../../transitions/template.js';
import { typedValue } from '../../../transitions/values/from-database.js';
import { ownUrl, pageAbove } from '../../request/address.js';
import { currentVersion } from '../../request/guards/versions.js';
import { suffixOf } from '../../request/route.js';
import { type Exchange, isBrowser, type Visit } from '../../request/stages.js';
import { isAtSignIn, isSamePath, wayBack, withWayBack } from '../../request/way-back.js';
import { bindAction } from '../offers/on-page.js';
import { titleOf } from '../trim-to-kind.js';
import { marksOf, withMarks } from './marks.js';

/** Names the row that a form is about, by what its kind sends. Only a service with no kinds at all sends whole rows. */
export function subjectOf(exchange: Exchange, { endpoint: { loads }, item }: Visit): string | undefined {
  if (!isRow(item)) return undefined;
  const names = loads?.title === undefined ? ['title', 'name'] : [loads.title];
  const fields = loads?.fields.filter(({ name }) => names.includes(name));
  if (fields === undefined && exchange.runtime.options.kinds) return undefined;
  const data = fields
    ? Object.fromEntries(
        fields.map((field) => [field.name, typedValue(fieldOf(item, field.name), field, () => undefined)]),
      )
    : jsonValue(item);
  const title = titleOf(loads, data);
  // A bare number does not say what it is the number of.
  if (loads && title && /^\d+$/.test(title) && title === textOf(fieldOf(item, loads.id ?? 'id')))
    return `${labelOf({ name: loads.name })} ${title}`;
  return (
    title ??
    names
      .map((name) => fieldOf(data, name))
      .filter(isScalar)
      .map(String)[0]
  );
}

/** Where "Cancel" leads: to the list that a person came from, or after a write to the page above, on the way there. */
function wayUp(exchange: Exchange): string | undefined {
  const [above, back] = [pageAbove(exchange, false), isAtSignIn(exchange) ? undefined : wayBack(exchange)];
  if (back === undefined || above === undefined) return above ?? back;
  return exchange.method === 'GET' || isSamePath(above, back) ? back : withWayBack(exchange, above, back);
}

/** The document of one form, without its related lists. `marks` are those that it was sent with. */
export function formDocument(
  exchange: Exchange,
  visit: Visit,
  values: Row | undefined,
  version: string | undefined,
  marks?: string,
): RuntimeDocument {
  const { endpoint, item, params } = visit;
  const { name, inputs } = endpoint.action;
  const href = ownUrl(exchange, [
    '_form',
    REDRAW,
    '_format',
    '_method',
    '_version',
    '_limit',
    '_offset',
    '_cursor',
    ...inputs.map((input) => input.name),
  ]);
  const subject = isBrowser(exchange) ? subjectOf(exchange, visit) : undefined;
  const bind = (given?: Row): Action => bindAction(endpoint, href, item, lookupIn(item, params), given, version);
  return {
    title: labelOf(endpoint.action),
    content: subject === undefined ? undefined : { type: 'text', text: subject },
    links: { self: ownUrl(exchange), up: isBrowser(exchange) ? wayUp(exchange) : undefined },
    route: endpoint.action.href,
    suffix: suffixOf(exchange),
    actions: [
      withMarks(exchange, bind(values), () => marks ?? marksOf(bind().inputs, currentVersion(exchange, visit))),
    ],
    itemActions: [],
    collection: false,
    items: [],
    kind: endpoint.kind,
    related: {},
    form: name,
  };
}
