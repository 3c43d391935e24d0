// The line that tells a browser what has just been done. It rides on the redirect in a short-lived cookie that
// holds only a transition's name, so no process has to remember it and nobody can put words into it.
import { labelOf, say } from '../../transitions/phrases/catalogue.js';
import { encodeValue } from '../../transitions/template.js';
import { type Exchange, isBrowser } from '../request/stages.js';

const COOKIE = 'westl-done';

function cookie({ base, origin }: Exchange, value: string, seconds: number): string {
  const secure = origin.startsWith('https:') ? '; Secure' : '';
  return `${COOKIE}=${value}; Path=${base.slice(origin.length) || '/'}; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`;
}

/** The `Set-Cookie` value that announces a transition on the next page. */
export function leaveNotice(exchange: Exchange, name: string): string {
  return cookie(exchange, encodeValue(name), 30);
}

/** The notice that is waiting, and the `Set-Cookie` value that uses it up. */
export function takeNotice(exchange: Exchange): { text: string; cookie: string } | undefined {
  const { method, headers, runtime } = exchange;
  if (!isBrowser(exchange) || method !== 'GET' || !headers.cookie?.includes(COOKIE)) return undefined;
  const name = new URLSearchParams(headers.cookie.replace(/; ?/g, '&')).get(COOKIE);
  const action = runtime.table.find(name ?? '')?.action;
  return (
    action && {
      text: action.done ?? say(runtime.phrases.done, { prompt: labelOf(action) }),
      cookie: cookie(exchange, '', 0),
    }
  );
}
