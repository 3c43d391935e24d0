// Adds to a design what a site needs and a sketch leaves out: a home page, a way to each list, and targets.
import type { Design, Transition } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import { pathOf } from '../../transitions/template.js';
import { hasTarget } from '../../transitions/transition.js';
import { slugOf } from './hrefs.js';
import { isFile, isPlainRead, type Place, pathKey, placesOf, withRowVariable } from './places.js';

function missingLists(places: readonly Place[], added: readonly Transition[], design: Design): Transition[] {
  const isListed = ({ table, home }: Place): boolean =>
    places.some((other) => isPlainRead(other) && other.path === home && (other.table === table || home === ''));
  const unlisted = new Map<string, Place | undefined>(
    places.filter((place) => !isListed(place)).map((place) => [place.home, place]),
  );
  if (!places.some((place) => place.path === '' && isPlainRead(place))) unlisted.set('', unlisted.get(''));
  for (const { href = '' } of added) unlisted.delete(pathKey(href));
  return Array.from(unlisted, ([home, place], index): Transition => {
    if (place === undefined) return { name: 'prototype-home', href: '/', prompt: 'Home', target: 'menu' };
    const { href = '', kind } = place.transition;
    const segments = pathOf(href).split('/').slice(0, home.split('/').length);
    const name = kind || decodeURIComponent(home.replace(/.*\//, '')) || 'home';
    return {
      name: `prototype-${slugOf(name)}-${added.length + index + 1}`,
      href: segments.join('/') || '/',
      prompt: labelOf({ name, prompt: own(design.kinds, name)?.prompt }),
      target: home.includes('{}') ? undefined : 'menu',
      kind,
    };
  });
}

/** What has a variable is reached from a row. The first read of a row is its own link. */
function withTargets(place: Place, places: readonly Place[], { kinds }: Design): Transition {
  const { transition, table, variables } = place;
  const kind = own(kinds, table) ? table : transition.kind;
  if (variables.length === 0) return { ...transition, kind };
  const tags = (transition.target ?? '').split(/\s+/).filter((tag) => tag !== '' && tag !== 'menu');
  const isBound = place.isOnRow || isPlainRead(place);
  const reads = places.filter(
    (other) =>
      other.table === table && other.isOnRow && other.path.endsWith('{}') && isPlainRead(other) && !isFile(other),
  );
  const isSelf = place === reads[0] && !reads.some((other) => other.transition.rel?.includes('item'));
  return {
    ...transition,
    kind,
    target: [...tags, ...(isBound && !hasTarget(transition, 'item') ? ['item'] : [])].join(' ') || undefined,
    rel: isSelf ? [...(transition.rel ?? []), 'item'] : transition.rel,
  };
}

/** A list that is added tells whose children a path holds, and so may show that another list is missing. */
function placesWithLists(given: readonly Transition[], added: readonly Transition[], design: Design): Place[] {
  const places = placesOf([
    ...added.filter(({ href }) => href === '/'),
    ...given,
    ...added.filter(({ href }) => href !== '/'),
  ]);
  const missing = missingLists(places, added, design);
  return missing.length === 0 ? places : placesWithLists(given, [...added, ...missing], design);
}

/** The places of the transitions that the prototype serves, and of those that it adds. */
export function completePlaces(served: readonly Transition[], design: Design): Place[] {
  const given = served.map((transition) => withRowVariable(transition, served));
  const places = placesWithLists(given, [], design);
  return places.map((place) => ({ ...place, transition: withTargets(place, places, design) }));
}
