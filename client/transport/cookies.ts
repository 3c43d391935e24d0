// Cookies (RFC 6265), with a jar for each origin. One jar would share them among ports and with sibling hosts.
import type { CookieJar } from 'tough-cookie';
import type { Fetch } from '../plugins/plugin.js';

/** By origin. There is none until that origin sets a cookie. */
export type Jars = Map<string, CookieJar>;

const nameOf = (pair: string): string => pair.replace(/=.*/s, '').trim();

/** What the server has set takes the place of the caller's own cookie of that name. */
function withJar(request: Request, jar: CookieJar | undefined): Request {
  const kept = jar?.getCookiesSync(request.url).map((cookie) => cookie.cookieString()) ?? [];
  if (kept.length === 0) return request;
  const names = kept.map(nameOf);
  const given = request.headers.get('cookie')?.split(/; */) ?? [];
  const headers = new Headers(request.headers);
  headers.set('cookie', [...kept, ...given.filter((pair) => pair !== '' && !names.includes(nameOf(pair)))].join('; '));
  return new Request(request, { headers });
}

/** It stands before revalidation, so that the cookies are in the cache's key and no user gets another's page. */
export function keepingCookies(next: Fetch, jars: Jars): Fetch {
  return async (request) => {
    const { origin } = new URL(request.url);
    const response = await next(withJar(request, jars.get(origin)));
    const lines = response.headers.getSetCookie();
    if (lines.length === 0) return response;
    const tough = await import('tough-cookie');
    const jar = jars.get(origin) ?? new tough.CookieJar();
    jars.set(origin, jar);
    for (const line of lines) jar.setCookieSync(line, request.url, { ignoreError: true });
    return response;
  };
}
