import { createHash, randomUUID, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export interface User {
  name: string;
  role: 'member' | 'manager';
  /** The token in the cookie of somebody who signed in by the form. */
  session?: string;
}

/** Samples. A real service keeps a slow, salted hash of each password. */
const accounts: (User & { password: string })[] = [
  { name: 'alice', role: 'member', password: 'alice-secret' },
  { name: 'bob', role: 'member', password: 'bob-secret' },
  { name: 'carol', role: 'manager', password: 'carol-secret' },
];

const digest = (text: string) => createHash('sha256').update(text).digest();

function userWith(credentials: string): User | undefined {
  const given = digest(credentials);
  const account = accounts.find(({ name, password }) => timingSafeEqual(given, digest(`${name}:${password}`)));
  return account && { name: account.name, role: account.role };
}

/** People sign in by a form and get a cookie. Programs send HTTP Basic credentials with each request. */
export function createSessions() {
  const users = new Map<string, User>();
  return {
    identify({ headers }: IncomingMessage): User | undefined {
      const basic = /^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
      if (basic !== undefined) return userWith(Buffer.from(basic, 'base64').toString());
      return users.get(/(?:^|; )rooms-session=([\w-]+)/.exec(headers.cookie ?? '')?.[1] ?? '');
    },

    /** The `Set-Cookie` of a new session, if the password is right. Behind TLS, add `Secure`. */
    open(name: string, password: string): string | undefined {
      const user = userWith(`${name}:${password}`);
      if (user === undefined) return undefined;
      const session = randomUUID();
      users.set(session, { ...user, session });
      return `rooms-session=${session}; Path=/; HttpOnly; SameSite=Lax`;
    },

    /** The `Set-Cookie` that takes the cookie away. */
    close({ session = '' }: User): string {
      users.delete(session);
      return 'rooms-session=; Path=/; Max-Age=0';
    },
  };
}

export type Sessions = ReturnType<typeof createSessions>;
