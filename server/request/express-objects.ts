// Express swaps the prototypes of each request and response. From then on V8 makes new hidden classes for them, request
// after request, and every use of a property misses its caches, in Node's code as in ours. An object that has had a
// property deleted is kept as a hash table instead, which needs no such cache. `docs/performance.md` has the gain.
import type { IncomingMessage, ServerResponse } from 'node:http';

function redefine(object: object, name: string): void {
  const property = Object.getOwnPropertyDescriptor(object, name);
  if (property?.configurable && Object.isExtensible(object) && Reflect.deleteProperty(object, name))
    Object.defineProperty(object, name, property);
}

/** Makes both quicker to use. Each keeps all its properties. */
export function keepAsTables(request: IncomingMessage, response: ServerResponse): void {
  redefine(request, 'httpVersion');
  redefine(response, 'sendDate');
}
