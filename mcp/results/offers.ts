// What is on offer, with each form once.
import { dataOf } from '../../client/actions/offer.js';
import type { Place } from '../../client/actions/perform.js';
import type { ClientAction } from '../../client/document.js';
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { methodOf } from '../../transitions/transition.js';
import { versionOf } from '../service/place.js';
import { inputSchema } from './input-schema.js';

export type Offer = readonly [place: Place, action: ClientAction];

const squeezed = (text = ''): string => text.toLowerCase().replace(/[\s_-]/g, '');

function formOf([place, action]: Offer, all: readonly Offer[]): Row {
  const { name, prompt, description, type, method = methodOf(action), sort, once, bulk } = action;
  const isWrite = type !== 'safe';
  const needs = [versionOf(place, action) !== undefined && 'version', isWrite && once && 'key'].filter(Boolean);
  return defined({
    title: squeezed(name).includes(squeezed(prompt)) ? undefined : prompt,
    description,
    write: isWrite ? method : undefined,
    needs: needs.length > 0 ? needs : undefined,
    bulk: typeof bulk === 'string' || undefined,
    sort,
    input: inputSchema(
      place.document,
      action,
      all.map(([{ document }, form]) => [form, dataOf(document)]),
    ),
  });
}

/** By name. Where several rows offer a transition, the first one's form stands for all. */
export function formsOf(offers: readonly Offer[]): Row | undefined {
  const byName = new Map<string, [Offer, ...Offer[]]>();
  for (const offer of offers) {
    const [, { name }] = offer;
    if (!byName.get(name)?.push(offer)) byName.set(name, [offer]);
  }
  const forms = Array.from(byName, ([name, all]) => [name, formOf(all[0], all)]);
  return forms.length > 0 ? Object.fromEntries(forms) : undefined;
}

/** One version, or in the rare case that its writes differ in it, one for each by name. */
export function versionsOf(offers: readonly Offer[]): string | Row | undefined {
  const versions = defined(Object.fromEntries(offers.map((offer) => [offer[1].name, versionOf(...offer)])));
  const distinct = [...new Set(Object.values(versions))];
  return distinct.length > 1 ? versions : distinct[0];
}
