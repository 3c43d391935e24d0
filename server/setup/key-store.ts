import type { Awaitable } from './handler-types.js';

/** Where idempotency keys are kept. Keys are at most 64 ASCII characters, and values are text. */
export interface KeyStore {
  /**
   * Stores the value for that many seconds if the key has none, and gives undefined. Otherwise it gives the value that
   * is there. Of several callers at once, only one may get undefined.
   */
  add(key: string, value: string, seconds: number): Awaitable<string | undefined>;
  /** Stores the value for that many seconds, in place of any other. */
  set(key: string, value: string, seconds: number): Awaitable<unknown>;
  delete(key: string): Awaitable<unknown>;
}

/** About 30 MB. Past it the oldest keys are forgotten early. */
const MOST_KEYS = 100_000;

/** Keys within one process. */
export function localKeys(most = MOST_KEYS): KeyStore {
  const entries = new Map<string, { readonly value: string; readonly until: number }>();
  const set = (key: string, value: string, seconds: number): undefined => {
    const now = Date.now();
    entries.delete(key);
    entries.set(key, { value, until: now + seconds * 1000 });
    if (entries.size <= most) return;
    // Many at a time, since a Map is slow to find its first entry after deletions.
    for (const [oldest] of entries) {
      if (entries.size <= most * 0.99) break;
      entries.delete(oldest);
    }
  };
  return {
    add(key, value, seconds) {
      const known = entries.get(key);
      return known && known.until > Date.now() ? known.value : set(key, value, seconds);
    },
    set,
    delete: (key) => entries.delete(key),
  };
}
