// A page for a person, or as JSON for a script.
import type { Page, Resource } from '../../client/index.js';
import { idField } from '../../transitions/document.js';
import type { Field } from '../../transitions/model.js';
import { jsonText, oneLine, printable, printDocument } from '../output/print.js';
import { cellOf, fieldLines, fieldsOf } from '../output/row-text.js';
import { roomOf, table, wrap } from '../output/table.js';
import { offerLines } from './offers.js';
import { pageJson } from './page-json.js';
import { idOf } from './walk.js';

function rowLines(page: Page, rows: readonly Resource[], room: number): string[] {
  if (rows.length === 0) return ['No rows.'];
  const id = idField(page.document);
  const { kind } = page.document;
  const fields = fieldsOf(
    kind,
    rows.map(({ data }) => data),
  ).filter(({ name, show = 'always' }) => name !== id && show === 'always');
  const offers = rows.map(({ actions }) => actions.map(({ name }) => name));
  // What every row offers is listed once, below.
  const common = offers.reduce((shared, names) => shared.filter((name) => names.includes(name)));
  const varying = offers.map((names) => names.filter((name) => !common.includes(name)).join(' '));
  const columns = [
    [id, ...rows.map((row) => idOf(page, row))],
    ...fields.map((field) => [field.prompt ?? field.name, ...rows.map((row) => cellOf(row.data, field, kind?.kinds))]),
    ['Offers', ...varying],
  ].filter(([, ...cells], index, all) => cells.some(Boolean) || (index > 0 && index < all.length - 1));
  const { lines, dropped } = table(
    Array.from({ length: rows.length + 1 }, (_, line) => columns.map((column) => column[line] ?? '')),
    room,
  );
  const count =
    page.total !== undefined && page.total !== rows.length ? `${rows.length} of ${page.total}` : `${rows.length}`;
  const note = dropped.length > 0 ? `; no room for ${dropped.join(', ')}` : '';
  return [...lines, ...wrap(`${count} ${count === '1' ? 'row' : 'rows'}${note}`, room)];
}

function detailLines(page: Page, room: number): string[] {
  const id = idField(page.document);
  const { collection, items, kind } = page.document;
  const own: readonly Field[] = Object.keys(page.data).flatMap((name) =>
    collection && name === 'total' ? [] : { name },
  );
  const fields =
    collection || items.length === 0
      ? own
      : fieldsOf(kind, [page.data]).filter(({ name, show }) => name === id || show !== 'never');
  return fieldLines(page.data, fields, kind?.kinds, room);
}

function pageLines(page: Page, rows: readonly Resource[], hasAll: boolean): string[] {
  const { title, url, progress, document } = page;
  const room = roomOf(process.stdout);
  const state = progress && [
    progress.state,
    progress.total && `${progress.completed ?? 0} of ${progress.total}`,
    progress.detail,
  ];
  const blocks = [
    document.content?.text
      .trim()
      .split(/\r?\n/)
      .flatMap((line) => wrap(printable(line), room)) ?? [],
    state ? [oneLine(state.filter(Boolean).join(', '))] : [],
    detailLines(page, room),
    document.collection ? rowLines(page, rows, room) : [],
  ];
  const heading = wrap(oneLine(title ? `${title}  (${url})` : url), room);
  return [
    ...heading,
    ...blocks.flatMap((block) => (block.length > 0 ? ['', ...block] : [])),
    ...offerLines(page, rows, room, hasAll),
  ];
}

/** `all` are the rows of every page, where those were asked for. */
export function showPage(page: Page, json: boolean | undefined, all?: readonly Resource[]): void {
  const { body } = page;
  const rows = all ?? page.items;
  if (json) console.log(jsonText(pageJson(page, rows)));
  else if (typeof body === 'string') printDocument(body);
  else if (body instanceof Uint8Array)
    process.stdout.write(process.stdout.isTTY ? `${body.length} bytes. Redirect the output to keep them.\n` : body);
  else if (body !== undefined) console.log(pageLines(page, rows, all !== undefined).join('\n'));
}
