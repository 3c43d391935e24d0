// WeSTL. The model reads it; here its URLs are made absolute.
import type { Action, Item } from '../../transitions/document.js';
import { defined } from '../../transitions/row.js';
import { readWstl } from '../../transitions/wstl/read.js';
import { entriesWhere } from '../../transitions/wstl/read-transition.js';
import type { ClientDocument } from '../document.js';
import { absolute, absoluteTemplate, withAbsoluteBulk, withAbsoluteSearches } from '../links/url.js';

export function readWstlAt(body: unknown, url: string): ClientDocument {
  const document = readWstl(body);
  const resolveAll = (urls: unknown): Record<string, string> | undefined =>
    entriesWhere(urls, (href) => absolute(href, url));
  const resolveAction = (action: Action): Action =>
    defined({
      ...withAbsoluteBulk(action, url),
      href: absolute(action.href, url),
      inputs: withAbsoluteSearches(action.inputs, url),
      template: action.template && absoluteTemplate(action.template, url),
    });
  const resolveItem = (item: Item): Item =>
    defined({
      ...item,
      self: absolute(item.self, url),
      actions: resolveAll(item.actions) ?? {},
      links: resolveAll(item.links),
    });
  return {
    ...document,
    ...(document.export !== undefined && { export: absolute(document.export, url) }),
    links: resolveAll(document.links) ?? {},
    actions: document.actions.map(resolveAction),
    itemActions: document.itemActions.map(resolveAction),
    items: document.items.map(resolveItem),
  };
}
