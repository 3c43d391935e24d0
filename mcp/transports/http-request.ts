// What `mcpHandler` asks of a request before the SDK sees it, and its body.
import type { IncomingMessage } from 'node:http';
import { ENGLISH, say } from '../../transitions/phrases/catalogue.js';
import { problem } from '../../transitions/problem.js';
import { toJson } from '../../transitions/row.js';
import { askedOrigin, isAllowedHost, isCrossSite } from '../../transitions/site.js';

/** Gives the origin that was asked for. */
export function admit(
  request: IncomingMessage,
  allowedHosts: readonly string[],
  trustedOrigins: readonly string[],
): string {
  const { headers, method } = request;
  const origin = askedOrigin({ request, headers }, headers.host ?? String(headers[':authority'] ?? ''));
  if (origin === undefined) throw problem(400, ENGLISH['refuse.host']);
  if (!isAllowedHost(origin, allowedHosts))
    throw problem(421, `${ENGLISH['refuse.foreign-host']} Its option "allowedHosts" lists those that it does.`);
  if (isCrossSite(headers, origin, trustedOrigins)) throw problem(403, 'A call from another site is refused.');
  if (method !== 'POST') throw problem(405, 'This is an MCP server. It takes POST.', { headers: { allow: 'POST' } });
  return origin;
}

/** The body as a parser of the host app has left it. */
function hostBody({ body }: IncomingMessage & { readonly body?: unknown }): Buffer {
  if (body === undefined)
    throw new Error('Some middleware read the request body and left no req.body. Mount mcpHandler before it.');
  return Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : toJson(body));
}

async function ownBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  if (!/^(?:identity)?$/i.test(request.headers['content-encoding'] ?? ''))
    throw problem(415, 'Send the body without compression.', { headers: { 'accept-encoding': 'identity' } });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    chunks.push(chunk);
    if (size > limit) break;
  }
  return Buffer.concat(chunks);
}

export async function readBody(request: IncomingMessage, limit: number): Promise<string> {
  const tooLarge = (): Error => problem(413, say(ENGLISH['refuse.body-size'], { limit }));
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  const bytes = request.readableEnded ? hostBody(request) : await ownBody(request, limit);
  if (bytes.length > limit) throw tooLarge();
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw problem(400, 'The body is not UTF-8.');
  }
}
