// Gets a description from wherever it is, with the way to the files that it refers to.
import { checkSize } from '../../transitions/import/source/limits.js';
import type { Load } from '../../transitions/import/source/references.js';
import { decodeText } from '../../transitions/syntax/decode-text.js';
import { isWebUrl } from '../links/url.js';
import type { CallOptions } from '../options.js';
import { refusalOf } from '../transport/reply.js';
import { send } from '../transport/send.js';
import type { Session } from '../transport/session.js';

export interface Origin {
  /** What messages call it. */
  readonly name?: string;
  readonly url?: string;
  readonly load?: Load;
}

const ACCEPT = 'application/json, text/*, */*;q=0.1';
const REDIRECTS = [301, 302, 303, 307, 308];

/** Keys are often sent in a query. */
const nameOf = (url: string): string => url.replace(/[?#].*/s, '');

/** A redirect could lead to another host, so none is followed. */
export function loadingWith(session: Session, options: CallOptions): Load {
  return async (url) => {
    const { response } = await send(session, { method: 'GET', url, accept: ACCEPT, expected: REDIRECTS }, options);
    if (!response.ok) throw new TypeError(`GET ${nameOf(url)} gave ${response.status}.`);
    return { name: nameOf(url), bytes: new Uint8Array(await response.arrayBuffer()) };
  };
}

/** RestDoc is the answer to OPTIONS, at a URL that may have nothing to GET. */
export async function askForRestDoc(session: Session, url: string, status: number, options: CallOptions) {
  if (status !== 404 && status !== 405) return undefined;
  const arrival = await send(session, { method: 'OPTIONS', url, accept: 'application/x-restdoc+json' }, options).catch(
    () => undefined,
  );
  return arrival?.response.ok && /json/.test(arrival.response.headers.get('content-type') ?? '') ? arrival : undefined;
}

async function download(session: Session, url: string, options: CallOptions): Promise<[Uint8Array, Origin]> {
  const first = await send(session, { method: 'GET', url, accept: ACCEPT }, options);
  const { call, response } = (await askForRestDoc(session, url, first.response.status, options)) ?? first;
  if (!response.ok) throw refusalOf(first, undefined, response);
  const origin = { name: nameOf(call.url), url: call.url, load: loadingWith(session, options) };
  return [new Uint8Array(await response.arrayBuffer()), origin];
}

async function fromDisk(path: string): Promise<[Uint8Array, Origin]> {
  const { onDisk, readWhole } = await import('../../transitions/import/source/files.js');
  const origin = onDisk(path);
  return [await readWhole(origin.name), origin];
}

/** A description on one line is JSON, YAML or a Markdown heading. A path with spaces has a folder or an extension. */
function isPath(text: string): boolean {
  return /^\S+$|[/\\]|\.\w+$/.test(text) && !/[\r\n]|^\s*[#{[]|: /.test(text);
}

/** Only what the caller wrote can be a URL or a path. What has been read is always the description itself. */
export async function textOfSource(
  session: Session,
  source: string | URL | Uint8Array,
  options: CallOptions,
): Promise<[text: string, origin: Origin]> {
  const given = source instanceof URL ? source.href : source;
  let [content, origin]: [string | Uint8Array, Origin] = [given, {}];
  if (typeof given === 'string' && isPath(given)) {
    if (/^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(given) && !isWebUrl(given))
      throw new TypeError('A description is read from an http, https or file URL, or from a path.');
    // A description is often kept on another host than its API, so its own host is not entered.
    [content, origin] = await (isWebUrl(given) ? download(session, given, options) : fromDisk(given));
  }
  checkSize(content.length, origin.name);
  return [typeof content === 'string' ? content : decodeText(content, origin.name), origin];
}
