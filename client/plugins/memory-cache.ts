import type { Cache } from './plugin.js';

const MAX_ENTRIES = 500;
const MAX_CHARACTERS = 16_000_000;

/** The default cache. When it is full, what was used longest ago goes. */
export function memoryCache(): Cache {
  const entries = new Map<string, string>();
  let characters = 0;
  const take = (key: string): string | undefined => {
    const value = entries.get(key);
    entries.delete(key);
    characters -= value?.length ?? 0;
    return value;
  };
  const put = (key: string, value: string | undefined): string | undefined => {
    if (value === undefined || value.length > MAX_CHARACTERS) return undefined;
    entries.set(key, value);
    characters += value.length;
    return value;
  };
  return {
    get: (key) => put(key, take(key)),
    set(key, value) {
      take(key);
      put(key, value);
      for (const oldest of entries.keys()) {
        if (entries.size <= MAX_ENTRIES && characters <= MAX_CHARACTERS) break;
        take(oldest);
      }
    },
  };
}
