import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export type User = { id: string; role: 'staff' } | { id: string; role: 'customer'; customerId: number };

/** Samples, whose password is the id plus `-secret`. A real service keeps a slow, salted hash of each. */
const users: User[] = [
  { id: 'alice', role: 'customer', customerId: 1 },
  { id: 'bob', role: 'customer', customerId: 2 },
  { id: 'sam', role: 'staff' },
];

const digest = (text: string | Buffer) => createHash('sha256').update(text).digest();

export function identify({ headers }: IncomingMessage): User | undefined {
  const given = digest(Buffer.from(/^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '', 'base64'));
  return users.find(({ id }) => timingSafeEqual(given, digest(`${id}:${id}-secret`)));
}

export const staff = ({ user }: { user: User }) => user.role === 'staff';
