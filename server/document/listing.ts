// What a collection says of itself besides its rows: its order, its export, and for a person its filters.

import type { ActionInput, RuntimeDocument, Sort } from '../../transitions/document.js';
import { asTyped } from '../../transitions/inputs/as-typed.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { listOf, own, textOf } from '../../transitions/row.js';
import { stepOf } from '../../transitions/values/order.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import { splitZone } from '../../transitions/values/time-zone.js';
import { ownUrl } from '../request/address.js';
import { type Exchange, isBrowser, type Visit } from '../request/stages.js';
import { RETURN } from '../request/way-back.js';
import type { Runtime } from '../setup/runtime.js';

const POSITION = ['_offset', '_cursor'];

function filterText(document: RuntimeDocument, input: ActionInput, value: unknown, { phrases }: Runtime): string {
  const options = optionsOf(document, input);
  const texts = listOf(value).map((entry) => {
    const reading = readAs(input.type, entry);
    if (input.type === 'boolean' && 'value' in reading) return phrases[reading.value ? 'page.yes' : 'page.no'];
    const text = textOf(entry);
    return (
      options?.find((option) => String(option.value) === text)?.text ??
      (input.type === 'datetime' ? splitZone(text).wall.replace('T', ' ') : text)
    );
  });
  return textOf(texts.filter((text) => text.trim() !== ''));
}

function filtersOf(exchange: Exchange, { endpoint }: Visit, document: RuntimeDocument): RuntimeDocument['filters'] {
  const { inputs } = endpoint.checked;
  const { values } = asTyped(inputs, exchange.query);
  const filters = inputs.flatMap((input) => {
    const text =
      input.type === 'password' || input.required
        ? ''
        : filterText(document, input, own(values, input.name), exchange.runtime);
    return text === '' ? [] : { label: labelOf(input), text, href: ownUrl(exchange, [input.name, ...POSITION]) };
  });
  if (filters.length < 2) return filters.length > 0 ? filters : undefined;
  const all = inputs.flatMap(({ name, required }) => (required ? [] : name));
  return [
    ...filters,
    { label: '', text: exchange.runtime.phrases['page.clear'], href: ownUrl(exchange, [...all, ...POSITION]) },
  ];
}

/** `usual` is the order that the handler says its rows are in, unless one was asked for. */
export function withListing(
  exchange: Exchange,
  visit: Visit,
  { sort, usual = [] }: { sort: readonly Sort[]; usual: readonly string[] | undefined },
  document: RuntimeDocument,
): RuntimeDocument {
  const { action } = visit.endpoint;
  if (exchange.format.representor.writes === 'rows') return document;
  const filters =
    document.collection && exchange.search !== '' && isBrowser(exchange)
      ? filtersOf(exchange, visit, document)
      : undefined;
  const by = sort.length === 0 && usual.length > 0 && isBrowser(exchange) ? usual.map(stepOf) : sort;
  const isOrdered = action.sort !== undefined || by.length > 0;
  if (!isOrdered && !action.export && filters === undefined) return document;
  return {
    ...document,
    sort: isOrdered ? { fields: action.sort ?? [], by } : undefined,
    export: action.export
      ? ownUrl(exchange, [...POSITION, '_limit', '_format', '_all', RETURN], { _all: 'true' })
      : undefined,
    filters,
  };
}
