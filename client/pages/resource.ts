// What pages and rows have in common: data, and transitions to look at and to perform.
import { defined } from '../../transitions/row.js';
import { dataOf, findAction, notOffered, type OfferedAction, offeredBy, shown } from '../actions/offer.js';
import { callOf, go, type Place, perform, unsent } from '../actions/perform.js';
import { findOptions, leafNamed } from '../actions/search-options.js';
import type { ClientAction, ClientDocument } from '../document.js';
import { ClientError } from '../error.js';
import { plainRelation, underRelation } from '../links/relation.js';
import { withVariables } from '../links/url.js';
import type { CallOptions } from '../options.js';
import { formIn, withForm } from '../readers/parts/linked-forms.js';
import { download } from '../transport/download.js';
import { type Reply, requestForm, withForms } from '../transport/reply.js';
import type { Page, Pluggable, Resource, ResourceExtensions } from '../types.js';
import { extended, type PluggedSession, switchesOf } from './plugin-methods.js';

/** Makes the page of a reply, or throws its failure. It is passed in, because pages are built from resources. */
export type Arrive = (session: PluggedSession, reply: Reply, options: CallOptions) => Page;

const PAGING = ['self', 'first', 'prev', 'next', 'last'];

export function resourceMembers(
  session: PluggedSession,
  place: Place,
  arrive: Arrive,
  inherited?: readonly ClientAction[],
): Omit<Resource, keyof Pluggable | keyof ResourceExtensions | 'withForms'> {
  const { document, url } = place;
  const offered = offeredBy(document, inherited);
  const links = defined({ ...(!document.collection && document.items[0]?.links), ...document.links });
  const where = url?.replace(/\?.*/s, '') ?? 'this resource';
  const namesOf = (actions: readonly { name: string }[]): string[] => actions.map(({ name }) => name);
  const pick = (name: string): ClientAction => {
    const action = findAction(offered, name);
    if (action === undefined) throw notOffered(name, where, namesOf(offered), namesOf(document.itemActions));
    return action;
  };
  /** The same action with its own form, if that has yet to be read. */
  const whole = async (action: ClientAction, options: CallOptions): Promise<ClientAction> => {
    if (action.formLink === undefined) return action;
    const form = formIn(await requestForm(session, action.formLink, options));
    if (form) return withVariables(withForm(action, form, dataOf(document)));
    throw new ClientError('bad-answer', `The link to the form of "${action.name}" at ${where} does not lead to one.`);
  };
  /** A form may be refused as its write would be, and then that is the answer. */
  const performed = async (action: ClientAction, input: unknown, options: CallOptions): Promise<Page> => {
    let form: ClientAction;
    try {
      form = await whole(action, options);
    } catch (error) {
      if (!(error instanceof ClientError && error.code === 'refused')) throw error;
      return arrive(session, { ...unsent(action.href ?? where, error), status: error.problem?.status ?? 500 }, options);
    }
    return arrive(session, await perform(session, place, form, input, options), options);
  };
  let actions: readonly OfferedAction[] | undefined;

  return {
    url,
    data: dataOf(document),
    links,
    // Listing the options of every form of every row costs more than most callers need.
    get actions() {
      actions ??= offered.map((action) => shown(document, action));
      return actions;
    },
    can: (name) => findAction(offered, name) !== undefined,
    action: (name) => shown(document, pick(name)),
    optionsOf: async (name, input, options = {}) =>
      findOptions(session, document, leafNamed(await whole(pick(name), options), input), undefined, options),
    async searchOptions(name, input, text, options = {}) {
      if (typeof text !== 'string')
        throw new TypeError('searchOptions() takes a transition, an input, and the text to search for.');
      return findOptions(session, document, leafNamed(await whole(pick(name), options), input), text, options);
    },
    async do(name, ...[input, options = {}]) {
      return performed(pick(name), input ?? {}, options);
    },
    async download(name, ...[input, options = {}]) {
      const href = findAction(offered, name) ? undefined : underRelation<string | undefined>(links, name);
      if (href !== undefined) return download(session, { method: 'GET', url: href }, options);
      const action = await whole(pick(name), options);
      if (action.type !== 'safe') throw new TypeError(`"${name}" changes something. Use do() for it, not download().`);
      return download(session, callOf(session, place, action, input ?? {}, options), options);
    },
    async follow(relation, options = {}) {
      const href = underRelation<string | undefined>(links, relation);
      if (href !== undefined) {
        const call = { method: 'GET', url: href, ...(PAGING.includes(plainRelation(relation)) && place.paging) };
        return arrive(session, await go(session, call, options), options);
      }
      const reads = offered.filter(({ type }) => type === 'safe');
      const action = findAction(reads, relation);
      if (action === undefined) throw notOffered(relation, where, [...Object.keys(links), ...namesOf(reads)]);
      return performed(action, {}, options);
    },
    embedded: (name) =>
      (underRelation(document.embedded, name) ?? document.embed?.(name) ?? []).map((inner) =>
        createResource(session, inner, arrive),
      ),
  };
}

/** Copies getters as getters, which a spread would call. */
export function joined<First extends object, Second extends object>(first: First, second: Second): First & Second {
  return Object.defineProperties(first, Object.getOwnPropertyDescriptors(second)) as First & Second;
}

export function createResource(session: PluggedSession, document: ClientDocument, arrive: Arrive): Resource {
  const resource = joined(resourceMembers(session, { document, url: document.links.self }, arrive), {
    ...switchesOf(session, (other) => createResource(other, document, arrive)),
    withForms: async (options: CallOptions = {}) =>
      createResource(session, await withForms(session, document, options), arrive),
  }) as Resource;
  return extended(resource, session, (extend) => [extend.resource?.(resource)]);
}
