// What a read does in a prototype: it shows one row, a searched list, a page without rows, or a stand-in for a file.
import { orderBy } from '../../server/handler/sort.js';
import type { Paging, Result } from '../../server/setup/handler-types.js';
import type { Sort } from '../../transitions/document.js';
import { flatFields, pathOfField } from '../../transitions/inputs/field-names.js';
import type { Input, Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { fieldOf, textOf } from '../../transitions/row.js';
import { completeTransition } from '../../transitions/transition.js';
import { offersOn } from './offers.js';
import { isRead, type Place } from './places.js';
import { type Params, presented, rowsAt, type Site } from './site.js';

export interface Asked {
  readonly params: Params;
  readonly input: Row;
  readonly item: Row;
  readonly sort?: readonly Sort[];
}

const folded = (value: unknown): string => textOf(value).toLowerCase();

/** Every single value in a row, also in its lines, under a name such as `lines.quantity`. */
function valuesIn(row: Row): [path: string, value: unknown][] {
  return Object.entries(row)
    .flatMap(([name, value]) => flatFields(name, value))
    .map(([name, value]) => [pathOfField(name), value]);
}

/** An input named like a field filters by it, and any other text box searches every field. */
function matcher(input: Input, wanted: unknown, fields: ReadonlySet<string>): (row: Row) => boolean {
  const isWords = (input.type === undefined || input.type === 'text') && !input.suggest && !input.readOnly;
  // 1.50 is 1.5.
  const spelt = (value: unknown): string =>
    input.type === 'decimal' ? folded(value).replace(/(\.\d*[1-9])0+$|\.0+$/, '$1') : folded(value);
  const terms = [wanted]
    .flat()
    .filter((term) => textOf(term) !== '')
    .map(spelt);
  const isField = fields.has(input.name);
  if (terms.length === 0 || !(isField || isWords)) return () => true;
  return (row) => {
    const held = valuesIn(row)
      .filter(([path, value]) => value !== null && (!isField || `${path}.`.startsWith(`${input.name}.`)))
      .map(([, value]) => value);
    return (held.length === 0 && input.type === 'boolean' ? [false] : held)
      .map(spelt)
      .some((text) => terms.some((term) => (isWords ? text.includes(term) : text === term)));
  };
}

/** A cursor is only an offset here. */
function paged(rows: readonly Row[], { limit, offset, cursor }: Paging): Result {
  const start = cursor !== undefined && /^\d+$/.test(cursor) ? Number(cursor) : offset;
  return {
    data: rows.slice(start, start + limit),
    total: rows.length,
    next: start + limit < rows.length ? String(start + limit) : null,
    prev: start > 0 ? String(Math.max(0, start - limit)) : null,
  };
}

function dataOf(site: Site, place: Place, { params, input, item, sort = [] }: Asked, page: Paging | undefined): Result {
  const table = site.tables.get(place.table);
  if (table === undefined) return {};
  if (place.isOnRow) return { data: presented(site, place.table, [item])[0] };
  const inputs = site.places.flatMap((other) =>
    other.path === place.path && isRead(other) ? completeTransition(other.transition).inputs : [],
  );
  const matchers = inputs.map((each) => matcher(each, fieldOf(input, each.name), table.fields));
  const rows = presented(site, place.table, rowsAt(site, place.table, place.variables, params));
  const found = rows.filter((row) => matchers.every((matches) => matches(row)));
  const sorted = orderBy(sort, found, table.kind, new Intl.Collator('en')).flatMap((index) =>
    found.slice(index, index + 1),
  );
  return page ? paged(sorted, page) : { data: sorted };
}

/** A collection below a row says whose it is. */
function titleOf({ tables }: Site, { transition, isOnRow, variables }: Place, parent: Row): string | undefined {
  const field = isOnRow ? undefined : tables.get(variables.at(-1)?.table ?? '')?.kind?.title;
  const name = field && textOf(fieldOf(parent, field));
  return name ? `${name}: ${labelOf(transition)}` : undefined;
}

export function read(site: Site, place: Place, asked: Asked, page: Paging | undefined): Result {
  const content = (place.path === '' && site.design.content) || place.transition.description;
  return {
    ...dataOf(site, place, asked, page),
    title: titleOf(site, place, asked.item),
    content,
    actions: offersOn(site, place, asked.params),
  };
}

/** A design does not say what is in a file, so this is a line of text that says whose it would be. */
export function standInFile(
  { tables }: Site,
  { transition, variables }: Place,
  { item }: Asked,
): [string, { name: string }] {
  const table = tables.get(variables.at(-1)?.table ?? '');
  const row = table && textOf(fieldOf(item, table.kind?.title ?? table.id));
  const title = row ? `${row} - ${labelOf(transition)}` : labelOf(transition);
  return [`${title}\n\nThis stands in for the file that ${transition.name} will give.\n`, { name: `${title}.txt` }];
}
