// What a write does in a prototype: the plain meaning of its action.
import type { Condition } from '../../resources/store.js';
import type { Handler, Outcome } from '../../server/setup/handler-types.js';
import type { Row, Transition } from '../../transitions/model.js';
import { problem } from '../../transitions/problem.js';
import { fieldOf, textOf, toJson } from '../../transitions/row.js';
import { completeTransition, verbOf } from '../../transitions/transition.js';
import { changesOf } from './changes.js';
import { type Fields, withFields } from './fields.js';
import { paramsFor, readAt } from './offers.js';
import { isFile, isPlainRead, type Place } from './places.js';
import { fieldFor, loadRow, presented, rowsAt, type Site } from './site.js';
import { noteId, type Table, withId } from './tables.js';

type Context = Parameters<Handler<Transition[], Transition, undefined, unknown, Row>>[0];

/** A field that a path picks rows by has to stay usable as a path segment, and to name one row. */
function checkKeys(site: Site, place: Place, row: Row, before: Row | undefined, { invalid }: Context): void {
  const keyed = site.places.filter(
    (other) => other.table === place.table && other.isOnRow && other.variables.length > 0,
  );
  for (const { variables } of keyed) {
    const fields = variables.map((variable) => fieldFor(site, place.table, variable));
    const [key = ''] = fields.slice(-1);
    if (!place.transition.inputs?.some(({ name }) => name === key)) continue;
    const value = textOf(fieldOf(row, key));
    if (['', '.', '..'].includes(value)) throw invalid(key, 'This names the row in its URL, so it needs a real value.');
    const params = Object.fromEntries(
      variables.map(({ name }, index) => [name, textOf(fieldOf(row, fields[index] ?? ''))]),
    );
    if (rowsAt(site, place.table, variables, params).some((other) => other !== before))
      throw invalid(key, `Another row has "${value}" already.`, 'taken');
  }
}

/** The list that a write leads back to. */
function listOf(site: Site, place: Place, { params }: Context): [name: string, params: object] {
  const list = readAt(site, place.home) ?? place;
  return [list.transition.name, paramsFor(list, place, params)];
}

/** The row's own page, if it has one. */
function pageOf(site: Site, place: Place, row: Row, context: Context): [name: string, params: object] {
  const [shown] = presented(site, place.table, [row]);
  const pages = site.places.filter(
    (other) =>
      other.table === place.table &&
      other.isOnRow &&
      isPlainRead(other) &&
      !isFile(other) &&
      other.variables.every(({ name }) => textOf(fieldOf(shown, name)) !== ''),
  );
  const page = pages.find(({ transition }) => transition.rel?.includes('item')) ?? pages[0];
  return page && shown ? [page.transition.name, shown] : listOf(site, place, context);
}

/** A new row belongs to the parents in its path, and holds their keys as they do. */
function newRow(site: Site, place: Place, table: Table, { params }: Context, changes: Fields): Row {
  const parents = place.variables.map((variable, index): [string, unknown] => {
    const parent = loadRow(site, { ...place, variables: place.variables.slice(0, index + 1) }, params);
    const key = fieldOf(parent, fieldFor(site, variable.table, variable)) ?? params[variable.name];
    return [fieldFor(site, place.table, variable), key];
  });
  return withId(table, withFields({}, [...changes, ...parents]));
}

/** `site` is as the transaction found it, so the row is loaded again: another write may have come first. */
export async function write(site: Site, place: Place, context: Context, transaction: unknown): Promise<Outcome> {
  const { input, params } = context;
  const [table, item] = [site.tables.get(place.table), loadRow(site, place, params)];
  if (table === undefined || item === undefined) throw problem(404);
  const { store, numbers } = table;
  const whereIs = (rows: readonly Row[]): Condition[] => [
    { column: 'id', values: rows.map((row) => numbers.get(row)) },
  ];
  if (verbOf(place.transition) === 'remove') {
    await store.remove(
      whereIs(place.isOnRow ? [item] : rowsAt(site, place.table, place.variables, params)),
      transaction,
    );
    return context.removed(...listOf(site, place, context));
  }
  const before = place.isOnRow && numbers.has(item) ? item : undefined;
  const changes = changesOf(completeTransition(place.transition), input, before).filter(
    ([name, value]) => name !== table.id || textOf(value) !== '',
  );
  const changed = before ? withFields(before, changes) : newRow(site, place, table, context, changes);
  const [row = changed] = table.withKeys([changed]);
  checkKeys(site, place, row, before, context);
  noteId(table, row);
  const kept = { json: toJson(row) };
  await (before ? store.update(whereIs([before]), kept, transaction) : store.insert(kept, transaction));
  return context[place.isOnRow ? 'updated' : 'created'](...pageOf(site, place, row, context));
}
