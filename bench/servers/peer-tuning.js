// What westl does for itself, for the peers to do too.
import { hash } from 'node:crypto';

export { keepAsTables } from '../../dist/server/request/express-objects.js';

/** Sends a body from Fastify with an ETag made as ours is, or a 304. */
export function sendTagged(request, reply, type, body) {
  const text = JSON.stringify(body);
  const etag = `"${hash('sha1', text, 'base64url')}"`;
  reply.header('etag', etag);
  if (request.headers['if-none-match'] === etag) return reply.code(304).send();
  return reply.type(type).send(text);
}
