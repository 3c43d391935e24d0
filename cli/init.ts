// `westl init`: what `serve` makes of a database, as a program to own and change.
import { readFile, writeFile } from 'node:fs/promises';
import { isAbsolute, relative } from 'node:path';
import type { Command } from 'commander';
import { planOf } from './database/plan.js';
import { programOf } from './database/program.js';
import { type DatabaseFlags, withDatabaseFlags } from './database/selection.js';
import { openGiven } from './database/source.js';
import { type AddressFlags, allowedHostsOn, hostOption, portOption } from './input/address.js';
import { causeOf, Failure } from './output/failure.js';
import { counted, oneLine, printDocument, printWarning } from './output/print.js';

interface Options extends AddressFlags, DatabaseFlags {
  readonly output: string;
}

const EXAMPLES = `
The program serves what "westl serve" would with the same flags. It reads a PostgreSQL URL from DATABASE_URL, so it
holds no password. No file is overwritten, and the database is not changed.

Examples:
  westl init shop.db --write
  westl init $DATABASE_URL --only album,artist --output music.ts`;

async function create(file: string, text: string): Promise<void> {
  await writeFile(file, text, { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'EEXIST')
      throw new Failure(`${file} exists already. Move it, or name another file with --output.`);
    throw new Failure(`Cannot write ${file}: ${causeOf(error)}.`, 2);
  });
}

/** The program awaits at its top level, which only a module may. */
async function isInModule(file: string): Promise<boolean> {
  return file.endsWith('.mts') || /"type"\s*:\s*"module"/.test(await readFile('package.json', 'utf8').catch(() => ''));
}

async function init(database: string, options: Options): Promise<void> {
  const { output: out, host, port, write = false } = options;
  const opened = await openGiven(database, true);
  await opened.db.close();
  const plan = planOf(opened, options);
  const path = opened.path && (isAbsolute(database) ? opened.path : relative('.', opened.path));
  const text = programOf(plan, { title: opened.title, path, write, host, port });
  if (out === '-') printDocument(text);
  else {
    await create(out, text);
    const steps = [
      ...((await isInModule(out)) ? [] : ['npm pkg set type=module']),
      `${path === undefined ? 'DATABASE_URL=postgres://… ' : ''}npx tsx ${out}`,
    ];
    console.log(oneLine(`Wrote ${out}, with ${counted(plan.resources.length, 'resource')}. To start it:`));
    for (const step of steps) console.log(`  ${oneLine(step)}`);
  }
  for (const note of plan.notes) console.error(oneLine(note));
  if (!allowedHostsOn(host))
    printWarning(`Anybody who can reach ${host} will be able to read ${write ? 'and change ' : ''}the rows.`);
}

export function addInit(program: Command): void {
  withDatabaseFlags(program.command('init'))
    .description('write a typed app.ts that serves a database')
    .argument('<database>', 'a SQLite file or a postgres:// URL')
    .option('-o, --output <file>', 'the file to write; - for standard output', 'app.ts')
    .addOption(portOption())
    .addOption(hostOption())
    .addHelpText('after', EXAMPLES)
    .action(init);
}
