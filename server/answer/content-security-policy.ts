import { isOutside } from '../../transitions/transition.js';
import { SCRIPT_MARK } from '../../views/layout.js';
import type { Runtime } from '../setup/runtime.js';

/** The pages' Content-Security-Policy. Forms may go to the service, and to the other sites that its table searches. */
export function policyOf({ options }: Runtime): string {
  const origins = options.transitions.flatMap(({ href = '/', inputs = [] }) =>
    isOutside(href) && inputs.length > 0 ? (/^https?:\/\/[\w.:-]+(?=$|[/?]|\{[/?])/.exec(href) ?? []) : [],
  );
  const targets = ["'self'", ...new Set(origins)].join(' ');
  return `default-src 'none'; style-src 'self'; img-src 'self' data:; form-action ${targets}; base-uri 'none'; frame-ancestors 'none'`;
}

/** The same for a page that loads our script, which asks the service for options. */
export function scriptPolicyOf(runtime: Runtime): string {
  return `${policyOf(runtime)}; script-src 'self'; connect-src 'self'`;
}

export function hasScript(body: string | Uint8Array = ''): boolean {
  return (typeof body === 'string' ? body : Buffer.from(body.buffer, body.byteOffset, body.length)).includes(
    SCRIPT_MARK,
  );
}
