// A value in somebody's description, which knows where it stands so that a note can say so.
import { isRow, isScalar, own } from '../../row.js';
import type { Source } from '../../syntax/parse-text.js';
import type { Path } from '../../syntax/source.js';

/** One file of a description. Data that was handed over parsed has no lines. */
export interface Part extends Pick<Source, 'value'>, Partial<Pick<Source, 'locate'>> {
  /** What messages call it. */
  readonly name?: string;
  /** The http, https or file URL that its references start from. */
  readonly url?: string;
}

export interface Node {
  readonly value: unknown;
  readonly part: Part;
  readonly path: Path;
  /** What `#` means here, if that is not the whole file. */
  readonly root?: Node;
}

export function rootOf(part: Part): Node {
  return { value: part.value, part, path: [] };
}

export function child(node: Node, ...steps: Path): Node {
  const path = [...node.path];
  let { value } = node;
  for (const step of steps) {
    path.push(Array.isArray(value) ? Number(step) : String(step));
    value = Array.isArray(value) ? value[Number(step)] : own(isRow(value) ? value : undefined, String(step));
  }
  return { ...node, value, path };
}

/** YAML makes a number of a version such as 1.2, so any single value counts. */
export function textAt(node: Node, ...steps: Path): string | undefined {
  const { value } = child(node, ...steps);
  return isScalar(value) && value !== '' ? String(value) : undefined;
}

/** RFC 6901, as a fragment. */
export function pointerTo({ path }: Node): string {
  return `#${path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')}`;
}
