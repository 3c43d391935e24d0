// What most formats share: every resource, embedded or not, carries its own links and whole forms.

import type { Row } from '../../../transitions/model.js';
import { defined } from '../../../transitions/row.js';
import { readSort, readWstl } from '../../../transitions/wstl/read.js';
import { asNumber, asText } from '../../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientDocument, ClientItem } from '../../document.js';
import { absolute } from '../../links/url.js';
import type { Sorted } from './links.js';

function itemOf(row: ClientDocument): ClientItem {
  const entries = (pick: (action: ClientAction) => string | undefined): Record<string, string> =>
    Object.fromEntries(
      row.actions.flatMap((action) => (pick(action) === undefined ? [] : [[action.name, pick(action) ?? '']])),
    );
  const versions = entries(({ version }) => version);
  return defined({
    data: row.items[0]?.data ?? row.properties ?? {},
    self: row.links.self,
    actions: entries(({ href }) => href),
    links: row.items[0]?.links,
    versions: Object.keys(versions).length > 0 ? versions : undefined,
    document: row,
  });
}

/** A resource as the collection of these rows. What they offer is listed once, as WeSTL does. */
export function asCollection(page: ClientDocument, rows: readonly ClientDocument[]): ClientDocument {
  const listed = new Map<string, ClientAction>();
  for (const { href: _, version: __, formLink: ___, ...action } of rows.flatMap(({ actions }) => actions)) {
    if (!listed.has(action.name))
      listed.set(action.name, {
        ...action,
        inputs: action.inputs.map((input) => defined({ ...input, value: undefined, rows: undefined })),
      });
  }
  const properties = page.collection ? page.properties : page.items[0]?.data;
  return defined({ ...page, collection: true, properties, itemActions: [...listed.values()], items: rows.map(itemOf) });
}

/** A form takes the place of the link that only opens it. Names that still repeat get a number. */
function mergeActions(links: readonly ClientAction[], forms: readonly ClientAction[]): ClientAction[] {
  const isOpened = (link: ClientAction, form: ClientAction): boolean => form.name === link.name && form.type === 'safe';
  const all = [
    ...links.flatMap((link) => {
      const form = forms.find((each) => each.name === link.name);
      return form === undefined ? link : isOpened(link, form) ? { ...form, rel: form.rel ?? link.rel } : form;
    }),
    ...forms.filter((form) => !links.some((link) => link.name === form.name)),
    ...links.filter((link) => forms.some((form) => form.name === link.name && !isOpened(link, form))),
  ];
  const counts = new Map<string, number>();
  return all.map((action) => {
    const count = (counts.get(action.name) ?? 0) + 1;
    counts.set(action.name, count);
    return count === 1 ? action : { ...action, name: `${action.name}-${count}` };
  });
}

export interface Entity extends Sorted {
  readonly title: unknown;
  readonly data: Row;
  readonly forms: readonly ClientAction[];
  readonly embedded: Readonly<Record<string, readonly ClientDocument[]>>;
  /** The rows, if it is a collection. */
  readonly rows: readonly ClientDocument[] | undefined;
  /** The rows on all pages, where that is not the field `total`. */
  readonly total?: number;
  /** What stood under `x-westl`. */
  readonly ours: Row;
}

export function documentOf(
  { title, data, links, fields, actions, forms, embedded, rows, total, ours }: Entity,
  base: string,
): ClientDocument {
  const { content, progress, form } = readWstl({
    wstl: { content: ours.content, progress: ours.progress, form: ours.form },
  });
  const hasData = Object.keys(data).length > 0 || fields !== undefined;
  const single: ClientDocument = defined({
    title: asText(title),
    content,
    links,
    actions: mergeActions(actions, forms),
    itemActions: [],
    collection: false,
    items: hasData ? [defined({ data, self: links.self, actions: {}, links: fields })] : [],
    related: {},
    progress,
    form,
    embedded,
  });
  const listing = {
    total: total ?? asNumber(data.total),
    sort: readSort(ours.sort),
    export: absolute(ours.export, base),
  };
  return rows ? defined({ ...asCollection(single, rows), ...listing }) : single;
}
