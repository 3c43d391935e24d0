// The rows that a run makes: knowing them for its own, and making them again.
import type { ClientDocument } from '../../client/document.js';
import { fieldOf, isScalar, toJson } from '../../transitions/row.js';
import { encodeValue } from '../../transitions/template.js';
import { type Call, type Exchange, fieldsIn, isAccepted, isGone, jsonOf, locationOf } from '../http/exchange.js';
import { belongsTo, isSameResource, isWithin, resourceOf } from '../http/scope.js';
import { documentOf, type Page, readPage, rowActionsOf } from '../pages/page.js';
import { marksIn, newMark } from '../pages/sample-value.js';
import type { OwnRow, Run } from '../run/run.js';
import { looksSecret } from '../secrets/recognise.js';

const PAGES_SEARCHED = 50;

/** The innermost row of this run that a URL belongs to. */
export function ownerOf({ rows }: Run, url: string): OwnRow | undefined {
  return rows.findLast((row) => row.goneAt === undefined && belongsTo(url, row.url));
}

/** Reads a row, and notes it if it is gone. */
export async function look(run: Run, row: OwnRow, urgent?: boolean): Promise<Page> {
  const page = await readPage(run, row.url, row.creation.call.headers, urgent);
  if (isGone(page.exchange)) row.goneAt ??= page.exchange.order;
  return page;
}

/** Whether a row holds a mark that a request sent. */
function bears(data: unknown, { call }: Exchange): boolean {
  const sent = marksIn(fieldsIn(call));
  return marksIn(data).some((mark) => sent.includes(mark));
}

/** Where an answer says that the new row is: its `Location`, else its own link, else where its id would be. */
function placeOf(creation: Exchange): string | undefined {
  const { method, url } = creation.call;
  const id = fieldOf(jsonOf(creation), 'id');
  const byId = isScalar(id) && !url.includes('?') ? `${resourceOf(url)}/${encodeValue(String(id))}` : undefined;
  const self = documentOf(creation)?.links.self;
  return locationOf(creation) ?? (method === 'PUT' ? url : self !== undefined && self !== url ? self : byId);
}

function couldBeNew(run: Run, url: string, { call }: Exchange): boolean {
  if (!isWithin(url, run.settings.scope)) return false;
  const isAbove =
    isWithin(call.url, url) && !resourceOf(url).includes('?') && !(call.method === 'PUT' && call.url === url);
  const isLive = run.rows.some((row) => row.goneAt === undefined && isSameResource(row.url, url));
  return !isAbove && !isLive && !run.foreign.has(resourceOf(url));
}

/** Whether a row has a field that was sent as words, without those words. Numbers and dates may be spelt anew. */
function contradicts(data: unknown, { call }: Exchange): boolean {
  const held = toJson(data ?? '').toLowerCase();
  return fieldsIn(call).some(([name, value]) => {
    const words = toJson(value.trim()).slice(1, -1).toLowerCase();
    const isTelling = /^(?!(?:true|false|null|on)$)\p{L}/u.test(words) || marksIn(words).length > 0;
    return isTelling && !looksSecret(name) && fieldOf(data, name) !== undefined && !held.includes(words);
  });
}

/** Whether the resource at a URL is the row that was sent. A 201 is believed unless the row speaks against it. */
async function isMade(run: Run, url: string, creation: Exchange): Promise<boolean> {
  const { exchange, document } = await readPage(run, url, creation.call.headers, true);
  const data = document ? document.items[0]?.data : jsonOf(exchange);
  if (isGone(exchange) || (document ? document.collection : Array.isArray(data))) return false;
  return bears(data, creation) || (creation.status === 201 && !contradicts(data, creation));
}

