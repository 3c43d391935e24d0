// Change notices, and the long polls that wait for them.

/**
 * How the instances of a service tell each other that something changed. A notice carries nothing: each long
 * poll reads its own resource again, so a spare notice does no harm.
 */
export interface ChangeNotices {
  /** Called after every write. It must reach the listeners of every instance, this one's too. */
  publish(): unknown;
  /** Adds a listener, and gives the function that removes it. */
  subscribe(listener: () => void): () => void;
}

/** Notices within one process. */
export function localChanges(): ChangeNotices {
  const listeners = new Set<() => void>();
  return {
    publish() {
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** The long polls that are being held. They share one subscription, which exists only while there are any. */
export interface Waiters {
  /** Adds a waiter unless `limit` are held already, and gives the function that removes it. */
  join(limit: number, wake: () => void): (() => void) | undefined;
  isClosed(): boolean;
  close(): void;
}

export function createWaiters(changes: ChangeNotices): Waiters {
  const held = new Set<() => void>();
  let unsubscribe: (() => void) | undefined;
  let isClosed = false;
  const wakeAll = (): void => {
    for (const wake of held) wake();
  };
  return {
    join(limit, wake) {
      if (isClosed || held.size >= limit) return undefined;
      unsubscribe ??= changes.subscribe(wakeAll);
      held.add(wake);
      return () => {
        held.delete(wake);
        if (held.size > 0) return;
        unsubscribe?.();
        unsubscribe = undefined;
      };
    },
    isClosed: () => isClosed,
    close() {
      isClosed = true;
      wakeAll();
    },
  };
}
