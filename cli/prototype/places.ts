// Works out from kinds and paths what each transition is about: which rows, and all of them or one.
import { segmentsOf } from '../../server/setup/table/path-tree.js';
import type { Transition } from '../../transitions/model.js';
import { compileTemplate, pathOf } from '../../transitions/template.js';
import { hasTarget, isEdit, verbOf } from '../../transitions/transition.js';

export interface Place {
  readonly transition: Transition;
  /** Its path with "{}" for each variable, so that paths can be compared. The root is "". */
  readonly path: string;
  /** The path of the collection that it works on. */
  readonly home: string;
  readonly isOnRow: boolean;
  /** The name of its rows: a kind, or else `home`. */
  readonly table: string;
  /** The variables of its path, each with the rows of which it picks one. */
  readonly variables: readonly { readonly name: string; readonly table: string }[];
}

type Located = Pick<Place, 'transition' | 'path'>;

export function pathKey(href: string): string {
  const segments = segmentsOf(compileTemplate(href)) ?? [];
  return segments.map((segment) => `/${typeof segment === 'string' ? encodeURIComponent(segment) : '{}'}`).join('');
}

/** Unlike `pathKey`, it tells /a/{id} from /a/{id}.json and /a/{+rest}, as the router does. */
export function routeKey({ href = '' }: Transition): string {
  return JSON.stringify(segmentsOf(compileTemplate(href)));
}

export const isRead = ({ transition }: Located): boolean => verbOf(transition) === 'read';

export const isFile = ({ transition }: Located): boolean => transition.returns === 'file';

/** A read that needs no input, so that a write can lead to it. */
export function isPlainRead(place: Place): boolean {
  return isRead(place) && !place.transition.inputs?.some(({ required }) => required);
}

const beforeLastVariable = (path: string): string => path.slice(0, path.lastIndexOf('/{}'));

/** Whether a path such as /tasks/{id}/notes holds rows of its own, where /tasks/{id}/close acts on the task. */
function isSubCollection(path: string, all: readonly Located[]): boolean {
  const here = all.filter((other) => other.path === path);
  const above = beforeLastVariable(path);
  const parentKind = all.find((other) => other.transition.kind && [above, `${above}/{}`].includes(other.path))
    ?.transition.kind;
  if (here.some((other) => other.transition.returns === 'resource' || isFile(other))) return false;
  return (
    all.some((other) => other.path.startsWith(`${path}/{}`)) ||
    here.some(
      ({ transition: { kind, returns, paging } }) => paging || returns || (kind && parentKind && kind !== parentKind),
    ) ||
    (here.some(isRead) && here.some(({ transition }) => verbOf(transition) === 'append'))
  );
}

function locate(located: Located, all: readonly Located[]): Pick<Place, 'home' | 'isOnRow'> {
  const { transition, path } = located;
  const here = all.filter((other) => other.path === path);
  if (path.endsWith('/{}') && !here.some((other) => other.transition.returns === 'collection'))
    return { home: beforeLastVariable(path), isOnRow: true };
  if (path.includes('/{}') && !path.endsWith('/{}') && !isSubCollection(path, all))
    return { home: beforeLastVariable(path), isOnRow: true };
  // One row with a path to itself, such as /settings.
  const isSingle = here.some(
    ({ transition: other }) => other.returns === 'resource' || isEdit({ action: verbOf(other) }),
  );
  if (isSingle && verbOf(transition) !== 'append') return { home: path, isOnRow: true };
  // /notes/search and /notes/new work on /notes.
  const above = path.replace(/\/[^/]*$/, '');
  const isForm = here.every((other) => (isRead(other) ? other.transition.inputs?.length : !here.some(isRead)));
  const hasRows = all.some((other) => other.path.startsWith(`${path}/{}`));
  const isBelowList = above !== '' && !above.endsWith('/{}') && all.some((other) => other.path === above);
  return { home: isForm && isBelowList && !hasRows ? above : path, isOnRow: false };
}

/** The path of a list's rows. One that the design has is used again, since a second spelling could shadow it. */
export function rowPath(list: string, others: readonly Transition[], id = 'id'): string {
  const known = others.find(({ href }) => href?.startsWith(`${list}/{`) && pathKey(href) === `${pathKey(list)}/{}`);
  return known?.href ? pathOf(known.href).replace(/\/$/, '') : `${list}/{${id}}`;
}

/** A row's control that has no variable gets one, since nothing else would say which row is meant. */
export function withRowVariable(transition: Transition, others: readonly Transition[]): Transition {
  const { href = '' } = transition;
  if (!hasTarget(transition, 'item') || pathKey(href).includes('{}')) return transition;
  const [, path = '', query = ''] = /^(.*?)\/?(\{?[?#].*)?$/s.exec(href) ?? [];
  return { ...transition, href: rowPath(path, others) + query };
}

/** Takes transitions that all have paths. */
export function placesOf(transitions: readonly Transition[]): Place[] {
  const all = transitions.map((transition) => ({ transition, path: pathKey(transition.href ?? '') }));
  const homes = all.map((located) => ({ ...located, ...locate(located, all) }));
  const tableAt = (home: string): string =>
    homes.find((other) => other.home === home && other.transition.kind)?.transition.kind ?? (home || '/');
  return homes.map((place) => {
    const { transition, path, home } = place;
    const table = transition.kind || tableAt(home);
    const starts = Array.from(path.matchAll(/\/\{\}/g), ({ index }) => path.slice(0, index));
    const variables = compileTemplate(transition.href ?? '').pathVariables.map((name, index) => ({
      name,
      table: starts[index] === home ? table : tableAt(starts[index] ?? ''),
    }));
    return { ...place, table, variables };
  });
}
