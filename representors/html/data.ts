// A document's rows: a table for a collection, a list of fields for a single resource.

import type { Item, RuntimeDocument } from '../../transitions/document.js';
import type { Design, Field, Kind } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { fieldOf, nestedRows, own, textOf } from '../../transitions/row.js';
import { type Stencil, stencilOf } from '../../views/stencil.js';
import { joinedInBatches } from '../common/json-text.js';
import { selfActionOf } from '../common/links.js';
import { rowControl } from './control.js';
import { bulkActionsOf, sortingBy, tickHtml } from './list.js';
import { localNumber } from './local.js';
import type { Theme } from './theme.js';
import { linkUrl } from './url.js';
import { valueHtml } from './value.js';

/** What follows from a kind. */
interface Columns {
  readonly fields: readonly Field[];
  /** The field that links to the row's own page. */
  readonly linking: Field | undefined;
  /** The views, with a column for controls and without. */
  readonly active: { readonly table: Stencil; readonly row: Stencil };
  readonly passive: { readonly table: Stencil; readonly row: Stencil };
}

function describe(field: Field): { name: string; label: string; type: string } {
  // What such a field shows is a name, even if its value is a number.
  const type = (field.text === undefined && field.type) || 'text';
  return { name: field.name, label: labelOf(field) || '""', type };
}

function columnsOf(kind: Kind, theme: Theme): Columns {
  const fields = kind.fields.filter(({ show = 'always' }) => show === 'always');
  const named = (name: string | undefined): Field | undefined => fields.find((field) => field.name === name);
  const title = named(kind.title) ?? named('title') ?? named('name');
  const columns = fields.map(describe);
  const { phrases } = theme;
  const views = (hasControls: boolean): Columns['active'] => ({
    table: stencilOf(theme, 'table', 2, (texts) => ({
      title: texts[0],
      rows: texts[1],
      columns,
      hasControls,
      phrases,
    })),
    row: stencilOf(theme, 'row', fields.length + 1, (texts) => ({
      cells: columns.map((column, index) => ({ ...column, isTitle: fields[index] === title, html: texts[index] })),
      hasControls,
      controls: texts[fields.length],
      phrases,
    })),
  });
  return { fields, linking: title ?? fields[0], active: views(true), passive: views(false) };
}

/** Every name that any row has, in the order of first sight. */
function namesIn(items: readonly Item[]): string[] {
  const names = new Set<string>();
  let last: string[] = [];
  for (const { data } of items) {
    const keys = Object.keys(data);
    if (keys.every((key, index) => key === last[index])) continue;
    for (const key of keys) names.add(key);
    last = keys;
  }
  return [...names];
}

function kindFrom(names: readonly string[]): Kind {
  return { fields: names.map((name) => ({ name })) };
}

function recentKinds(): Map<string, Kind> {
  return new Map();
}

/** Rows with no declared kind mostly have the same fields from request to request, and so share one. */
function guessKind(items: readonly Item[], theme: Theme): Kind {
  const names = namesIn(items);
  const isNumber = (name: string): boolean =>
    items.some(({ data }) => typeof data[name] === 'number') &&
    items.every(({ data }) => typeof (data[name] ?? 0) === 'number');
  const numbers = names.filter(isNumber);
  const key = JSON.stringify([names, numbers]);
  const recent = theme.keep(theme, recentKinds);
  const kind = recent.get(key) ?? {
    fields: names.map((name): Field => (numbers.includes(name) ? { name, type: 'number' } : { name })),
  };
  if (recent.size >= 100) recent.clear();
  if (key.length < 2000) recent.set(key, kind);
  return kind;
}

/** A row, or one that is nested in it, with what its cells need. */
interface Shown {
  readonly data: unknown;
  readonly links?: Item['links'];
  /** What comes before the names of its fields in `links`. */
  readonly prefix?: string;
}

interface Page {
  readonly kinds: Design['kinds'];
  readonly origin: string;
  readonly theme: Theme;
}

