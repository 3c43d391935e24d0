// What each page of a prototype offers. A design does not say, so it is everything that concerns the page's rows.
import type { Result } from '../../server/setup/handler-types.js';
import { compileTemplate } from '../../transitions/template.js';
import { hasTarget } from '../../transitions/transition.js';
import { isPlainRead, isRead, type Place, routeKey } from './places.js';
import { loadRow, type Params, type Site } from './site.js';

type Offer = NonNullable<Result['actions']>[number];

/** The read that answers for all those on a path. */
export function readAt({ places }: Pick<Site, 'places'>, path: string): Place | undefined {
  const reads = places.filter((place) => place.path === path && isRead(place));
  return (
    reads.find(({ transition }) => !transition.inputs?.length && !transition.href?.includes('?')) ??
    reads.find(isPlainRead) ??
    reads[0]
  );
}

/** Whether a read needs a handler of its own. */
export function answersItself({ places }: Site, place: Place): boolean {
  const route = routeKey(place.transition);
  const sharing = places.filter(({ path, transition }) => path === place.path && routeKey(transition) === route);
  return readAt({ places: sharing }, place.path) === place;
}

/** A page's parameters under the names that another transition on its path, or above it, has for them. */
export function paramsFor(other: Place, page: Place, params: Params): Params {
  return Object.fromEntries(
    other.variables.map(({ name }, index) => [name, params[page.variables[index]?.name ?? ''] ?? '']),
  );
}

function outsideLinks({ outside }: Site, page: Place, hasRows: boolean): Offer[] {
  return outside
    .filter((link) => {
      if (hasTarget(link, 'menu')) return false;
      const isOfKind = link.kind ? link.kind === page.table : undefined;
      if (hasTarget(link, 'item')) return hasRows && (isOfKind ?? true);
      return (isOfKind ?? page.path === '') && compileTemplate(link.href ?? '').pathVariables.length === 0;
    })
    .map(({ name }) => name);
}

export function offersOn(site: Site, page: Place, params: Params): Offer[] {
  const isPlainPage = !page.transition.inputs?.length;
  const parent = page.home.slice(0, page.home.lastIndexOf('{}') + 2);

  const offers = site.places.flatMap((other): Offer[] => {
    const { name } = other.transition;
    const bound = (): Offer[] => {
      const filled = paramsFor(other, page, params);
      // A row may outlive its parent, and then nothing leads up from it.
      return loadRow(site, other, filled) ? [{ name, params: filled }] : [];
    };
    const isKin = other.table === page.table;
    const isEntry = readAt(site, other.path) === other;
    if (hasTarget(other.transition, 'menu') || (other === page && isPlainPage)) return [];
    // The rows' own controls, and the collections below them.
    if (isKin && other.isOnRow && (other.variables.length > 0 || page.isOnRow)) return [name];
    if (!other.isOnRow && isEntry && other.variables.at(-1)?.table === page.table && other.home !== page.home)
      return [name];
    // A list's forms, or the way from a row back to its list.
    const isBeside = isKin && (other.home === page.home || other.variables.length + page.variables.length === 0);
    if (isBeside && (!page.isOnRow || (isEntry && other.path === page.home))) return bound();
    if (isEntry && other.path === parent && parent.endsWith('{}')) return bound();
    // The home page leads to whatever the menu does not.
    return page.path === '' && isEntry && other.path === other.home && other.variables.length === 0 ? [name] : [];
  });
  return [...offers, ...outsideLinks(site, page, site.tables.has(page.table))];
}
