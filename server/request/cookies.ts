// The library's own cookies, which only a person's browser is given.
import { encodeValue } from '../../transitions/template.js';
import type { Addressed, Arrival } from './stages.js';

export function cookieIn({ headers }: Arrival, name: string): string | undefined {
  return headers.cookie?.includes(name)
    ? (new URLSearchParams(headers.cookie.replace(/; ?/g, '&')).get(name) ?? undefined)
    : undefined;
}

/** A value of `Set-Cookie`. With no `seconds` it lasts until the browser closes. */
export function cookie({ base, origin }: Addressed, name: string, value: string, seconds?: number): string {
  const age = seconds === undefined ? '' : `; Max-Age=${seconds}`;
  const secure = origin.startsWith('https:') ? '; Secure' : '';
  return `${name}=${encodeValue(value)}; Path=${base.slice(origin.length) || '/'}${age}; HttpOnly; SameSite=Lax${secure}`;
}
