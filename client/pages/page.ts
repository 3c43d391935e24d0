// A reply as a page: a resource with rows, neighbours and a future.

import { rowDocument } from '../actions/offer.js';
import type { Call } from '../document.js';
import { ClientError } from '../error.js';
import type { CallOptions } from '../options.js';
import { overLimit } from '../readers/body/limits.js';
import { type Reply, request, withForms } from '../transport/reply.js';
import { awaitChange, awaitWork } from '../transport/waiting.js';
import type { Page, PageExtensions, Resource } from '../types.js';
import { collectionMembers } from './collection.js';
import { extended, type PluggedSession, switchesOf } from './plugin-methods.js';
import { createResource, joined, resourceMembers } from './resource.js';

export function arrive(session: PluggedSession, reply: Reply, options: CallOptions): Page {
  if (reply.error && (options.throwOnError ?? session.options.throwOnError ?? true)) throw reply.error;
  return createPage(session, reply);
}

async function* pagesFrom(first: Page, options: CallOptions | undefined): AsyncGenerator<Page, void> {
  const seen = new Set([first.url]);
  let page = first;
  yield page;
  for (let next = page.document.links.next; next !== undefined; next = page.document.links.next) {
    if (seen.has(next))
      throw new ClientError('bad-answer', 'The "next" links of this collection go round in a circle.');
    seen.add(next);
    // A failure that ended the loop quietly would pass for the end of the rows.
    page = await page.follow('next', { ...options, throwOnError: true });
    yield page;
  }
}

function withMethod(session: PluggedSession, name: string, method: unknown): PluggedSession {
  const { described } = session;
  if (!described?.define) throw new TypeError('withMethod() is for an API that was entered by a SPORE description.');
  const others = (described.actions ?? []).filter((action) => action.name !== name);
  return { ...session, described: { ...described, actions: [...others, described.define(name, method)] } };
}

function createPage(session: PluggedSession, reply: Reply): Page {
  const { url, status, headers, body, document, etag, error } = reply;
  const again = (): Call => {
    if (reply.again) return reply.again;
    throw new ClientError('not-offered', 'This page has no URL to read it from: its answer named none.');
  };
  const paging = { accept: reply.again?.accept, readPlain: reply.again?.readPlain };
  let items: readonly Resource[] | undefined;

  const resource = joined(
    resourceMembers(session, { document, url, etag, paging }, arrive, session.described?.actions),
    {
      ...switchesOf(session, (other) => createPage(other, reply)),
      withForms: async (options: CallOptions = {}) =>
        createPage(session, { ...reply, document: await withForms(session, document, options) }),
    },
  );
  const own: Omit<Page, keyof Resource | keyof PageExtensions> & Pick<Page, 'url'> = {
    url,
    title: document.title,
    total: document.total,
    progress: document.progress,
    document,
    status,
    headers,
    body,
    error,
    get items() {
      const fault = items === undefined && overLimit('rows', document.items.length);
      if (fault) throw new ClientError('bad-answer', `The rows of ${url.replace(/\?.*/s, '')} are too many. ${fault}`);
      items ??= document.collection
        ? document.items.map((item) => createResource(session, rowDocument(document, item), arrive))
        : [];
      return items;
    },
    ...collectionMembers(session, { document, url, paging }, arrive),
    pages: (options) => pagesFrom(page, options),
    async *allItems(options) {
      if (error) throw error;
      for await (const each of pagesFrom(page, options)) yield* each.items;
    },
    reload: async (options = {}) => arrive(session, await request(session, again(), options), options),
    changed: async (options = {}) => arrive(session, await awaitChange(session, reply, again(), options), options),
    finished: async (options = {}) => arrive(session, await awaitWork(session, reply, options), options),
    withMethod: (name, method) => createPage(withMethod(session, name, method), reply),
  };
  const page = joined(resource, own) as Page;
  return extended(page, session, (extend) => [extend.resource?.(page), extend.page?.(page)]);
}
