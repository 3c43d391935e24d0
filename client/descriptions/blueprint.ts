// API Blueprint: relations give the names, and the types of attributes tell which rows are which resources.
import type { Row } from '../../transitions/model.js';
import { defined, isRow, own } from '../../transitions/row.js';
import { pathOf } from '../../transitions/template.js';
import { asRows } from '../../transitions/wstl/read-transition.js';
import { dataOf, offeredBy, rowDocument } from '../actions/offer.js';
import { type ClientAction, type ClientDocument, EMPTY_DOCUMENT, type ReadPlain } from '../document.js';
import { readJson } from '../readers/json.js';
import { asCollection } from '../readers/parts/entity.js';
import { blueprintAction, titleName } from './blueprint/action.js';
import { parseBlueprint } from './blueprint/drafter.js';
import { type Element, entryTypeOf, lineageOf, membersOf } from './blueprint/elements.js';
import { type Blueprint, type BlueprintAction, type BlueprintResource, readBlueprint } from './blueprint/model.js';
import { fillKnown, type Known, matchUrl, variablesFor } from './blueprint/variables.js';
import { baseOf, type Entrance, type Setting } from './entrance.js';

interface Api extends Blueprint {
  readonly base: string;
  /** What every page offers. */
  readonly root: ClientAction[];
}

type Owned = readonly [BlueprintResource, BlueprintAction];

const NONE: Known = new Map();

/** Each under its relation. Where that is shared or missing, its title serves, and after that a number. */
function offer(api: Api, actions: readonly Owned[], known: Known, row: Row): ClientAction[] {
  const taken = new Set<string>();
  return actions.map(([resource, action]) => {
    const isUnique = actions.every(([, other]) => other === action || other.relation !== action.relation);
    const wanted = (isUnique && action.relation) || titleName(action);
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
    taken.add(name);
    return blueprintAction(
      name,
      action,
      api.base + fillKnown(action.href, known),
      row,
      readerOf(api, [resource, action]),
    );
  });
}

function resourceOf({ resources, types }: Api, type: Element | undefined): BlueprintResource | undefined {
  return lineageOf(type, types).flatMap(({ element }) => resources.filter(({ name }) => name === element))[0];
}

function actionsAt(api: Api, resource: BlueprintResource | undefined, known: Known, row: Row): ClientAction[] {
  return offer(api, resource?.actions.map((action) => [resource, action]) ?? [], known, row);
}

/** One object, with the transitions of its resource and the resources among its attributes. */
function readObject(
  api: Api,
  row: Row,
  type: Element | undefined,
  resource: BlueprintResource | undefined,
  known: Known,
): ClientDocument {
  const embedded = membersOf(type, api.types).flatMap(({ name, value }): [string, ClientDocument[]][] => {
    const inner = entryTypeOf(value, api.types) ?? value;
    return resourceOf(api, inner) ? [[name, readRows(api, [own(row, name)].flat(), inner, known)]] : [];
  });
  const path = resource && pathOf(fillKnown(resource.href, known));
  const self = path === undefined || path.includes('{') ? undefined : api.base + path;
  return {
    ...EMPTY_DOCUMENT,
    links: defined({ self }),
    actions: actionsAt(api, resource, known, row),
    items: [defined({ data: row, self, actions: {} })],
    embedded: Object.fromEntries(embedded),
  };
}

function readRows(api: Api, rows: unknown, type: Element | undefined, outer: Known): ClientDocument[] {
  const resource = resourceOf(api, type);
  return (asRows(rows) ?? []).map((row) =>
    readObject(api, row, type, resource, resource ? variablesFor(resource.href, row, outer) : outer),
  );
}

function readAnswer(api: Api, [resource, action]: Owned, body: unknown, url: string): ClientDocument {
  const type = action.response ?? resource.type;
  const asked = matchUrl(action.href, url) ?? NONE;
  const withRoot = (document: ClientDocument): ClientDocument => ({
    ...document,
    actions: offeredBy(document, api.root),
  });
  if (isRow(body)) {
    // What a write answers with is the resource that its type names, or else the one that its Location does.
    const isAt = ({ href }: BlueprintResource): boolean => href !== '/' && matchUrl(href, url) !== undefined;
    const shown =
      resourceOf(api, action.response) ??
      (matchUrl(action.href, url) ? resource : (api.resources.find(isAt) ?? resource));
    const known = matchUrl(shown.href, url) ?? (shown === resource ? asked : variablesFor(shown.href, body, asked));
    return withRoot(readObject(api, body, action.response ?? shown.type, shown, known));
  }
  const page = withRoot({
    ...readJson(body, url),
    actions: action.method === 'DELETE' ? [] : actionsAt(api, resource, asked, {}),
  });
  if (!Array.isArray(body) || !body.every(isRow)) return page;
  const rows = readRows(api, body, entryTypeOf(type, api.types), asked);
  return { ...asCollection(page, rows), embedded: { [action.relation ?? titleName(action)]: rows } };
}

/** A hypermedia answer keeps its own controls, and gains the Blueprint's under the names that are free. */
function joinControls(own: ClientDocument, described: ClientDocument | undefined): ClientDocument {
  if (described === undefined) return own;
  const links = { ...described.links, ...own.links };
  return {
    ...own,
    links,
    actions: offeredBy(own, described.actions),
    embedded: { ...described.embedded, ...own.embedded },
  };
}

function readBeside(api: Api, owned: Owned, document: ClientDocument, url: string): ClientDocument {
  const data = document.collection ? document.items.map((item) => item.data) : dataOf(document);
  const described = readAnswer(api, owned, data, url);
  const page = joinControls(document, described);
  if (!document.collection) return page;
  const rows = document.items.map((item, index) =>
    joinControls(rowDocument(document, item), described.items[index]?.document),
  );
  return asCollection(page, rows);
}

function readerOf(api: Api, owned: Owned): ReadPlain {
  return Object.assign((body: unknown, url: string) => readAnswer(api, owned, body, url), {
    beside: (document: ClientDocument, url: string) => readBeside(api, owned, document, url),
  });
}

export async function enterBlueprint(text: string, setting: Setting): Promise<Entrance> {
  const blueprint = readBlueprint(await parseBlueprint(text, setting.signal), text);
  const all = blueprint.resources.flatMap((resource) => resource.actions.map((action): Owned => [resource, action]));
  if (all.length === 0)
    throw new TypeError('This is not a SPORE, WeSTL or API Blueprint description: it describes no request.');
  const api: Api = { ...blueprint, base: baseOf(blueprint.host, setting), root: [] };
  const needsNothing = ({ type, inputs }: ClientAction): boolean =>
    type === 'safe' &&
    inputs.every(({ name, required }) => !required || own(setting.defaultParams, name) !== undefined);
  const everything = offer(api, all, NONE, {});
  const entrances = all.filter((_, index) => everything[index] && needsNothing(everything[index]));
  api.root.push(...(setting.offerAll ? everything : offer(api, entrances, NONE, {})));
  return { base: api.base, document: defined({ ...EMPTY_DOCUMENT, title: api.title, actions: api.root }) };
}
