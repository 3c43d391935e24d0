import { type Asked, isBrowser } from '../request/stages.js';
import { type Answer, addHeaders, type HeaderValues } from './answer.js';
import { leaveNotice, type Tally } from './notice.js';

/** 303. `done` names the transition whose notice a browser should see on arrival. */
export function seeOther(exchange: Asked, url: string, headers: HeaderValues, done?: string, tally?: Tally): Answer {
  const { origin, base, query, format } = exchange;
  const isOurs = url.startsWith(`${base}/`);
  let location = isOurs && isBrowser(exchange) ? url.slice(origin.length) : url;
  // Accept is sent again after a redirect; a format that was asked for by name has to be carried over.
  if (isOurs && query._format !== undefined) {
    location = location.replace(/(?=#|$)/, `${location.includes('?') ? '&' : '?'}_format=${format.representor.name}`);
  }
  addHeaders(headers, { location });
  if (done && isBrowser(exchange)) addHeaders(headers, { 'set-cookie': leaveNotice(exchange, done, tally) });
  return { status: 303, headers };
}
