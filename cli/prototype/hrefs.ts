// Gives every transition a path. WeSTL leaves them to the runtime, and other people's designs hold whole URLs.
import { LINK_RELATIONS } from '../../transitions/document.js';
import type { Design, Transition } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { encodeValue, pathOf } from '../../transitions/template.js';
import { hasTarget, isOutside, methodOf, verbOf } from '../../transitions/transition.js';
import { pathKey, rowPath } from './places.js';

const SCHEME = /^[a-z][a-z\d+.-]*:/i;

export function slugOf(name: string): string {
  return encodeValue(name.replace(/^[_.]+/, '')) || 'items';
}

/** The origin of the design's own service, if it names one. Only a safe transition can lead anywhere else. */
function ownOrigin(transitions: readonly Transition[]): string | undefined {
  const hasPaths = transitions.some(({ href }) => href !== undefined && !isOutside(href));
  const own = transitions.filter((transition) => !hasPaths || verbOf(transition) !== 'read');
  const origins = own.flatMap(({ href }) => href?.match(/^https?:\/\/[^/?#{]+/i) ?? []);
  const isWhole =
    transitions.every(({ href }) => href !== undefined) || own.some((one) => one.href && verbOf(one) !== 'read');
  return isWhole ? origins[0] : undefined;
}

function asPath(href: string, origin: string | undefined): string {
  const rest =
    origin && href.startsWith(origin) && /^(?:[/?#{]|$)/.test(href.slice(origin.length))
      ? href.slice(origin.length)
      : href;
  return SCHEME.test(rest) || rest.startsWith('/') ? rest : `/${rest}`;
}

function isHome(transition: Transition, { transitions }: Design): boolean {
  if (transition.kind || transition.inputs?.length || verbOf(transition) !== 'read' || hasTarget(transition, 'item'))
    return false;
  const isNamedSo = ({ name }: Transition): boolean => /home|^(?:index|root|start|entry)/i.test(name);
  return (
    isNamedSo(transition) ||
    (transition === transitions[0] && !transitions.some(isNamedSo) && transitions.some(({ kind }) => kind))
  );
}

/** The paths that a transition could take, the best first. */
function candidates(transition: Transition, design: Design): string[] {
  const { name, kind } = transition;
  const verb = verbOf(transition);
  const kin = design.transitions.filter((other) => (other.kind || '') === (kind || ''));
  const isOnRow = hasTarget(transition, 'item') || (verb !== 'read' && verb !== 'append');
  const isFile = transition.returns === 'file';
  if (!isFile && isHome(transition, design)) return ['/'];
  // Among transitions with kinds, a lone read without one is a page of its own.
  if (
    !kind &&
    kin.length < design.transitions.length &&
    kin.every((other) => verbOf(other) === 'read' && !hasTarget(other, 'item'))
  )
    return [`/${slugOf(name)}`];
  const paths = kin.flatMap(({ href }) =>
    href === undefined || isOutside(href) ? [] : pathOf(href).replace(/\/(?:\{.*)?$/, ''),
  );
  const list = paths.find((path) => path !== '') ?? `/${slugOf(kind ?? '')}`;
  const field = own(design.kinds, kind ?? '')?.id ?? '';
  const id = /^\w+$/.test(field) ? field : 'id';
  const path = isOnRow ? rowPath(list, design.transitions, id) : list;
  const named = `${isOnRow ? `${list}/{${id}}` : list}/${slugOf(name)}`;
  if (verb === 'read') return [isFile ? named : path];
  return isOnRow && verb === 'append' ? [named] : [path, named];
}

/** A server's answer may stand in for a design. The links that a service adds by itself are no transitions. */
function withoutPageLinks(transitions: readonly Transition[]): readonly Transition[] {
  const links = transitions.filter(({ name, rel }) =>
    LINK_RELATIONS.some((each) => each === name && rel?.join() === name),
  );
  return links.some(({ name }) => name === 'self') ? transitions.filter((each) => !links.includes(each)) : transitions;
}

export function withHrefs(given: Design): Design {
  const origin = ownOrigin(given.transitions);
  const design = {
    ...given,
    transitions: withoutPageLinks(given.transitions).map((each) =>
      each.href === undefined ? each : { ...each, href: asPath(each.href, origin) },
    ),
  };
  const routeOf = (transition: Transition, href = ''): string => `${methodOf(transition)} ${pathKey(href)}`;
  const placed = design.transitions.filter(({ href }) => href && !isOutside(href));
  const taken = new Set(placed.map((each) => routeOf(each, each.href)));
  const transitions = design.transitions.map((transition) => {
    if (transition.href !== undefined) return transition;
    const paths = candidates(transition, design);
    const href = paths.find((path) => !taken.has(routeOf(transition, path))) ?? paths.at(-1);
    taken.add(routeOf(transition, href));
    return { ...transition, href };
  });
  return { ...design, transitions };
}
