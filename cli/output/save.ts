// Puts a download where the command line says. A file has its name only once it is whole.
import { randomBytes } from 'node:crypto';
import { createWriteStream, rmSync } from 'node:fs';
import { link, lstat, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ClientError, type Download } from '../../client/index.js';
import { mediaTypeOf } from '../../client/readers/index.js';
import { causeOf, Failure } from './failure.js';
import { printable } from './print.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const isThere = (path: string): Promise<boolean> => lstat(path).then(Boolean, () => false);
const taken = (path: string): Failure => new Failure(`${path} exists already. Add --force to replace it.`);

async function* asPrintable(body: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let last = '\n';
  for await (const chunk of body) {
    const text = printable(decoder.decode(chunk, { stream: true }).replaceAll('\r', ''));
    last = text.at(-1) ?? last;
    yield text;
  }
  if (last !== '\n') yield '\n';
}

/** A pipe gets the exact bytes. A terminal gets text alone, with no control characters. */
export async function printDownload({ name, type, body }: Download): Promise<void> {
  const { stdout } = process;
  if (stdout.isTTY && !/^text\/|[/+](?:json|xml|yaml)$/.test(mediaTypeOf(type))) {
    await body.cancel();
    throw new Failure(
      `"${name}" is ${mediaTypeOf(type)}, not text. Save it with -o FILE, or with -o . under that name.`,
      2,
    );
  }
  try {
    for await (const part of stdout.isTTY ? asPrintable(body) : body)
      if (!stdout.write(part)) await new Promise((resolve) => stdout.once('drain', resolve));
  } catch (error) {
    throw error instanceof ClientError ? new Failure(`${error.message}\nThe output is not the whole file.`) : error;
  }
}

/** A link cannot replace a file that has appeared meanwhile, as renaming would. Not every file system has links. */
async function publish(draft: string, path: string, force: boolean): Promise<void> {
  if (force) return rename(draft, path);
  await link(draft, path).catch(async () => {
    if (await isThere(path)) throw taken(path);
    await rename(draft, path);
  });
}

async function writeWhole(parts: AsyncIterable<Uint8Array>, path: string, force: boolean): Promise<void> {
  const existing = await lstat(path).catch(() => undefined);
  if (existing && !force) throw taken(path);
  const draft = join(dirname(path), `.westl-${randomBytes(6).toString('hex')}.part`);
  const leave = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, leave);
  try {
    // A private file stays private when it is replaced.
    const mode = existing?.isFile() ? existing.mode & 0o666 : undefined;
    await pipeline(parts, createWriteStream(draft, { flags: 'wx', flush: true, mode }));
    await publish(draft, path, force);
  } finally {
    await rm(draft, { force: true });
    for (const signal of SIGNALS) process.off(signal, leave);
  }
}

/** `target` is a file, or a folder for a file of the server's name. Gives where it went, and its size. */
export async function saveDownload(
  { name, body }: Download,
  target: string,
  force = false,
): Promise<{ path: string; size: number }> {
  const existing = await stat(target).catch(() => undefined);
  const path = existing?.isDirectory() || /[/\\]$/.test(target) ? join(target, name) : target;
  let size = 0;
  async function* parts(): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      size += chunk.length;
      yield chunk;
    }
  }
  try {
    // A pipe or a device that the user has named is written through, where renaming would replace it.
    if (existing?.isFIFO() || existing?.isCharacterDevice()) await pipeline(parts(), createWriteStream(target));
    else await writeWhole(parts(), path, force);
    return { path, size };
  } catch (error) {
    await body.cancel().catch(() => undefined);
    if (error instanceof Failure || !(error instanceof Error)) throw error;
    throw new Failure(
      error instanceof ClientError
        ? `${error.message}\nNothing was saved.`
        : `Cannot write ${path}: ${causeOf(error)}.`,
    );
  }
}
