// The page or the row that a call is about, and what it offers an agent.
import { hash } from 'node:crypto';
import { findAction, offeredBy, rowDocument } from '../../client/actions/offer.js';
import { go, type Place } from '../../client/actions/perform.js';
import type { ClientAction } from '../../client/document.js';
import { tryTemplate } from '../../client/links/url.js';
import { mediaTypeOf, READERS } from '../../client/readers/index.js';
import { isJsonType } from '../../client/readers/parse-body.js';
import type { Reply } from '../../client/transport/reply.js';
import { idField } from '../../transitions/document.js';
import { nearest } from '../../transitions/phrases/did-you-mean.js';
import { fieldOf, isScalar, textOf, toJson } from '../../transitions/row.js';
import { expandTemplate } from '../../transitions/template.js';
import { leavesOf, methodOf } from '../../transitions/transition.js';
import { ToolError } from '../tool-error.js';
import type { Address } from './address.js';
import type { Connection } from './connection.js';
import { notAPage, objectionTo } from './fence.js';

/** A connection, for as long as one call of a tool lasts. */
export interface Errand extends Connection {
  readonly signal: AbortSignal;
}

export interface Here extends Place {
  /** Where it can be read again. Absent for the answer to a write that names no page. */
  readonly address?: Address;
}

export interface RowPlace extends Place {
  /** Tells it from the other rows of its page. */
  readonly id: string;
}

export function digest(value: unknown): string {
  return hash('sha256', toJson(value) ?? '', 'base64url').slice(0, 12);
}

export function hereAt(connection: Connection, { document, body, headers, url, etag, again, error }: Reply): Here {
  if (error) throw error;
  const address = again && !objectionTo(again.url, connection) ? { url: again.url } : undefined;
  // A bare value in JSON is no resource to the client, and would be lost.
  const isBare = isScalar(body) && isJsonType(mediaTypeOf(headers.get('content-type')));
  return {
    document: isBare ? { ...document, items: [{ data: { value: body }, actions: {} }] } : document,
    url,
    etag,
    address,
  };
}

/** A row's id is never its position, since another row may have taken that by the time of a write. */
export function rowsOf({ document }: Place): RowPlace[] {
  if (!document.collection) return [];
  const ids = document.items.map(({ data }) => textOf(fieldOf(data, idField(document))));
  const areUsable = new Set(ids).size === ids.length && ids.every((id) => id !== '' && id.length <= 100);
  return document.items.map((item, index) => ({
    document: rowDocument(document, item),
    url: item.self,
    id: (areUsable && ids[index]) || digest([item.self ?? item.data, item.actions]),
  }));
}

export function fetchPage({ session, signal }: Errand, url: string): Promise<Reply> {
  return go(session, { method: 'GET', url }, { signal, wait: false });
}

export function rowIn(page: Here, id: string | undefined): Here {
  if (id === undefined) return page;
  const row = rowsOf(page).find((each) => each.id === id);
  if (row === undefined) throw new ToolError('not-offered', 'That row is not on that page now. Read the list again.');
  return { ...row, address: page.address && { url: page.address.url, row: id } };
}

/** Where an action leads. Of a template, that is with any values. */
export function targetOf({ href, template: source = '' }: ClientAction): string {
  const template = href === undefined ? tryTemplate(source) : undefined;
  if (template === undefined) return href ?? '';
  return expandTemplate(template, Object.fromEntries(template.pathVariables.map((name) => [name, '0'])));
}

const PAGE_FORMATS = ['json', ...READERS.map(({ name }) => name)];

/** A write is done whatever format it answers in, but a read of CSV or HTML gives an agent nothing. */
function givesNoPage({ type, returns, formats }: ClientAction): boolean {
  return returns === 'file' || (type === 'safe' && formats?.some((name) => PAGE_FORMATS.includes(name)) === false);
}

/** A link, unless the place also offers it as something that gives no page. */
export function unlessNoPage({ document }: Place, url: string | undefined): string | undefined {
  return offeredBy(document).some((action) => action.href === url && givesNoPage(action)) ? undefined : url;
}

/** Why an agent cannot use an action, if it cannot. */
function obstacleTo(connection: Connection, action: ClientAction): ToolError | undefined {
  if (givesNoPage(action)) return notAPage();
  if (action.type !== 'safe' && !connection.write)
    return new ToolError('not-offered', 'That is a write, and this connection is read-only.');
  if (action.action !== 'diff' && leavesOf(action.inputs).some(([, { type, required }]) => type === 'file' && required))
    return new ToolError('not-offered', 'That needs an upload, which these tools cannot send.');
  return objectionTo(targetOf(action), connection);
}

export function offersOf(connection: Connection, { document }: Place): ClientAction[] {
  return offeredBy(document).filter((action) => obstacleTo(connection, action) === undefined);
}

/** The names are the service's, so they stay out of the message. */
export function notOffered(connection: Connection, here: Place, name: string): ToolError {
  const namesOf = (place: Place): string[] => offersOf(connection, place).map((action) => action.name);
  const [offers, rowOffers] = [namesOf(here), [...new Set(rowsOf(here).flatMap(namesOf))]];
  const { collection, items } = here.document;
  const hint =
    collection || items.length === 0
      ? 'A write is offered by the list or the row that it concerns, if the caller may do it.'
      : "The row's state or the caller's role may rule it out. If a list does offer it for this row, give that list's url with #row=ID after it.";
  const advice = rowOffers.includes(name)
    ? 'Rows of this list offer that, not the list. Give a row\'s "_url" as "url".'
    : `That transition is not on offer here now. "offers" has those that are. ${hint}`;
  const slip = nearest(name, [...offers, ...rowOffers]);
  return new ToolError('not-offered', advice, {
    nearest: slip === name ? undefined : slip,
    offers,
    rowOffers: rowOffers.length > 0 ? rowOffers : undefined,
  });
}

/** Throws if it is on offer, but not to an agent. */
export function findOffer(connection: Connection, { document }: Place, name: string): ClientAction | undefined {
  const action = findAction(offeredBy(document), name);
  const obstacle = action && obstacleTo(connection, action);
  if (obstacle) throw obstacle;
  return action;
}

/** The version that a write would overwrite: its own, or else the strong ETag of the page that it goes to. */
export function versionOf({ url, etag }: Place, action: ClientAction): string | undefined {
  if (action.type === 'safe') return undefined;
  const isOwn = action.href === url && (action.method ?? methodOf(action)) !== 'POST';
  return action.version ?? (isOwn ? /^"([^"]+)"$/.exec(etag ?? '')?.[1] : undefined);
}
