// Follows `$ref`. A description reaches only what lies beside it: files in its folder, or URLs of its origin.
import type { Row } from '../../model.js';
import { isRow } from '../../row.js';
import { parseSource } from '../../syntax/parse-text.js';
import { MAX_DEPTH } from '../../syntax/source.js';
import { MAX_BYTES, MAX_FILES, TOO_LARGE } from './limits.js';
import { child, type Node, type Part, rootOf, textAt } from './node.js';
import { type Notes, refusal } from './notes.js';

/** Gets a file that lies beside the description. It rejects with a sentence that says why it cannot. */
export type Load = (url: string) => Promise<{ readonly name: string; readonly bytes: Uint8Array }>;

/** By URL: the file, or why it was not read. */
export type Parts = ReadonlyMap<string, Part | string>;

export interface References {
  /** What the reference in a text node leads to. Undefined, with a note, if that is nothing. */
  target(reference: Node): Node | undefined;
  /** The end of a chain of `$ref`, which for most nodes is the node itself. */
  follow(node: Node): Node | undefined;
}

/** Not by `origin`, which is "null" for every file and is borrowed by a blob. */
function siteOf(url: string): string {
  const { protocol, host } = new URL(url);
  return `${protocol}//${host}`;
}

/** The URL of the file that a reference names, if it may be read. */
function fileOf(reference: string, { url }: Part): string | undefined {
  if (url === undefined || !URL.canParse(reference, url)) return undefined;
  const address = Object.assign(new URL(reference, url), { hash: '', username: '', password: '' });
  return siteOf(address.href) === siteOf(url) ? address.href : undefined;
}

/** The other files that one names. RestDoc has a `url` for a schema that is kept elsewhere. */
function filesIn(part: Part): Set<string> {
  const files = new Set<string>();
  // The set grows while it is walked, and data that holds itself is seen once.
  const values = new Set<unknown>([part.value]);
  for (const value of values) {
    const { $ref, type, url }: Row = isRow(value) ? value : {};
    const reference = $ref ?? (type === 'url' ? url : undefined);
    const file = typeof reference === 'string' && !reference.startsWith('#') && fileOf(reference, part);
    if (file) files.add(file);
    for (const inner of Object.values(value ?? {})) if (typeof inner === 'object') values.add(inner);
  }
  return files;
}

export async function loadParts(first: Part, load: Load | undefined): Promise<Parts> {
  const parts = new Map<string, Part | string>([[fileOf('', first) ?? '', first]]);
  if (load === undefined) return parts;
  let size = 0;
  for (const part of parts.values()) {
    for (const url of typeof part === 'string' ? [] : filesIn(part)) {
      if (parts.has(url)) continue;
      if (parts.size >= MAX_FILES) throw refusal(rootOf(first), `A description may have at most ${MAX_FILES} files.`);
      try {
        const { name, bytes } = await load(url);
        size += bytes.length;
        if (size <= MAX_BYTES) parts.set(url, { ...(await parseSource(bytes, name)), name, url });
      } catch (error) {
        if (!(error instanceof Error) || error.name === 'AbortError') throw error;
        parts.set(url, error.message);
      }
      if (size > MAX_BYTES) throw refusal(rootOf(first), TOO_LARGE);
    }
  }
  return parts;
}

function stepsOf(fragment: string): string[] {
  // Many files leave a percent sign in a pointer as it is.
  const decoded = fragment.replace(/(?:%[\da-f]{2})+/gi, (run) => new URLSearchParams(`_=${run}`).get('_') ?? run);
  return decoded.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function createReferences(parts: Parts, notes: Notes): References {
  function startOf(at: Node, address: string): Node | undefined {
    if (address === '') return at.root ?? rootOf(at.part);
    const file = fileOf(address, at.part);
    const part = file === undefined ? undefined : parts.get(file);
    if (typeof part === 'object') return rootOf(part);
    const why =
      at.part.url === undefined && !URL.canParse(address)
        ? 'Give the description as a file or a URL, so that what lies beside it can be found.'
        : 'Nothing is read from another host, and no local file for a description that is not one.';
    return notes.lost(at, `The reference to "${address}" is not followed. ${part ?? why}`);
  }

  function target(reference: Node): Node | undefined {
    const text = String(reference.value);
    const [, address = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(text) ?? [];
    const start = startOf(reference, address);
    if (start === undefined) return undefined;
    const [anchor, ...steps] = stepsOf(fragment);
    if (anchor) return notes.lost(reference, `"${text}" is not followed: only a JSON pointer is, such as "#/a/b".`);
    const found = steps.length > MAX_DEPTH ? undefined : child(start, ...steps);
    return found?.value === undefined ? notes.fault(reference, `"${text}" leads to nothing.`) : found;
  }

  function follow(node: Node): Node | undefined {
    const seen = new Set<unknown>();
    let at: Node | undefined = node;
    while (at && textAt(at, '$ref') !== undefined) {
      if (seen.has(at.value)) return notes.fault(node, 'This reference leads back to itself.');
      if (seen.add(at.value).size > MAX_DEPTH)
        throw refusal(node, `This leads through more than ${MAX_DEPTH} references.`);
      at = target(child(at, '$ref'));
    }
    return at;
  }

  return { target, follow };
}
