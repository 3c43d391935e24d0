// The design that a file or a URL holds, in WeSTL or in a description language that is read into one.
import type { Origin } from '../../client/descriptions/source.js';
import { designOf } from '../../transitions/import/design.js';
import { type Imported, importApi, languageOf } from '../../transitions/import/index.js';
import { onDisk } from '../../transitions/import/source/files.js';
import { checkSize } from '../../transitions/import/source/limits.js';
import { summarised } from '../../transitions/import/source/notes.js';
import type { Design } from '../../transitions/model.js';
import { parseSource, type Source } from '../../transitions/syntax/parse-text.js';
import { designIn } from '../../transitions/wstl/design-file.js';
import { oneLine, printWarning } from '../output/print.js';
import { nameOf, readBytes } from './files.js';

/** A parsed text, and where it came from. */
export interface Found extends Source, Origin {
  readonly name: string;
}

export interface Read {
  readonly design: Design;
  /** Absent for WeSTL. */
  readonly imported?: Imported;
}

export async function parseFound(bytes: Uint8Array, origin: Origin & { readonly name: string }): Promise<Found> {
  checkSize(bytes.length, origin.name);
  return { ...(await parseSource(bytes, origin.name)), ...origin };
}

export async function findInFile(file: string): Promise<Found> {
  return parseFound(await readBytes(file), file === '-' ? { name: nameOf(file) } : onDisk(file));
}

/** Undefined for WeSTL. */
export async function importFound(found: Found): Promise<Required<Read> | undefined> {
  const language = languageOf(found.value);
  const imported = language && (await importApi(language, found, found.load));
  return imported && { imported, design: designOf(imported.api, imported.notes) };
}

/** Prints the warnings. `adapt` may first make an imported design fit its use, and add to them. */
export async function readFound(found: Found, adapt?: (read: Required<Read>) => Design): Promise<Read> {
  const read = await importFound(found);
  if (read === undefined) {
    const { design, warnings } = designIn(found, found.name);
    for (const warning of warnings) printWarning(warning);
    return { design };
  }
  const design = adapt?.(read) ?? read.design;
  for (const line of summarised(read.imported.notes.all())) printWarning(oneLine(line));
  return { ...read, design };
}
