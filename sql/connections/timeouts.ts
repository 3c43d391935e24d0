// How long each thing may take.

/** All are in milliseconds. */
export interface Timeouts {
  /** PostgreSQL: getting a connection, and each answer on the connections that only listen or ask after a commit. */
  readonly connect: number;
  /** PostgreSQL: one statement. The server ends it then, and a whole transaction after three times as long. 0 is none. */
  readonly statement: number;
  /** PostgreSQL: how much longer than `statement` the server may be silent before the connection counts as dead. */
  readonly grace: number;
  /** PostgreSQL: trying to learn what became of a commit that got no answer. */
  readonly outcome: number;
  /** PostgreSQL: the pause before the listening connection is tested or, once lost, tried again. */
  readonly beat: number;
  /** SQLite: waiting for the write lock. */
  readonly lock: number;
  /** A pause within a transaction, after which it counts as abandoned and is rolled back. */
  readonly idleTransaction: number;
}

const DEFAULT_TIMEOUTS: Timeouts = {
  connect: 5000,
  statement: 10_000,
  grace: 1000,
  outcome: 5000,
  beat: 1000,
  lock: 5000,
  idleTransaction: 5000,
};

export function timeoutsOf(given: Partial<Timeouts> = {}): Timeouts {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (!Object.hasOwn(DEFAULT_TIMEOUTS, name))
      throw new TypeError(`There is no timeout "${name}". There are ${Object.keys(DEFAULT_TIMEOUTS).join(', ')}.`);
    // Three times the longest still fits a timer.
    if (!Number.isInteger(value) || value < 0 || value > 700_000_000)
      throw new TypeError(
        `The timeout "${name}" must be a whole number of milliseconds, up to 700000000, not ${value}.`,
      );
  }
  return { ...DEFAULT_TIMEOUTS, ...Object.fromEntries(set) };
}
