// `westl validate`: holds files against the WeSTL specification.
import type { Command } from 'commander';
import type { Source } from '../transitions/syntax/parse-text.js';
import { placeOf, SourceError } from '../transitions/syntax/source.js';
import { inOrder, lint, located, type Remark } from '../transitions/wstl/lint/document.js';
import { serviceFindings } from '../transitions/wstl/lint/servable.js';
import { nameOf } from './input/files.js';
import { readSource } from './input/wstl-file.js';
import { Failure } from './output/failure.js';
import { counted, printable, printError } from './output/print.js';

const EXAMPLES = `
Exits with 1 if there is an error or, with --strict, a warning.

Examples:
  westl validate design.yaml
  westl validate --strict designs/*.json
  curl -s http://localhost:3000 | westl validate -`;

const isError = ({ level }: Remark): boolean => level === 'lost' || level === 'breach';

/** No other WeSTL reader takes YAML, so there our own spellings need no mention. In JSON, flat keys get one. */
function remarksOn(source: Source): Remark[] {
  const all = lint(source);
  const [flat, ...moreFlat] = all.filter(({ level }) => level === 'flat');
  const remarks = all.filter(({ level }) => level !== 'flat' && (level !== 'liberty' || source.syntax === 'json'));
  if (flat && source.syntax === 'json')
    remarks.push({ ...flat, message: flat.message + (moreFlat.length > 0 ? ` ${moreFlat.length} more follow.` : '') });
  if (!all.some(isError)) remarks.push(...located(source, serviceFindings(source.value)));
  return inOrder(remarks);
}

async function remarksIn(file: string): Promise<Remark[]> {
  try {
    return remarksOn(await readSource(file));
  } catch (error) {
    if (error instanceof SourceError) return [{ level: 'lost', message: error.reason, ...error.position }];
    throw error;
  }
}

async function validate(files: string[], { strict }: { readonly strict?: boolean }): Promise<void> {
  let exitCode = 0;
  for (const file of new Set(files)) {
    try {
      const remarks = await remarksIn(file);
      const errors = remarks.filter(isError).length;
      const warnings = remarks.length - errors;
      exitCode = Math.max(exitCode, errors > 0 || (strict && warnings > 0) ? 1 : 0);
      const lines = remarks.map(
        (remark) => `${placeOf(nameOf(file), remark)}: ${isError(remark) ? 'error' : 'warning'}: ${remark.message}`,
      );
      const summary = remarks.length === 0 ? 'valid' : `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
      // A line break in a key must not pass for a finding of its own.
      const report = [...lines, `${nameOf(file)}: ${summary}`].map((line) => line.replaceAll('\n', '\\n'));
      console.log(printable(report.join('\n')));
    } catch (error) {
      // The other files are still checked.
      if (!(error instanceof Failure)) throw error;
      printError(error);
      exitCode = error.exitCode;
    }
    process.exitCode = exitCode;
  }
}

export function addValidate(program: Command): void {
  program
    .command('validate')
    .description('hold WeSTL files against the specification')
    .argument('<file...>', 'design-time or runtime documents, in JSON or YAML; - for standard input')
    .option('--strict', 'fail on warnings too')
    .addHelpText('after', EXAMPLES)
    .action(validate);
}
