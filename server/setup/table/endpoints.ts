// The table of transitions, compiled: an endpoint for each transition and a route for each path.

import type { Action, ActionInput, RuntimeDocument } from '../../../transitions/document.js';
import { shownFields } from '../../../transitions/inputs/fill.js';
import type { SchemaForm } from '../../../transitions/inputs/schema/form.js';
import type { Transition } from '../../../transitions/model.js';
import { didYouMean } from '../../../transitions/phrases/did-you-mean.js';
import { own } from '../../../transitions/row.js';
import { compileTemplate, type Template } from '../../../transitions/template.js';
import {
  completeTransition,
  hasTarget,
  isOutside,
  isRelatedSuggestion,
  leavesOf,
  methodOf,
} from '../../../transitions/transition.js';
import type { Guards } from '../handler-types.js';
import type { ServiceOptions } from '../options.js';
import { compileKinds, sentWholeBy } from './kinds.js';
import { createLink, type Link, type PlainPath, plainPathOf } from './links.js';
import { createRouter, type Router, segmentsOf } from './path-tree.js';
import { withSiblingInputs } from './shared-paths.js';

export interface Registration {
  readonly guards: Guards;
  readonly handler: (context: object) => unknown;
}

export interface Endpoint extends Registration {
  /** The transition, completed. Its `href` is the template. */
  readonly action: Action;
  /** What a request is checked against: for a read, also the inputs of the search forms that share its path. */
  readonly checked: Action;
  /** The transition's schema, with the action that converts what was sent for it. */
  readonly schema: (SchemaForm & { readonly converting: Action }) | undefined;
  /** The rules on the variables of its path. */
  readonly params: readonly ActionInput[];
  /** How many fields its bounded lists may hold, beyond `limits.fields`. */
  readonly moreFields: number;
  readonly template: Template;
  readonly link: Link;
  readonly plainPath: PlainPath | undefined;
  readonly kind: RuntimeDocument['kind'];
  readonly isItem: boolean;
  readonly isBulk: boolean;
  /** The name of the read that shows the row that it loads. */
  readonly reader: string | undefined;
  /** What its ETags, and those that it is sent, say of the row. */
  readonly versions: readonly NonNullable<Guards['version']>[];
  readonly needsUser: boolean;
  readonly isGuarded: boolean;
  /** The fields of the row that its form shows. */
  readonly shown: readonly string[];
  /** Those of them that it shows as JSON text if they hold an object. */
  readonly sentWhole: readonly string[];
  /** The kind of the row that it loads. */
  readonly loads: RuntimeDocument['kind'];
  /** Whether it is the same on every page and for every caller. A search is not: it shows what was searched for. */
  readonly isFixed: boolean;
  readonly usesRelated: boolean;
  /** The action as last offered, kept because the base URL seldom changes. */
  readonly last: { page?: Action; item?: Action; base?: string };
}

export interface Route {
  /** The endpoint that has the handler, by method. */
  readonly methods: Map<string, Endpoint>;
  readonly endpoints: Endpoint[];
  /** Its one write takes several rows. */
  readonly isBulk?: boolean;
  /** For each variable that holds a list, by its place among the values, the place of its segment. */
  lists?: ReadonlyMap<number, number>;
}

export interface Table {
  readonly router: Router<Route>;
  readonly all: readonly Endpoint[];
  readonly menu: readonly Endpoint[];
  readonly find: (name: string) => Endpoint | undefined;
  /** As `find`, for a name that a handler gave. An unknown one is the programmer's mistake. */
  readonly named: (name: string) => Endpoint;
}

/** The first segment of the paths that take several rows for one write. */
export const BULK = '_bulk';

const OUTSIDE: Registration = { guards: {}, handler: () => undefined };

/** The `version` functions of all transitions with the same `load`, so that a page's ETag works for each write. */
function versionsByLoad(
  all: ReadonlyMap<string, Registration>,
): Map<Guards['load'], Set<Endpoint['versions'][number]>> {
  const versions = new Map<Guards['load'], Set<Endpoint['versions'][number]>>();
  for (const { guards } of all.values())
    if (guards.version) versions.set(guards.load, (versions.get(guards.load) ?? new Set()).add(guards.version));
  return versions;
}

function placesOf(template: Template, lists: readonly string[]): Map<number, number> {
  const places = (segmentsOf(template) ?? []).flatMap((segment, at) => (typeof segment === 'string' ? [] : at));
  return new Map([...places.entries()].filter(([index]) => lists.includes(template.pathVariables[index] ?? '')));
}

/** A page sends at most this many for one value: a searched select has its text, twice, and a checkbox its blank. */
const FIELDS_PER_VALUE = 3;

