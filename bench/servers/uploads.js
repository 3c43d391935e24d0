// A service that takes a file, and hashes it as it would on its way to storage.
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { createService } from '../../dist/index.js';

const STORING_MS = 100;

function serverWith(limits) {
  const service = createService({
    transitions: [
      { name: 'readFile', href: '/files/{digest}' },
      { name: 'addFile', href: '/files', action: 'append', inputs: [{ name: 'file', type: 'file', required: true }] },
      { name: 'addNote', href: '/notes', action: 'append', inputs: [{ name: 'text' }] },
    ],
    // So that a busy machine measures the wait, and not a 503.
    limits: { bodyWait: 300, ...limits },
  })
    .on('readFile', ({ params }) => ({ data: params }))
    .on('addNote', ({ created }) => created('readFile', { digest: 'none' }))
    .on('addFile', async ({ input, created }) => {
      const hash = createHash('sha1');
      for await (const chunk of input.file.stream()) hash.update(chunk);
      await sleep(STORING_MS);
      return created('readFile', { digest: hash.digest('hex') });
    });
  return createServer(service.handler());
}

export const byDefault = () => serverWith({});
export const tight = () => serverWith({ bodyMemory: 16 * 2 ** 20 });
export const unbounded = () => serverWith({ bodyMemory: 2 ** 40 });
