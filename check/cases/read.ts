// Written cases from a file or from code. All that is wrong with them is said at once, before any is sent.
import { readFile } from 'node:fs/promises';
// Not by name: an ESM bundle's banner often declares `fileURLToPath` too.
import * as nodeUrl from 'node:url';
import { parseSource } from '../../transitions/syntax/parse-text.js';
import { type Path, placeOf, SourceError } from '../../transitions/syntax/source.js';
import type { CheckCase } from '../case.js';
import { UsageError } from '../options.js';
import { faultsIn } from './validate.js';

function accepted(cases: unknown, place: (path: Path) => string): readonly CheckCase[] {
  const faults = faultsIn(cases).map(({ path, message }) => `${place(path)}: ${message}`);
  if (faults.length > 0) throw new UsageError(faults.join('\n'));
  return cases as readonly CheckCase[];
}

/** The cases in a file's content. */
export async function casesIn(bytes: Uint8Array, file: string): Promise<readonly CheckCase[]> {
  const { value, locate } = await parseSource(bytes, file).catch((error: unknown) => {
    throw error instanceof SourceError ? new UsageError(error.message) : error;
  });
  return accepted(value, (path) => placeOf(file, locate(path)));
}

async function readCases(file: string): Promise<readonly CheckCase[]> {
  const bytes = await readFile(file).catch(({ code }: NodeJS.ErrnoException) => {
    throw new UsageError(code === 'ENOENT' ? `There is no file ${file}.` : `${file} cannot be read (${code}).`);
  });
  return casesIn(bytes, file);
}

export async function loadCases(given: string | URL | readonly CheckCase[]): Promise<readonly CheckCase[]> {
  if (given instanceof URL) return readCases(nodeUrl.fileURLToPath(given));
  if (typeof given === 'string') return readCases(given);
  return accepted(given, (path) => ['cases', ...path].join('.'));
}
