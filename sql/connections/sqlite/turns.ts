// Lets callers use something one at a time, in the order in which they asked.

/** Waits for a turn, and gives the function that ends it. */
export type TakeTurn = () => Promise<() => void>;

export function createTurns(): TakeTurn {
  let last: Promise<void> = Promise.resolve();
  return () =>
    new Promise((start) => {
      last = last.then(() => new Promise<void>((end) => start(end)));
    });
}