/** Rows of another kind, as a table of their own. */
function nestedHtml(field: Field, { fields: all }: Kind, { data, links, prefix = '' }: Shown, page: Page): string {
  const { escape: text } = page.theme;
  const fields = all
    .filter(({ show = 'always' }) => show === 'always')
    .map((each) => ({ field: each, ...describe(each) }));
  const rows = nestedRows(prefix + field.name, fieldOf(data, field.name)).map(([name, row]) =>
    fields.map(
      (each) =>
        `<td class="${each.type}" data-label="${text(each.label)}">${cellHtml(each.field, { data: row, links, prefix: `${name}.` }, undefined, page)}</td>`,
    ),
  );
  if (rows.length === 0) return valueHtml(fieldOf(data, field.name), undefined, page.theme);
  const head = fields.map(({ type, label }) => `<th scope="col" class="${type}">${text(label)}</th>`).join('');
  const body = rows.map((cells) => `<tr>${cells.join('')}</tr>`).join('');
  return `<div class="table inner"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function cellHtml(field: Field, item: Shown, self: string | undefined, page: Page): string {
  const { origin, theme } = page;
  const inner = field.kind === undefined ? undefined : own(page.kinds, field.kind);
  if (inner) return nestedHtml(field, inner, item, page);
  const value = localNumber(fieldOf(item.data, field.name), field, theme);
  const text = field.text === undefined ? '' : textOf(fieldOf(item.data, field.text));
  const linked = own(item.links, item.prefix ? item.prefix + field.name : field.name);
  const href = linkUrl(linked ?? self, origin);
  if (href === undefined) return text ? theme.escape(text) : valueHtml(value, field.type, theme);
  const label = theme.escape(text || textOf(value));
  const rel = linked === undefined ? 'item' : 'related';
  return label.trim() === '' ? label : `<a href="${theme.escape(href)}" rel="${rel}">${label}</a>`;
}

function tableHtml(document: RuntimeDocument, title: string, origin: string, theme: Theme): string {
  const { items, itemActions, kind, sort } = document;
  const { fields, linking, active, passive } = theme.keep(kind ?? guessKind(items, theme), columnsOf);
  const page = { kinds: kind?.kinds, origin, theme };
  const selfName = selfActionOf(document)?.name;
  const controls = itemActions.map((action) => theme.keep(action, rowControl));
  const bulk = bulkActionsOf(document);
  const at = linking ? fields.indexOf(linking) : -1;
  const offersOf = (item: Item, number: number, cells: readonly string[]): string => {
    // A title that links to the row needs no second link beside it.
    const isLinked = cells[at]?.includes('" rel="item">') ?? false;
    let offered = '';
    for (const { name, html } of controls) {
      const url = own(item.actions, name);
      if (url !== undefined && !(isLinked && name === selfName && url === item.self))
        offered += html(url, item, number, origin);
    }
    if (bulk.length === 0) return offered;
    const label = textOf(fieldOf(item.data, linking?.text ?? linking?.name ?? '')) || String(number);
    return offered + tickHtml(bulk, item, label, origin, theme);
  };
  const rowsIn = ({ row }: Columns['active']): { rows: string; hasControls: boolean } => {
    let hasControls = false;
    const rows = joinedInBatches(items, (item, index) => {
      const texts = fields.map((field) => cellHtml(field, item, field === linking ? item.self : undefined, page));
      const offered = offersOf(item, index + 1, texts);
      hasControls ||= offered !== '';
      texts.push(offered);
      return row(texts, item.data);
    });
    return { rows, hasControls };
  };
  // Whether there is a column for controls is known only afterwards, but this is seldom wrong.
  const isLikely = controls.some(({ name }) => name !== selfName);
  const first = rowsIn(isLikely ? active : passive);
  const { hasControls } = first;
  const views = hasControls ? active : passive;
  const { rows } = hasControls === isLikely ? first : rowsIn(views);
  if (sort === undefined) return views.table([title, rows]);
  const columns = fields.map((field) => ({ ...describe(field), ...sortingBy(field, document, origin) }));
  const isSortable = sort.fields.length > 0;
  return theme.render('table', { title, rows, columns, hasControls, isSortable, phrases: theme.phrases });
}

/** A row's downloads that have the relation `preview`, as images. */
function previewsHtml({ actions }: RuntimeDocument, title: string, origin: string, theme: Theme): string {
  const images = actions.flatMap(({ returns, rel, inputs, href }) => {
    const url = returns === 'file' && rel?.includes('preview') && inputs.length === 0 && linkUrl(href, origin);
    return url ? `<img src="${theme.escape(url)}" alt="${theme.escape(title)}">` : [];
  });
  return images.length === 0 ? '' : `<p class="previews">${images.join('')}</p>\n`;
}

export function dataHtml(document: RuntimeDocument, title: string, origin: string, theme: Theme): string {
  if (document.collection && document.items.length === 0) return theme.render('empty', { phrases: theme.phrases });
  if (document.collection) return tableHtml(document, title, origin, theme);
  const [item] = document.items;
  if (item === undefined) return '';
  const fields = (document.kind ?? kindFrom(namesIn([item]))).fields
    .filter(({ show }) => show !== 'never')
    .map((field) => ({
      ...describe(field),
      html: cellHtml(field, item, undefined, { kinds: document.kind?.kinds, origin, theme }),
    }));
  const detail = fields.length === 0 ? '' : theme.render('detail', { fields, data: item.data, phrases: theme.phrases });
  return previewsHtml(document, title, origin, theme) + detail;
}
