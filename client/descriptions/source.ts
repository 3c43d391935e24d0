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
const FOR_A_PATH = 'For a path, pass { fromFile: true }.';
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

async function contentOf(
  session: Session,
  source: string | URL | Uint8Array,
  options: CallOptions,
): Promise<[string | Uint8Array, Origin]> {
  if (source instanceof Uint8Array) return [source, {}];
  const given = String(source);
  // A description is often kept on another host than its API, so its own host is not entered.
  if (!/\s/.test(given) && isWebUrl(given)) return download(session, given, options);
  if (/^[^\s{]+$/.test(given.trim()))
    throw new TypeError(
      `"${given.trim()}" is not a description. Give an http or https URL, or read the file and give its text. ${FOR_A_PATH}`,
    );
  return [given, {}];
}

/**
 * The disk is read only where the program says `fromFile`, since a string or a URL may be a stranger's. Bytes, and
 * whatever has been read, are always the description itself.
 */
export async function textOfSource(
  session: Session,
  source: string | URL | Uint8Array,
  { fromFile, ...options }: CallOptions & { readonly fromFile?: boolean },
): Promise<[text: string, origin: Origin]> {
  const [content, origin] = await (fromFile ? fromDisk(String(source)) : contentOf(session, source, options));
  checkSize(content.length, origin.name);
  return [typeof content === 'string' ? content : decodeText(content, origin.name), origin];
}
