// Which URLs lie below which.

export function trimmedPath({ pathname }: URL): string {
  return pathname.replace(/\/+$/, '');
}

/** A server that decodes before it routes would read `..%2F` as a step upwards. Behind a proxy that may happen twice. */
function climbs({ pathname }: URL): boolean {
  return /(?:\/|%2f|%5c)(?:\.|%2e){2}(?:\/|%2f|%5c|;|%3b|%00|$)/i.test(pathname.replace(/%(?:25)+/g, '%'));
}

/** Whether a URL has the origin of `base`, and its path or one below that. Queries do not count. */
export function isWithin(url: string, base: string): boolean {
  if (!URL.canParse(url)) return false;
  const [inner, outer] = [new URL(url), new URL(base)];
  if (inner.protocol !== outer.protocol || inner.host !== outer.host || inner.username || inner.password) return false;
  return !climbs(inner) && `${trimmedPath(inner)}/`.startsWith(`${trimmedPath(outer)}/`);
}
