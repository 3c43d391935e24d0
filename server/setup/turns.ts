// Lets callers use something one at a time, in the order in which they asked.

/** Waits for a turn, and gives the function that ends it. Each `key` has a line of its own. */
export type TakeTurn = (key?: string) => Promise<() => void>;

export function createTurns(): TakeTurn {
  /** For each key that is in use, those who wait for it. */
  const lines = new Map<string, (() => void)[]>();
  return (key = '') =>
    new Promise((resolve) => {
      let isOver = false;
      const end = (): void => {
        if (isOver) return;
        isOver = true;
        const next = lines.get(key)?.shift();
        if (next) next();
        else lines.delete(key);
      };
      const line = lines.get(key);
      if (line) line.push(() => resolve(end));
      else {
        lines.set(key, []);
        resolve(end);
      }
    });
}
