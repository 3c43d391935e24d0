import { isCrossSite } from '../../../transitions/site.js';
import { refusal } from '../problems.js';
import type { Addressed } from '../stages.js';

/** Refuses a write that a browser sends from another site's page. */
export function refuseCrossSite({ headers, runtime, origin }: Addressed): void {
  if (isCrossSite(headers, origin, runtime.options.trustedOrigins)) throw refusal(runtime, 403, 'cross-site');
}
