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

export const DEFAULT_TIMEOUTS: Timeouts = {
  connect: 5000,
  statement: 10_000,
  grace: 1000,
  outcome: 5000,
  beat: 1000,
  lock: 5000,
  idleTransaction: 5000,
};