/** The fields that lists with `maxItems` may take up, a spare line included. */
function listedFields(inputs: readonly ActionInput[], isListed = false): number {
  const sizes = inputs.map(({ inputs: inner, maxItems }) => {
    if (inner) return (1 + (maxItems ?? 0)) * listedFields(inner, isListed || maxItems !== undefined);
    return (maxItems ?? 0) + (isListed || maxItems !== undefined ? FIELDS_PER_VALUE : 0);
  });
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** Takes a service that `verifyService` has passed. */
export function buildTable(
  options: ServiceOptions,
  registrations: ReadonlyMap<string, Registration>,
  schemas: ReadonlyMap<string, SchemaForm>,
  suffixes: readonly string[],
): Table {
  const router = createRouter<Route>();
  const endpoints = new Map<string, Endpoint>();
  const kinds = compileKinds(options.kinds);
  const versions = versionsByLoad(registrations);
  const readsAt = new Map<Route, Action[]>();

  const entries = options.transitions.map((transition: Transition) => {
    const { bulk, ...declared } = transition;
    const action = completeTransition(declared);
    const template = compileTemplate(action.href ?? '');
    const route = isOutside(template.source)
      ? undefined
      : router.add(segmentsOf(template) ?? [], () => ({ methods: new Map(), endpoints: [] }));
    if (route && action.type === 'safe') readsAt.set(route, [...(readsAt.get(route) ?? []), action]);
    return { action, template, route, isBulk: Boolean(bulk) };
  });

  const door = entries.find(({ action }) => action.name === options.signIn)?.route;
  const isDoor = (route: Route | undefined): boolean => route !== undefined && route === door;
  const readers = entries
    .filter(
      ({ action }) =>
        action.type === 'safe' &&
        action.kind !== undefined &&
        hasTarget(action, 'item') &&
        action.returns !== 'collection' &&
        !action.paging,
    )
    .map((entry) => ({ ...entry, load: registrations.get(entry.action.name)?.guards.load }));
  const places = new Map<unknown, number>();
  for (const [at, { route, load }] of readers.entries())
    for (const key of [route, load]) if (!places.has(key)) places.set(key, at);
  /** The place of the first with this route or this `load`. */
  const firstReader = (key: unknown): number => places.get(key) ?? readers.length;

  for (const { action, template, route, isBulk } of entries) {
    const siblings = (route && action.type === 'safe' && readsAt.get(route)) || [];
    const owner = siblings.find(({ name }) => registrations.has(name)) ?? action;
    const { guards, handler } = registrations.get(owner.name) ?? OUTSIDE;
    // Without `identify` it is the host app that signs callers in.
    const needsUser = Boolean(options.identify && (owner.authentication ?? (options.authentication && !isDoor(route))));
    const isGuarded = needsUser || Boolean(guards.allow || guards.when || guards.omit);
    const shown = shownFields(action);
    const varies = action.type === 'safe' ? action.inputs.length > 0 : guards.version !== undefined;
    const kind = own(kinds, action.kind ?? owner.kind ?? '');
    // A list, and a write that appends, name the kind of their own rows and load those rows' parent.
    const isOwnRow =
      action.action === 'append' ? hasTarget(action, 'item') : !action.paging && action.returns !== 'collection';
    const at = Math.min(firstReader(guards.load), isOwnRow ? firstReader(route) : readers.length);
    const reader = guards.load && readers[at]?.action;
    const loads = (isOwnRow ? kind : undefined) ?? own(kinds, reader?.kind ?? '');
    const form = schemas.get(action.name);
    const params = action.params ?? owner.params ?? [];
    const lists = params.flatMap(({ name, multiple }) => (multiple ? name : []));
    if (route && lists.length > 0) route.lists = placesOf(template, lists);
    const checked = withSiblingInputs(action, siblings);
    const endpoint: Endpoint = {
      guards,
      handler,
      action,
      checked,
      schema: form && {
        ...form,
        converting: withSiblingInputs(completeTransition({ ...action, inputs: form.converted }), siblings),
      },
      params,
      moreFields: listedFields(checked.inputs),
      template,
      link: createLink(template, suffixes, lists),
      plainPath: lists.length > 0 ? undefined : plainPathOf(template),
      kind,
      loads,
      sentWhole: sentWholeBy(action, shown, loads ?? kind),
      isItem: hasTarget(action, 'item'),
      isBulk,
      reader: reader?.name,
      versions: guards.load ? [...(versions.get(guards.load) ?? [])] : guards.version ? [guards.version] : [],
      needsUser,
      isGuarded,
      shown,
      isFixed: !isGuarded && !varies && shown.length === 0 && !template.source.includes('{'),
      usesRelated: leavesOf(action.inputs).some(([, { suggest }]) => isRelatedSuggestion(suggest)),
      last: {},
    };
    endpoints.set(action.name, endpoint);
    route?.endpoints.push(endpoint);
    if (isBulk)
      router.add([BULK, action.name], () => ({ methods: new Map([['POST', endpoint]]), endpoints: [], isBulk }));
    if (owner === action) route?.methods.set(methodOf(action), endpoint);
  }

  return {
    router,
    all: [...endpoints.values()],
    menu: [...endpoints.values()].filter(({ action }) => hasTarget(action, 'menu')),
    find: (name) => endpoints.get(name),
    named(name) {
      const endpoint = endpoints.get(name);
      if (endpoint === undefined)
        throw new TypeError(`There is no transition "${name}". ${didYouMean(String(name), endpoints.keys())}`);
      return endpoint;
    },
  };
}
