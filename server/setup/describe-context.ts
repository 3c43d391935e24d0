// What a running service tells its descriptions, and what it keeps from them.
import type { Behaviour, DescribeContext } from '../../descriptions/context.js';
import { DESCRIPTION_FORMATS } from '../../descriptions/formats.js';
import { addressOf } from '../../descriptions/outline/paths.js';
import type { Design } from '../../transitions/model.js';
import { isRelatedSuggestion, leavesOf } from '../../transitions/transition.js';
import { challengeOf } from './options.js';
import type { Runtime } from './runtime.js';

/**
 * The design without any rows, which may be private. Its lists stay, empty, so that it can be served again. A design
 * has no word for `signIn`, so each transition says for itself whether it is `once`, and open to strangers.
 */
export function publicDesign({ options, table }: Runtime): Design {
  const hasDoor = options.signIn !== undefined && options.identify !== undefined && options.authentication;
  const transitions = options.transitions.map((transition) =>
    hasDoor && !table.named(transition.name).needsUser ? { ...transition, authentication: false } : transition,
  );
  const inputs = options.transitions.flatMap((transition) => leavesOf(transition.inputs));
  const lists = inputs.flatMap(([, { suggest }]) => (isRelatedSuggestion(suggest) ? [[suggest.related, []]] : []));
  return {
    ...options,
    transitions,
    once: undefined,
    data: undefined,
    related: lists.length > 0 ? Object.fromEntries(lists) : undefined,
  };
}

function behaviourOf({ table }: Runtime, name: string): Behaviour {
  const endpoint = table.named(name);
  const route = table.router.find(addressOf(endpoint.template.source).path)?.route;
  const { load, allow, when, version, requireVersion } = endpoint.guards;
  return {
    load: load !== undefined,
    allow: allow !== undefined,
    when: when !== undefined,
    version: endpoint.action.type === 'safe' ? endpoint.versions.length > 0 : version !== undefined,
    requireVersion,
    handler: route?.methods.get('GET') === endpoint,
  };
}

/** The lists that no form holds whole. How long a plain function's list is, only a request can tell. */
function searchedLists({ options, limits }: Runtime): Set<string> {
  const searched = Object.entries(options.related ?? {}).filter(([, source]) =>
    Array.isArray(source) ? source.length > limits.options : typeof source === 'object' && 'search' in source,
  );
  return new Set(searched.map(([name]) => name));
}

export function describeContext(runtime: Runtime, base: string): DescribeContext {
  const { options, known: formats, limits, phrases, views } = runtime;
  const arrays = Object.entries(options.related ?? {}).flatMap(([name, list]) =>
    Array.isArray(list) ? [[name, list]] : [],
  );
  return {
    base,
    isServed: true,
    descriptions: DESCRIPTION_FORMATS,
    formats: formats.map((format) => ({
      name: format.name,
      mediaTypes: format.mediaTypes,
      read: format.read,
      renderProblem: format.renderProblem,
      isCustom: options.representors?.includes(format),
    })),
    behaviours: new Map(options.transitions.map(({ name }) => [name, behaviourOf(runtime, name)])),
    challenge: options.identify ? challengeOf(options) : options.challenge,
    related: Object.fromEntries(arrays),
    searched: searchedLists(runtime),
    limits,
    languages: options.languages,
    phrases,
    views,
  };
}
