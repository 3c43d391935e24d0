// Fits an imported design to a prototype, which has one route for each request and one table for each collection.
import { segmentsOf } from '../../server/setup/table/path-tree.js';
import type { Design, Field, Input, Kind, Transition } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { compileTemplate } from '../../transitions/template.js';
import { methodOf } from '../../transitions/transition.js';
import type { Read } from '../input/design.js';
import { isRead, type Place, pathKey, placesOf, routeKey } from './places.js';

type Say = (transition: Transition, message: string) => void;

function routable(transitions: readonly Transition[], say: Say): Transition[] {
  const taken = new Set<string>();
  const paths = new Set(transitions.map(({ href = '' }) => pathKey(href)));
  const whyNot = (transition: Transition, route: string): string | undefined => {
    const { href = '', action } = transition;
    if (segmentsOf(compileTemplate(href)) === undefined) return 'a service takes one plain variable in a segment';
    if (taken.has(route)) return 'an earlier one has the same method and path';
    const isOnList = !pathKey(href).endsWith('{}') && paths.has(`${pathKey(href)}/{}`);
    return isOnList && (action === 'replace' || action === 'diff')
      ? 'its path does not say which row it edits'
      : undefined;
  };
  return transitions.filter((transition) => {
    const route = `${methodOf(transition)} ${routeKey(transition)}`;
    const why = whyNot(transition, route);
    if (why) say(transition, `This operation is not served: ${why}.`);
    taken.add(route);
    return !why;
  });
}

/** A row's own page tells the most of its kind, then its list, and then what a write answers with. */
function rank(place: Place): number {
  const isOwn = place.path === place.home || place.path === `${place.home}/{}`;
  return isOwn ? (isRead(place) ? Number(!place.isOnRow) : 2) : 3;
}

/** A prototype stores what its forms are given and works nothing out, so a field promises no more than they do. */
function loosened(kind: Kind, writes: readonly Transition[]): Kind {
  const inputs = writes.flatMap((write) => write.inputs ?? []);
  const fields = kind.fields.map(({ required: _, ...field }): Field => {
    const isAlike = ({ name, type = 'text', multiple, inputs: inner }: Input): boolean =>
      name !== field.name || (multiple === field.multiple && (inner ? field.kind !== undefined : type === field.type));
    const { name, prompt, description } = field;
    return inputs.every(isAlike) ? field : defined({ name, prompt, description });
  });
  // Every row gets an id, and is found by it.
  const isKeyed = fields.some(({ name }) => name === 'id') || writes.every(({ action }) => action !== 'append');
  return { ...kind, fields: isKeyed ? fields : [{ name: 'id' }, ...fields] };
}

export function asPrototype({ design, imported: { api, notes } }: Required<Read>): Design {
  const nodes = new Map(api.operations.map(({ name, at }) => [name, at]));
  const say: Say = ({ name }, message) => {
    const at = nodes.get(name);
    if (at) notes.design(at, message);
  };
  if (api.server && /^(?:\w+:\/\/[^/]*)?\/[^/]/.test(api.server.url))
    notes.design(api.server.at, "The server's own path is left out: the prototype is served at /.");
  // What a write answers with says nothing of where its rows are.
  const served = routable(design.transitions, say).map((transition) =>
    transition.action === 'read' ? transition : defined({ ...transition, returns: undefined }),
  );
  const places = placesOf(served);
  const kinds = new Map<string, string | undefined>();
  for (const place of places.toSorted((a, b) => rank(a) - rank(b)))
    if (rank(place) < 3) kinds.set(place.home, kinds.get(place.home) ?? place.transition.kind);
  const transitions = places.map(({ transition, home }) => {
    const kind = kinds.get(home);
    if (transition.kind !== undefined && transition.kind !== kind)
      say(transition, 'The prototype answers this with the rows of its path, in place of its own schema.');
    return defined({ ...transition, kind, authentication: undefined });
  });
  const writes = transitions.filter(({ action }) => action !== 'read');
  const stored = Object.entries(design.kinds ?? {}).map(([name, kind]): [string, Kind] => [
    name,
    loosened(
      kind,
      writes.filter((write) => write.kind === name),
    ),
  ]);
  return defined({ ...design, transitions, kinds: design.kinds && Object.fromEntries(stored) });
}
