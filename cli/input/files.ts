// The files that a command line names. "-" is standard input or output, and one that cannot be opened is wrong usage.
import { access, constants, lstat, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { causeOf, Failure, FOLDER } from '../output/failure.js';
import { printDocument } from '../output/print.js';

/** What messages call a file that is read. */
export function nameOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

export async function readBytes(file: string): Promise<Buffer<ArrayBuffer>> {
  if (file === '-' && process.stdin.readableEnded) throw new Failure('Standard input can be read only once.', 2);
  if (file === '-' && process.stdin.isTTY) console.error('Reading standard input. End it with Ctrl-D.');
  return (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error) => {
    throw new Failure(`Cannot read ${nameOf(file)}: ${causeOf(error)}.`, 2);
  });
}

/** Asked before the work, so that none is done for a result that has nowhere to go. */
export async function checkWritable(file: string): Promise<void> {
  if (file === '-') return;
  const existing = await stat(file).catch(() => undefined);
  const cause = existing?.isDirectory()
    ? FOLDER
    : await access(existing ? file : `${dirname(file)}/`, constants.W_OK).catch(causeOf);
  if (cause) throw new Failure(`Cannot write ${file}: ${cause}.`, 2);
}

/** An earlier file stays whole until the new one is. */
async function replace(file: string, text: string, mode: number | undefined): Promise<void> {
  const existing = await lstat(file).catch(() => undefined);
  // A link, a pipe or a device is written through, where renaming would replace it.
  if (existing && !existing.isFile()) return writeFile(file, text, { mode });
  const draft = `${file}.${process.pid}.tmp`;
  try {
    await writeFile(draft, text, { mode });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

export async function writeText(file: string, text: string, mode?: number): Promise<void> {
  if (file === '-') return printDocument(text);
  await replace(file, text, mode).catch((error) => {
    throw new Failure(`Cannot write ${file}: ${causeOf(error)}.`);
  });
}
