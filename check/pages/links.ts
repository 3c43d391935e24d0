// The links that a page offers, each with a key that is the same for all links of one transition.
import type { ClientAction, ClientDocument } from '../../client/document.js';
import { tryTemplate, withoutValues } from '../../client/links/url.js';
import { pathOfField } from '../../transitions/inputs/field-names.js';
import type { Kind } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { withValues } from '../http/encode.js';
import { shapeOf, withoutFragment } from '../http/scope.js';
import { isWstl, type Page, rowActionsOf } from './page.js';
import { isNeeded, validInput } from './sample-input.js';
import { withOptions } from './searched-options.js';

export interface Link {
  readonly url: string;
  /** The transition or the relation. The entry point has none. */
  readonly name?: string;
  /** The URL of the page that offers it. */
  readonly from?: string;
  /** Its query holds values that the run made up, which the service is free to refuse. */
  readonly isInvented?: boolean;
  /** Its transition gives a file, which is no page of the service whatever its type. */
  readonly isFile?: boolean;
  /** Why it cannot be followed. */
  readonly obstacle?: string;
}

export interface KeyedLink extends Link {
  readonly key: string;
}

const SAME_TRANSITION = ['self', 'first', 'prev', 'next', 'last'];

export function isDescription({ name }: Pick<Link, 'name'>): boolean {
  return name === 'service-desc' || name === 'service-doc';
}

/** A search is followed as it is offered, if it can be, and with its form filled in. */
async function followed(page: Page, document: ClientDocument, action: ClientAction): Promise<Link[]> {
  const { name, href, template = '', inputs, constraints } = action;
  if (href === undefined) {
    const compiled = tryTemplate(template);
    const bare = compiled && withoutValues(compiled);
    const obstacle = 'the link is a template that needs values';
    return [bare ? { name, url: withoutFragment(bare) } : { name, url: template, obstacle }];
  }
  const url = withoutFragment(href);
  if (inputs.length === 0) return [{ name, url }];
  const values = await validInput(document, await withOptions(page, action), 'westl', 'full');
  const isBare = constraints === undefined && !inputs.some(isNeeded);
  const filled: Link =
    typeof values === 'string'
      ? { name, url, obstacle: values }
      : { name, url: withValues(url, values), isInvented: true };
  return isBare ? [{ name, url }, filled] : [filled];
}

/** The transition that a field links to. Those of nested rows have names such as `lines.0.track`. */
function linkOf(
  { kind }: Pick<ClientDocument, 'kind'>,
  path: string,
  within: Kind | undefined = kind,
): string | undefined {
  for (const field of within?.fields ?? []) {
    if (field.name === path) return field.link;
    const inner = path.startsWith(`${field.name}.`) ? own(kind?.kinds, field.kind ?? '') : undefined;
    if (inner) return linkOf({ kind }, path.slice(field.name.length + 1), inner);
  }
  return undefined;
}

async function linksIn(page: Page, document: ClientDocument, name: string | undefined): Promise<Link[]> {
  const links: Link[] = [];
  const add = (label: string | undefined, url: string | undefined): void => {
    if (url !== undefined) links.push({ name: label, url: withoutFragment(url) });
  };
  const rowActions = document.collection ? rowActionsOf(document).flat() : [];
  for (const action of [...document.actions, ...rowActions])
    for (const link of action.type === 'safe' ? await followed(page, document, action) : [])
      links.push({ ...link, isFile: action.returns === 'file' });
  for (const [relation, url] of Object.entries(document.links))
    add(SAME_TRANSITION.includes(relation) ? name : relation, url);
  for (const item of document.items) {
    if (document.collection) add('item', item.self);
    for (const [field, url] of Object.entries(item.links ?? {}))
      add(linkOf(document, pathOfField(field)) ?? pathOfField(field), url);
  }
  for (const [relation, documents] of Object.entries(document.embedded ?? {}))
    for (const inner of documents) links.push(...(await linksIn(page, inner, relation)));
  return links;
}

export async function linksOf(page: Page): Promise<KeyedLink[]> {
  const { document, exchange, url: from, name } = page;
  if (document === undefined || isDescription({ name })) return [];
  const links = await linksIn(page, document, name);
  // Outside WeSTL one relation, such as `item`, leads to many kinds of resource.
  return links.map((link) => ({ ...link, from, key: `${link.name} ${isWstl(exchange) ? '' : shapeOf(link.url)}` }));
}
