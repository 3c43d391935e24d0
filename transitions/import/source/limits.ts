// Where reading a description stops. Each is far above the largest public ones.
import { DescriptionError } from './notes.js';

/** Of all its files together. */
export const MAX_BYTES = 32_000_000;
export const MAX_FILES = 1000;
export const MAX_OPERATIONS = 10_000;
/** References are used many times over, so a small text can stand for any number of these. */
export const MAX_PROPERTIES = 1_000_000;

export const TOO_LARGE = `A description may have at most ${MAX_BYTES / 1e6} MB.`;

/** Throws for a text that is too large to be parsed. */
export function checkSize(size: number, name: string | undefined): void {
  if (size > MAX_BYTES) throw new DescriptionError(name ?? '1:1', TOO_LARGE);
}
