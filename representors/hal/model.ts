// HAL as plain data. It has links and no forms, so every transition is a named link, and its form travels under `x-westl`.
import type { Action, RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { abilitiesOf, describeInput, ifAny, replacedRelations } from '../common/extension.js';
import { type OptionsOf, optionsIn } from '../common/fields.js';
import { type Dialect, pageResource, rowResource } from '../common/hal-resource.js';
import { selfActionOf } from '../common/links.js';
import type { OnOffer } from '../common/per-offer.js';

function formOf(action: Action, optionsOf: OptionsOf, isSelf = false): Row {
  return {
    action: action.type === 'safe' ? undefined : action.action,
    rel: replacedRelations(action, isSelf),
    inputs: action.inputs.length > 0 ? action.inputs.map((input) => describeInput(input, optionsOf)) : undefined,
    constraints: action.constraints,
    version: action.version,
    ...abilitiesOf(action),
  };
}

/** The form of an item action is given once, by the page, and a row adds only what is its own. */
export function dialectOf(offer: OnOffer, base: string | undefined): Dialect & { readonly itemActions?: Row[] } {
  const optionsOf = optionsIn(offer);
  const selfAction = selfActionOf(offer);
  const itemActions = offer.itemActions.map((action) => ({
    name: action.name,
    ...formOf(action, optionsOf, action === selfAction),
  }));
  return {
    base,
    isLink: () => true,
    extension: (action, item) =>
      ifAny(
        item
          ? { version: own(item.versions, action.name), values: own(item.values, action.name) }
          : formOf(action, optionsOf),
      ),
    itemActions: itemActions.length > 0 ? itemActions : undefined,
  };
}

export function halOf(document: RuntimeDocument, base: string | undefined): Row {
  const dialect = dialectOf(document, base);
  const page = pageResource(document, dialect, { itemActions: dialect.itemActions });
  if (!document.collection) return page;
  return { ...page, _embedded: { item: document.items.map((item) => rowResource(document, item, dialect)) } };
}
