#!/usr/bin/env node
// The `westl` command. It exits with 0, with 1 for a finding or a failure, and with 2 for wrong usage.
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addCheck } from './check.js';
import { addDescribe } from './describe.js';
import { addDo } from './do.js';
import { addDump } from './dump.js';
import { addGet } from './get.js';
import { addInit } from './init.js';
import { addMcp } from './mcp.js';
import { Failure } from './output/failure.js';
import { printError } from './output/print.js';
import { addRender } from './render.js';
import { addServe } from './serve.js';
import { addValidate } from './validate.js';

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

for (const add of [addValidate, addRender, addDescribe, addServe, addInit, addGet, addDo, addDump, addCheck, addMcp])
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
