#!/usr/bin/env node
// The `westl` command. It exits with 0, with 1 for a finding or a failure, and with 2 for wrong usage.
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { Failure } from './output/failure.js';
import { printError } from './output/print.js';

const SUBCOMMANDS = new Map<string, () => Promise<(program: Command) => void>>([
  ['validate', async () => (await import('./validate.js')).addValidate],
  ['render', async () => (await import('./render.js')).addRender],
  ['describe', async () => (await import('./describe.js')).addDescribe],
  ['serve', async () => (await import('./serve.js')).addServe],
  ['init', async () => (await import('./init.js')).addInit],
  ['get', async () => (await import('./get.js')).addGet],
  ['do', async () => (await import('./do.js')).addDo],
  ['dump', async () => (await import('./dump.js')).addDump],
  ['check', async () => (await import('./check.js')).addCheck],
  ['mcp', async () => (await import('./mcp.js')).addMcp],
]);

const EXAMPLES = `
Examples:
  westl serve shop.db --write
  westl validate design.yaml
  westl serve design.yaml
  westl describe design.yaml --as openapi
  westl get http://localhost:3000 listTasks
  westl check http://localhost:3000`;

const program = new Command('westl')
  .description('Work with databases, WeSTL designs and hypermedia services.')
  .version(createRequire(import.meta.url)('westl/package.json').version)
  .addHelpText('after', EXAMPLES)
  .showHelpAfterError('Add --help for usage.')
  .enablePositionalOptions()
  .exitOverride();

// Only the help needs them all.
const wanted = SUBCOMMANDS.get(process.argv[2] ?? '');
for (const add of await Promise.all((wanted ? [wanted] : [...SUBCOMMANDS.values()]).map((load) => load())))
  add(program);

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') printError(error);
  process.exit(error.code === 'EPIPE' ? process.exitCode : 1);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    printError(error);
    process.exitCode = error instanceof Failure ? error.exitCode : 1;
  }
}
