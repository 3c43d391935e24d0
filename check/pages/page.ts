// A resource that has been read, and the further answers about it that several rules need.
import type { ClientAction, ClientDocument } from '../../client/document.js';
import { readDocument, readersFor } from '../../client/readers/index.js';
import { type ReadForm, withLinkedForms } from '../../client/readers/parts/linked-forms.js';
import { actionsOf } from '../../transitions/inputs/fill.js';
import { isRow } from '../../transitions/row.js';
import { EXTENSION, WSTL_MEDIA_TYPES } from '../../transitions/wstl/keys.js';
import { type Call, type Exchange, isDownload, isSuccess, jsonOf, lastingHeaders, typeOf } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import type { Run } from '../run/run.js';

/** The formats that tell the most come first; a download is welcome too. */
const ACCEPT_HYPERMEDIA = [
  ...readersFor(undefined).map(({ mediaTypes }, index) => `${mediaTypes[0]}${index > 0 ? `;q=0.${9 - index}` : ''}`),
  '*/*;q=0.1',
].join(', ');

export const UNKNOWN_TYPE = 'application/x-westl-check-unknown';

export interface Page {
  readonly run: Run;
  readonly url: string;
  readonly exchange: Exchange;
  readonly document: ClientDocument | undefined;
  readonly isFile: boolean;
  /** The transition that led here. */
  readonly name: string | undefined;
  /** The page's own request, with a difference. */
  vary(change?: Partial<Call>): Promise<Exchange>;
  /** The answer to one `Accept`. It is asked for once. */
  as(type: string): Promise<Exchange>;
}

export interface Format {
  /** What `_format` calls it. */
  readonly name?: string;
  readonly types: readonly string[];
}

export function isWstl(exchange: Exchange): boolean {
  return WSTL_MEDIA_TYPES.some((type) => type === typeOf(exchange));
}

export function documentOf(exchange: Exchange, format?: string): ClientDocument | undefined {
  if (!isSuccess(exchange)) return undefined;
  try {
    return readDocument(jsonOf(exchange), exchange.headers.get('content-type'), exchange.call.url, {
      format,
      spelt: exchange.spelt,
    });
  } catch {
    return undefined;
  }
}

export function pageOf(run: Run, exchange: Exchange, name?: string): Page {
  const { method, url, headers } = exchange.call;
  const answers = new Map<string, Promise<Exchange>>();
  const vary: Page['vary'] = (change) =>
    run.wire.send({ method, url, ...change, headers: { ...headers, ...change?.headers } });
  const as: Page['as'] = (accept) => {
    const answer = answers.get(accept) ?? vary({ headers: { accept } });
    answers.set(accept, answer);
    return answer;
  };
  run.isWestl ||= isWstl(exchange) && exchange.text.includes(`"${EXTENSION}"`);
  const document = documentOf(exchange, run.settings.format);
  return { run, url, exchange, document, isFile: isDownload(exchange), name, vary, as };
}

/** A form is read only within the run's scope, and a relation's only once. */
function formReader(run: Run, headers: Call['headers'], urgent?: boolean): ReadForm {
  const read: ReadForm = async ({ url, accept }) => {
    if (!isWithin(url, run.settings.scope)) return undefined;
    const call = { method: 'GET', url, headers: { ...headers, accept: `${accept}, */*;q=0.1` } };
    return documentOf(await run.wire.follow(call, urgent), run.settings.format);
  };
  return (link) => {
    const found = (link.isRelation && run.relations.get(link.url)) || read(link);
    // A read that was cut short by the end of the run must not fail the tidying up.
    if (link.isRelation)
      run.relations.set(
        link.url,
        found.catch(() => undefined),
      );
    return found;
  };
}

/** Reads a URL as a hypermedia client would, with the forms that it links to. `headers` are those of the request that led to it. */
export async function readPage(run: Run, url: string, headers?: Call['headers'], urgent?: boolean): Promise<Page> {
  const lasting = lastingHeaders(headers);
  const call = { method: 'GET', url, headers: { ...lasting, accept: run.settings.accept ?? ACCEPT_HYPERMEDIA } };
  const page = pageOf(run, await run.wire.follow(call, urgent));
  const document = page.document && (await withLinkedForms(page.document, formReader(run, lasting, urgent), true));
  return { ...page, document };
}

/** Reads a description, which does not come in the formats of pages. */
export async function readDescription(run: Run, url: string): Promise<Page> {
  return pageOf(run, await run.wire.follow({ method: 'GET', url, headers: { accept: ACCEPT_HYPERMEDIA } }));
}

/** What each row of a collection offers. */
export function rowActionsOf(document: ClientDocument): ClientAction[][] {
  return document.items.map((item) => [...(item.document?.actions ?? actionsOf(document, item))]);
}

function textsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((entry) => typeof entry === 'string' && /^[!-~]+$/.test(entry)) : [];
}

/** The formats that a page's 406 lists. */
export async function formatsOf(page: Page): Promise<Format[]> {
  const refusal = await page.as(UNKNOWN_TYPE);
  const body = jsonOf(refusal);
  if (refusal.status !== 406 || !isRow(body)) return [];
  if (isRow(body.formats))
    return Object.entries(body.formats).map(([name, types]) => ({ name, types: textsIn(types) }));
  return textsIn(body.mediaTypes).map((type) => ({ types: [type] }));
}

/** The page's answer in WeSTL, if it has one. */
export async function wstlOf(page: Page): Promise<Exchange | undefined> {
  if (isWstl(page.exchange)) return page.exchange;
  if (page.exchange.call.headers?.accept === ACCEPT_HYPERMEDIA) return undefined;
  const answer = await page.as(WSTL_MEDIA_TYPES[0]);
  return isSuccess(answer) && isWstl(answer) ? answer : undefined;
}
