// `westl render`: a runtime WeSTL document in any format, with no server.
import type { Command } from 'commander';
import { withFormats } from '../representors/formats.js';
import { render } from '../representors/render.js';
import { fieldOf, isRow } from '../transitions/row.js';
import { placeOf } from '../transitions/syntax/source.js';
import { lint } from '../transitions/wstl/lint/document.js';
import { readWstl } from '../transitions/wstl/read.js';
import { nameOf } from './input/files.js';
import { asOption } from './input/flags.js';
import { readSource } from './input/wstl-file.js';
import { Failure } from './output/failure.js';
import { printDocument, printWarning } from './output/print.js';

const EXAMPLES = `
Examples:
  westl render page.json --as html > page.html
  curl -s http://localhost:3000/tasks | westl render - --as siren`;

async function run(file: string, { as }: { readonly as: string }): Promise<void> {
  const source = await readSource(file);
  const faults = lint(source)
    .filter(({ level }) => level === 'lost')
    .map((remark) => `${placeOf(nameOf(file), remark)}: ${remark.message}`);
  const wstl = fieldOf(source.value, 'wstl');
  if (!isRow(wstl)) throw new Failure(faults.join('\n'));
  // WeSTL has a reader carry on, so what is malformed is only named.
  for (const fault of faults) printWarning(fault);
  const document = readWstl({ wstl });
  const unlinked = document.actions.filter(({ href }) => href === undefined).map(({ name }) => name);
  if (unlinked.length > 0) printWarning(`Without an href, most formats cannot offer ${unlinked.join(', ')}.`);
  printDocument(await render(document, as));
}

export function addRender(program: Command): void {
  program
    .command('render')
    .description('turn a runtime WeSTL document into any format')
    .argument('<file>', 'the document, in JSON or YAML; - for standard input')
    .addOption(asOption(withFormats()))
    .addHelpText('after', EXAMPLES)
    .action(run);
}
