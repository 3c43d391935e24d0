// A design-time WeSTL document, as the map of an API that answers with plain JSON.
import { actionsOf, placeholdersOf } from '../../transitions/inputs/fill.js';
import type { Design, Row } from '../../transitions/model.js';
import { defined, fieldOf } from '../../transitions/row.js';
import { compileTemplate, linkTo } from '../../transitions/template.js';
import { completeTransition, hasTarget, mapLeaves } from '../../transitions/transition.js';
import { stepsOf } from '../../transitions/values/order.js';
import { type Values, withQuery } from '../actions/encode.js';
import { POSITION } from '../actions/listing.js';
import { offeredBy } from '../actions/offer.js';
import { type ClientAction, type ClientDocument, type ClientItem, EMPTY_DOCUMENT } from '../document.js';
import { readJson } from '../readers/json.js';
import { baseOf, type Entrance, ORIGIN, type Setting } from './entrance.js';

const SCHEME = /^[a-z][a-z\d+.-]*:/i;

const firstSegment = ({ template = '' }: ClientAction, base: string): string | undefined =>
  template.slice(base.length).split(/[/?{]/)[1];

/** What a page in a hypermedia format would say of its order and its export. */
function listingOf(source: ClientAction, url: string): Pick<ClientDocument, 'sort' | 'export'> {
  return defined({
    sort: source.sort && { fields: source.sort, by: stepsOf(new URL(url).searchParams.getAll('_sort')) },
    export: source.export ? withQuery(url, new Map([['_all', true]]), [...POSITION, '_limit']) : undefined,
  });
}

/** What the rows of an answer may offer: the actions, the name of a row's own link, and each action's URL for a row. */
interface RowOffers {
  readonly itemActions: readonly ClientAction[];
  readonly self: string | undefined;
  urlsOf(row: Row): ReadonlyMap<string, string | undefined>;
}

/** A plain answer with its rows' actions, and those that every page has. */
export function withRows(
  plain: ClientDocument,
  { itemActions, self = '', urlsOf }: RowOffers,
  everywhere: readonly ClientAction[],
): ClientDocument {
  const items = plain.items.map(({ data }): ClientItem => {
    const urls = urlsOf(data);
    const bound = [...urls].filter((entry): entry is [string, string] => entry[1] !== undefined);
    return defined({ data, self: urls.get(self), actions: Object.fromEntries(bound) });
  });
  if (plain.collection) return { ...plain, items, itemActions, actions: everywhere };
  const own = items.flatMap((item) => actionsOf({ itemActions }, item));
  return { ...plain, items, actions: offeredBy({ ...plain, actions: own }, everywhere) };
}

export function enterDesign(design: Design, setting: Setting): Entrance {
  const hrefs = design.transitions.flatMap(({ href }) => href ?? []);
  // Where a design has paths, a whole URL in it leads outside. Where it has none, its URLs are the API's own.
  const hasPaths = hrefs.some((href) => !SCHEME.test(href));
  const base = baseOf(hasPaths ? undefined : hrefs[0]?.match(ORIGIN)?.[0], setting);
  const located = (href: string): string => {
    if (!SCHEME.test(href)) return base + (href.startsWith('/') ? href : `/${href}`);
    return setting.baseUrl === undefined || hasPaths ? href : href.replace(ORIGIN, () => base);
  };

  /** `outer` are the values that led to the page that offers it, which the pages beyond may need for their URLs. */
  const reading = (action: ClientAction, outer: Values): ClientAction => ({
    ...action,
    prepare: (values, usual) => ({
      ...usual(values),
      readPlain: (body, url) => read(action, new Map([...outer, ...values]), body, url),
    }),
  });
  const actions = design.transitions.flatMap(({ href, ...transition }): ClientAction[] => {
    if (href === undefined) return [];
    const action = completeTransition(transition);
    const bulk = action.bulk === true ? `/_bulk/${encodeURIComponent(action.name)}` : action.bulk;
    const own = {
      template: compileTemplate(located(href)).source,
      bulk: bulk ? located(bulk) : undefined,
      once: action.once ?? (action.type === 'unsafe' ? design.once : undefined),
    };
    return [reading(defined({ ...action, ...own }), new Map())];
  });
  // With no row at hand, a placeholder has nothing to resolve from.
  const unbound = actions.map((action) => ({
    ...action,
    inputs: mapLeaves(action.inputs, (input) =>
      placeholdersOf(input).length > 0 ? defined({ ...input, value: undefined }) : input,
    ),
  }));

  /** Without kinds, only the path tells that "/notes/{id}" takes the id of a note and not of a person. */
  const concerns = (source: ClientAction, other: ClientAction): boolean =>
    source.kind && other.kind ? source.kind === other.kind : firstSegment(source, base) === firstSegment(other, base);

  function read(source: ClientAction, values: Values, body: unknown, url: string): ClientDocument {
    const plain = readJson(body, url);
    const itemActions = actions
      .filter((other) => hasTarget(other, 'item') && concerns(source, other))
      .map((other) => reading(other, values));
    const templates = itemActions.map(({ name, template = '' }) => [name, compileTemplate(template)] as const);
    const self = itemActions.find(({ rel }) => rel?.includes('item'))?.name;
    const urlsOf = (row: Row): Map<string, string | undefined> =>
      new Map(
        templates.map(([name, template]) => [name, linkTo(template, (key) => fieldOf(row, key) ?? values.get(key))]),
      );
    const page = withRows(plain, { itemActions, self, urlsOf }, unbound);
    return plain.collection ? { ...page, ...listingOf(source, url) } : page;
  }

  return {
    base,
    document: defined({ ...EMPTY_DOCUMENT, title: design.title, content: design.content, actions: unbound }),
  };
}
