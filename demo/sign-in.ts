// HTTP Basic with one shared password. A real service would look its users up here.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import basicAuth from 'basic-auth';

// Digests are all of one length, so comparing them gives away neither the password nor how long it is.
const digest = (text: string) => createHash('sha256').update(text.normalize()).digest();

/** Says who is calling. Where there is no password, everybody is signed in. */
export function identifyBy(password: string | undefined) {
  return (request: IncomingMessage): { name: string } | undefined => {
    if (password === undefined) return { name: 'anybody' };
    const given = basicAuth(request);
    return given && timingSafeEqual(digest(given.pass), digest(password)) ? { name: given.name } : undefined;
  };
}

export const signedIn = ({ user }: { user: unknown }) => user !== undefined;
