import type { RenderContext } from '../representor.js';

/** A cache that holds nothing alive: an entry goes when its key or its function does. */
export function createMemo(): RenderContext['memo'] {
  const caches = new WeakMap<object, WeakMap<object, unknown>>();
  return <Key extends object, Value>(key: Key, make: (key: Key) => Value): Value => {
    let cache = caches.get(make);
    if (cache === undefined) {
      cache = new WeakMap();
      caches.set(make, cache);
    }
    let value = cache.get(key) as Value | undefined;
    if (value === undefined) {
      value = make(key);
      cache.set(key, value);
    }
    return value;
  };
}
