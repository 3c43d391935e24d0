// `westl validate`: holds files against the WeSTL specification, or says what reading a description leaves out.
import type { Command } from 'commander';
import { DescriptionError, placeOfNode } from '../transitions/import/source/notes.js';
import type { Source } from '../transitions/syntax/parse-text.js';
import { placeOf, SourceError } from '../transitions/syntax/source.js';
import { inOrder, lint, located, type Remark } from '../transitions/wstl/lint/document.js';
import { serviceFindings } from '../transitions/wstl/lint/servable.js';
import { findInFile, importFound } from './input/design.js';
import { nameOf } from './input/files.js';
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

interface Finding {
  readonly place: string;
  readonly isError: boolean;
  readonly message: string;
}

async function findingsIn(file: string): Promise<Finding[]> {
  const name = nameOf(file);
  try {
    const found = await findInFile(file);
    const notes = (await importFound(found))?.imported.notes.all();
    if (notes)
      return notes.map(({ at, level, message }) => ({ place: placeOfNode(at), isError: level === 'fault', message }));
    return remarksOn(found).map((one) => ({ place: placeOf(name, one), isError: isError(one), message: one.message }));
  } catch (error) {
    if (error instanceof DescriptionError) return [{ place: error.place, isError: true, message: error.reason }];
    if (!(error instanceof SourceError)) throw error;
    return [{ place: placeOf(name, error.position), isError: true, message: error.reason }];
  }
}

async function validate(files: string[], { strict }: { readonly strict?: boolean }): Promise<void> {
  let exitCode = 0;
  for (const file of new Set(files)) {
    try {
      const remarks = await findingsIn(file);
      const errors = remarks.filter((remark) => remark.isError).length;
      const warnings = remarks.length - errors;
      exitCode = Math.max(exitCode, errors > 0 || (strict && warnings > 0) ? 1 : 0);
      const lines = remarks.map(
        (remark) => `${remark.place}: ${remark.isError ? 'error' : 'warning'}: ${remark.message}`,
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
    .description('hold WeSTL files against the specification, or list what reading a description leaves out')
    .argument('<file...>', 'WeSTL, OpenAPI 3, RestDoc or the tree schema, in JSON or YAML; - for standard input')
    .option('--strict', 'fail on warnings too')
    .addHelpText('after', EXAMPLES)
    .action(validate);
}
