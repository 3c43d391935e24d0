// The rows of a list as a table, so that each field's name is paid for once.
import { dataOf } from '../../client/actions/offer.js';
import { hasRelation } from '../../client/links/relation.js';
import { isWithin } from '../../client/links/scope.js';
import type { Row } from '../../transitions/model.js';
import { defined, own } from '../../transitions/row.js';
import { shownUrl, spellAddress } from '../service/address.js';
import type { Connection } from '../service/connection.js';
import { type Here, offersOf, type RowPlace, rowsOf, targetOf, unlessNoPage } from '../service/place.js';
import { formsOf, type Offer, versionsOf } from './offers.js';

interface Listed {
  readonly url: string | undefined;
  readonly data: Row;
  readonly offers: readonly Offer[];
}

/** Our own columns. A field of such a name goes under the last, so that no row can pose as having another's URL. */
const OURS = ['_url', '_version', '_notOffered', '_other'] as const;

/** A write that goes elsewhere, such as taking a track off a playlist, is the list's to offer and not the row's own page's. */
function listed(connection: Connection, { address }: Here, row: RowPlace): Listed {
  const actions = offersOf(connection, row);
  const [self, data] = [shownUrl(connection, unlessNoPage(row, row.url)), dataOf(row.document)];
  const standsAlone =
    self !== undefined && actions.every((each) => each.type === 'safe' || isWithin(targetOf(each), row.url ?? ''));
  if (standsAlone) {
    const others = actions.filter(
      (each) => !(each.type === 'safe' && each.href === row.url && hasRelation(each, 'item')),
    );
    return { url: self, data, offers: others.map((action) => [row, action]) };
  }
  const url = actions.length > 0 ? address && spellAddress(connection, { url: address.url, row: row.id }) : undefined;
  return { url, data, offers: actions.map((action) => [row, action]) };
}

/** A column for a field that few rows have would be mostly nulls. */
function commonFields(rows: readonly Listed[]): Set<string> {
  const counts = new Map<string, number>();
  for (const { data } of rows) for (const name of Object.keys(data)) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const name of OURS) counts.delete(name);
  return new Set([...counts].flatMap(([name, count]) => (count * 2 >= rows.length ? name : [])));
}

export function tableOf(connection: Connection, here: Here): { table: Row; offers: readonly Offer[] } {
  const rows = rowsOf(here).map((row) => listed(connection, here, row));
  const offers = rows.flatMap((row) => row.offers);
  const rowOffers = formsOf(offers);
  const [fields, names] = [commonFields(rows), Object.keys(rowOffers ?? {})];
  const lacking = rows.map((row) => names.filter((name) => !row.offers.some(([, action]) => action.name === name)));
  const others = rows.map(({ data }) => Object.entries(data).filter(([name]) => !fields.has(name)));
  const all: [name: string, cells: unknown[]][] = [
    ['_url', rows.map(({ url }) => url)],
    ['_version', rows.map((row) => versionsOf(row.offers))],
    ['_notOffered', lacking.some(({ length }) => length > 0) ? lacking : []],
    ...[...fields].map((name): [string, unknown[]] => [name, rows.map(({ data }) => own(data, name) ?? null)]),
    ['_other', others.map((entries) => (entries.length > 0 ? Object.fromEntries(entries) : undefined))],
  ];
  const columns = all.filter(([, cells]) => cells.some((cell) => cell !== undefined));
  const table = defined({
    columns: columns.map(([name]) => name),
    rows: rows.map((_, index) => columns.map(([, cells]) => cells[index] ?? null)),
    rowOffers,
  });
  return { table, offers };
}
