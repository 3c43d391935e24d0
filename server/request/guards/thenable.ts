// Promises, and what passes for one, such as a query builder.

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

/** What a guard gave. A promise would count as true and as always the same version, so it is an error. */
export function synchronous<T>(value: T): T {
  if (!isThenable(value)) return value;
  if (value instanceof Promise) value.catch(() => undefined);
  throw new TypeError(
    'allow, when and version must be synchronous, but one gave a promise. Fetch what it needs in identify or load.',
  );
}
