import { refusal } from '../problems.js';
import type { Addressed } from '../stages.js';

/** Refuses a write that a browser sends from another site's page. A program sends neither header, and passes. */
export function refuseCrossSite({ headers, runtime, origin: ours }: Addressed): void {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (origin !== undefined && runtime.options.trustedOrigins?.includes(origin)) return;
  // Behind a proxy that ends TLS and is not trusted we see "http", so the same host under "https" is ours too.
  const isOurs =
    site === undefined
      ? origin === undefined || origin === ours || origin === `https://${host}`
      : site === 'same-origin' || site === 'none';
  if (!isOurs) throw refusal(runtime, 403, 'cross-site');
}