/** A list may leave out its rows' lines. If the marks are in nothing that it shows, rows not seen before are read. */
async function indexIn(run: Run, { items }: ClientDocument, creation: Exchange, known: number): Promise<number> {
  const index = items.findIndex(({ data }, at) => at !== known && bears(data, creation));
  const marked = fieldsIn(creation.call).filter(([, value]) => marksIn(value).length > 0);
  if (index !== -1 || marked.some(([name]) => items.some(({ data }) => fieldOf(data, name) !== undefined)))
    return index;
  for (const [at, { self }] of items.entries()) {
    if (self === undefined || !couldBeNew(run, self, creation)) continue;
    const { document } = await readPage(run, self, creation.call.headers, true);
    if (bears(document?.items[0]?.data, creation)) return at;
    if (document && !ownerOf(run, self)) run.foreign.set(resourceOf(self), true);
  }
  return -1;
}

/** Looks through the collection for the row by its mark. Null says for certain that it is not there. */
async function search(run: Run, creation: Exchange, twin?: OwnRow): Promise<string | null | undefined> {
  if (marksIn(fieldsIn(creation.call)).length === 0) return undefined;
  let url: string | undefined = creation.call.url;
  for (let pages = 0; url !== undefined; pages++) {
    const { document }: Page = await readPage(run, url, creation.call.headers, true);
    if (!document?.collection || pages === PAGES_SEARCHED) return undefined;
    const places = rowActionsOf(document).map(
      (offers, at) => document.items[at]?.self ?? offers.find(({ action }) => action === 'remove')?.href,
    );
    const known = places.findIndex((place) => place && twin && isSameResource(place, twin.url));
    const index = await indexIn(run, document, creation, known);
    if (index !== -1) return places[index];
    url = document.links.next;
  }
  return null;
}

/**
 * Sends a write and keeps track of any row that it makes, meant or not. A creation may make one without saying so.
 * `twin` is the row that the same request has made before, and which it may name again.
 */
export async function write(
  run: Run,
  call: Call,
  isCreation = false,
  twin?: OwnRow,
): Promise<{ exchange: Exchange; row?: OwnRow }> {
  const exchange = await run.wire.send(call);
  const { status } = exchange;
  if (status !== 201 && !(isCreation && (status < 400 || status >= 500))) return { exchange };
  const named = isAccepted(exchange) ? placeOf(exchange) : undefined;
  const isNamed = named !== undefined && couldBeNew(run, named, exchange) && (await isMade(run, named, exchange));
  const url = isNamed ? named : await search(run, exchange, twin);
  if (url && couldBeNew(run, url, exchange)) {
    const row: OwnRow = { url, creation: exchange, changes: [], parent: ownerOf(run, call.url) };
    run.rows.push(row);
    return { exchange, row };
  }
  const isRepeat =
    twin !== undefined && isAccepted(exchange) && (url === null || isSameResource(named ?? call.url, twin.url));
  if (!isRepeat && (url !== null || isAccepted(exchange))) run.strays.push(exchange);
  return { exchange };
}

/** A URL at or below one row, as it is for another. */
export function rebase(url: string, from: OwnRow, to: OwnRow): string {
  if (from === to) return url;
  return isSameResource(url, from.url) ? to.url : resourceOf(to.url) + url.slice(resourceOf(from.url).length);
}

/** The row, or if it is gone one made by the same request. Undefined if the service will not make it again. */
export async function revive(run: Run, row: OwnRow): Promise<OwnRow | undefined> {
  if (row.successor !== undefined) return row.successor === null ? undefined : revive(run, row.successor);
  if (row.goneAt === undefined) return row;
  const { call } = row.creation;
  const parent = row.parent && (await revive(run, row.parent));
  if (row.parent && parent === undefined) return undefined;
  const url = row.parent && parent ? rebase(call.url, row.parent, parent) : call.url;
  row.successor = (await write(run, { ...call, url, isWritten: false, keepsKey: false }, true)).row ?? null;
  return row.successor ?? undefined;
}

/** A second row like one that is there, under a mark of its own. Undefined if the service will not make it. */
export async function another(run: Run, row: OwnRow): Promise<OwnRow | undefined> {
  const { call } = row.creation;
  const [mark] = marksIn(fieldsIn(call));
  // Without a mark of its own it could not be told from the first.
  if (mark === undefined || typeof call.body !== 'string') return undefined;
  const body = call.body.replaceAll(mark, newMark());
  return (await write(run, { ...call, body, isWritten: false, keepsKey: false }, true)).row;
}
