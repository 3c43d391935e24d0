// What a list has besides its rows: headings that sort, the filters in force, and checkboxes with their form.

import type { Action, Item, RuntimeDocument } from '../../transitions/document.js';
import { KEY } from '../../transitions/inputs/field-names.js';
import type { Field } from '../../transitions/model.js';
import { labelOf, say } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import { spellOrder } from '../../transitions/values/order.js';
import { attributesHtml } from './forms/field.js';
import { KEY_MARK } from './forms/hidden.js';
import type { Theme } from './theme.js';
import { formUrl, linkUrl, type Pair, splitUrl, withQuery } from './url.js';

const BULK_FORM = 'westl-bulk';

/** The order that the page's URL asks for, if it does. */
export function askedOrder({ sort, links }: RuntimeDocument): string | undefined {
  const isAsked =
    sort?.by.length &&
    new URLSearchParams(splitUrl(links.self ?? '').query).getAll('_sort').some((text) => /[^\s,]/.test(text));
  return isAsked && sort.fields.length > 0 ? spellOrder(sort.by) : undefined;
}

function without(url: string, names: readonly string[]): string {
  const { path, query } = splitUrl(url);
  const kept = query.split('&').filter((pair) => pair !== '' && !names.includes(pair.split('=')[0] ?? ''));
  return kept.length === 0 ? path : `${path}?${kept.join('&')}`;
}

/** A heading's link sorts by it from the first page, or turns its order round. A name sorts for the key that it shows. */
export function sortingBy(
  { name, text }: Field,
  { sort, links }: RuntimeDocument,
  origin: string,
): { href?: string; sort?: string } {
  const field = [text, name].find((each) => each !== undefined && sort?.fields.includes(each));
  const self = linkUrl(links.self, origin);
  const [first] = sort?.by ?? [];
  const now = first?.field === (field ?? name) ? first : undefined;
  const marked = { sort: now && (now.descending ? 'descending' : 'ascending') };
  if (field === undefined || self === undefined) return marked;
  const turned = spellOrder([{ field, descending: now?.descending === false }]);
  return { ...marked, href: withQuery(without(self, ['_offset', '_cursor']), [['_sort', turned]]) };
}

export function filtersHtml({ filters }: RuntimeDocument, origin: string, theme: Theme): string {
  if (filters === undefined) return '';
  const { phrases } = theme;
  const entries = filters.map(({ label, text, href }) => {
    const whole = label === '' ? text : say(phrases['line.error'], { line: label, detail: text });
    return {
      text: whole,
      isAll: label === '',
      href: linkUrl(href, origin),
      removeLabel: say(phrases['page.remove-named'], { label: whole }),
    };
  });
  return theme.render('filters', { filters: entries, phrases });
}

export function bulkActionsOf({ itemActions }: RuntimeDocument): Action[] {
  return itemActions.filter(({ bulk }) => typeof bulk === 'string');
}

/** One checkbox for all of a row's bulk actions. It holds the row's URL for each, with the version that is on the page. */
export function tickHtml(actions: readonly Action[], item: Item, label: string, origin: string, theme: Theme): string {
  const urls = actions.flatMap(({ name }) => {
    const [url, version] = [formUrl(own(item.actions, name), origin), own(item.versions, name)];
    const pairs: Pair[] = [
      ...(version === undefined ? [] : [['_version', version] as const]),
      ...(actions.length > 1 ? [['_for', name] as const] : []),
    ];
    return url === undefined ? [] : withQuery(without(url, ['_return']), pairs);
  });
  const attributes = {
    type: 'checkbox',
    name: '_rows',
    value: urls.join(' '),
    form: BULK_FORM,
    'aria-label': say(theme.phrases['page.tick'], { label }),
  };
  return urls.length === 0 ? '' : `<input${attributesHtml(attributes, theme)}>`;
}

export function bulkHtml(document: RuntimeDocument, origin: string, theme: Theme): string {
  const actions = bulkActionsOf(document);
  if (actions.length === 0) return '';
  const back = linkUrl(document.links.self, origin);
  const buttons = actions.map((action) => ({
    name: action.name,
    label: labelOf(action),
    verb: action.action,
    href: formUrl(String(action.bulk), origin),
  }));
  const hidden = [
    ...(back ? [{ name: '_return', value: back }] : []),
    ...(actions.some(({ once }) => once) ? [{ name: KEY, value: KEY_MARK }] : []),
  ];
  return theme.render('bulk', { id: BULK_FORM, href: buttons[0]?.href, buttons, hidden, phrases: theme.phrases });
}
