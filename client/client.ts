import { go } from './actions/perform.js';
import { checkOptions, SHARED_OPTIONS } from './options.js';
import { arrive } from './pages/page.js';
import { extended, type PluggedSession, switchesOf } from './pages/plugin-methods.js';
import { download } from './transport/download.js';
import { createSession, enterAt } from './transport/session.js';
import type { Client, ClientExtensions, ClientOptions, Table } from './types.js';

const OPTIONS = [
  ...SHARED_OPTIONS,
  'format',
  'relationForms',
  'trustedOrigins',
  'maxBytes',
  'plugins',
  'cache',
  'cookies',
  'logger',
  'fetch',
] as const satisfies readonly (keyof ClientOptions)[];

function clientOf(session: PluggedSession): Client {
  const members: Omit<Client, keyof ClientExtensions> = {
    ...switchesOf(session, clientOf),
    async enter(address, options = {}) {
      const [entered, url] = enterAt(session, String(address));
      return arrive(entered, await go(entered, { method: 'GET', url }, options), options);
    },
    async download(address, options = {}) {
      const [entered, url] = enterAt(session, String(address));
      return download(entered, { method: 'GET', url }, options);
    },
    async enterDescription(source, options = {}) {
      const { enterDescription } = await import('./descriptions/index.js');
      return arrive(...(await enterDescription(session, source, options)), options);
    },
  };
  const client = members as Client;
  return extended(client, session, (extend) => [extend.client?.(client)]);
}

/**
 * Makes a client. Give it the type of the service's transitions to have names and inputs typed.
 * @example
 * const home = await createClient<typeof transitions>().enter('https://example.com/api');
 * const notes = await home.do('listNotes', { q: 'milk' });
 * await notes.items[0]?.do('pinNote');
 */
export function createClient<T extends Table = Table>(options: ClientOptions = {}): Client<T> {
  checkOptions('createClient()', options, OPTIONS);
  // The one seam between the inferred types and what the server turns out to offer.
  return clientOf(createSession(options, options.plugins ?? [])) as unknown as Client<T>;
}
