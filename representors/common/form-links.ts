// For the formats that hold one form in a document and reach every other by a link.

import type { Action, Item, RuntimeDocument } from '../../transitions/document.js';
import { flatFields } from '../../transitions/inputs/field-names.js';
import { heldIn } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { own, textOf } from '../../transitions/row.js';
import { encodeValue, pathOf } from '../../transitions/template.js';
import { isEdit } from '../../transitions/transition.js';
import { extendQuery } from './links.js';

/** An action at its URL, with the form values that the server would not come to by itself. */
export interface Offer {
  readonly action: Action;
  readonly href: string;
  readonly values?: Row;
  readonly version?: string;
}

export function pageOffers({ actions }: RuntimeDocument): Offer[] {
  return actions.flatMap((action) => {
    const { href, inputs, version } = action;
    const filled = isEdit(action) ? [] : inputs.filter((input) => heldIn(input) !== undefined && !input.readOnly);
    const values =
      filled.length > 0 ? Object.fromEntries(filled.map((input) => [input.name, heldIn(input)])) : undefined;
    return href === undefined ? [] : [{ action, href, values, version }];
  });
}

export function rowOffers({ itemActions }: RuntimeDocument, { actions, values, versions }: Item): Offer[] {
  const offers: Offer[] = [];
  for (const action of itemActions) {
    const { name } = action;
    const href = own(actions, name);
    if (href !== undefined) offers.push({ action, href, values: own(values, name), version: own(versions, name) });
  }
  return offers;
}

/** The action whose form a document is about. */
export function formActionOf({ form, actions }: RuntimeDocument): Action | undefined {
  return form === undefined ? undefined : actions.find(({ name }) => name === form);
}

/** Whether two URLs differ in their query at most. */
export function isSamePath(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && pathOf(a) === pathOf(b);
}

/** The URL whose GET gives an action's form alone. Only our own server knows `_form`. */
export function formUrl({ action, href, values, version }: Offer, base: string | undefined): string {
  if (base === undefined || !href.startsWith(base)) return href;
  // Values are as old as the version that came with them, so the form must not get a newer one.
  const entries = values ? Object.entries(version === undefined ? values : { ...values, _version: version }) : [];
  const inUrl = entries.length > 0 ? new URL(href).searchParams : undefined;
  const query = entries
    .filter(([name]) => !inUrl?.has(name))
    .flatMap(([name, value]) =>
      isEdit(action) && action.inputs.some((input) => input.inputs && input.name === name)
        ? []
        : flatFields(name, value),
    )
    .map(([name, entry]) => `&${encodeValue(name)}=${encodeValue(textOf(entry))}`);
  return extendQuery(href, (joint) => `${joint}_form=${encodeValue(action.name)}${query.join('')}`);
}
