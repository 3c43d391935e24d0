// Reads the files of a description from the disk.
import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
// Not by name: an ESM bundle's banner often declares `fileURLToPath` too.
import * as nodeUrl from 'node:url';
import { checkSize } from './limits.js';
import type { Load } from './references.js';

export interface Opened {
  readonly name: string;
  readonly url: string;
  /** Reads the files that it refers to. */
  readonly load: Load;
}

/** A device or a pipe might never end. */
export async function readWhole(file: string): Promise<Uint8Array> {
  const found = await stat(file).catch((cause: NodeJS.ErrnoException) => {
    const why = cause.code === 'ENOENT' ? 'there is no such file' : cause.code;
    throw new TypeError(`Cannot read ${file}: ${why}.`, { cause });
  });
  if (!found.isFile()) throw new TypeError(`Cannot read ${file}: it is not a file.`);
  checkSize(found.size, file);
  return readFile(file);
}

/** `given` is a path or a file URL. Its references stay in its folder, so a stranger's file reads none of the user's. */
export function onDisk(given: string): Opened {
  const name = /^file:/i.test(given) ? nodeUrl.fileURLToPath(given) : given;
  const folder = dirname(name);
  const below = (from: string, to: string): string => {
    const way = relative(from, to);
    if (way.split(sep)[0] !== '..' && !way.includes(':')) return way;
    throw new TypeError("A file outside the description's folder is not read.");
  };
  const load: Load = async (url) => {
    const file = join(folder, below(folder, nodeUrl.fileURLToPath(url)));
    // A symbolic link may lead out too.
    const real = await realpath(file).catch(() => undefined);
    if (real !== undefined) below(await realpath(folder), real);
    return { name: file, bytes: await readWhole(file) };
  };
  return { name, url: nodeUrl.pathToFileURL(name).href, load };
}
