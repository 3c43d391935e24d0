// `westl describe`: a design file or a running service, in any description language.
import { type Command, InvalidArgumentError } from 'commander';
import { isWebUrl } from '../client/links/url.js';
import { DESCRIPTION_FORMATS, describeDesign } from '../descriptions/formats.js';
import { withFormats } from '../representors/formats.js';
import type { Design } from '../transitions/model.js';
import type { Source } from '../transitions/syntax/parse-text.js';
import { startFaults } from '../transitions/wstl/lint/servable.js';
import { type Asking, fetchDescription } from './input/fetch-description.js';
import { nameOf } from './input/files.js';
import { asOption, headerOption, timeoutOption } from './input/flags.js';
import { designOf, readSource } from './input/wstl-file.js';
import { Failure } from './output/failure.js';
import { printDocument, printWarning } from './output/print.js';
import { redactText } from './output/redact.js';
import { withHrefs } from './prototype/hrefs.js';

interface Options extends Asking {
  readonly base?: string;
}

const EXAMPLES = `
Examples:
  westl describe design.yaml --as openapi --base https://api.example.com > openapi.json
  westl describe design.yaml --as html > reference.html
  westl describe http://localhost:3000 --as blueprint`;

function baseUrl(text: string): string {
  if (isWebUrl(text) && !/[?#@]/.test(text)) return new URL(text).href.replace(/\/+$/, '');
  throw new InvalidArgumentError('Give a URL with no query, such as https://example.com/api.');
}

/** Every language but WeSTL needs paths, and a design that a service could start on. */
function described(design: Design, name: string): Design {
  const complete = withHrefs(design);
  const faults = startFaults(complete);
  if (faults.length > 0)
    throw new Failure(`${name} cannot be described.\n${faults.map((fault) => `  - ${fault}`).join('\n')}`);
  if (design.transitions.some(({ href }) => href === undefined))
    printWarning('A transition without an href is described at the path that "westl serve" gives it.');
  return complete;
}

function describeSource(source: Source, name: string, { as, base }: Options): Promise<string> {
  const design = designOf(source, name);
  return describeDesign(as === 'wstl' ? design : described(design, name), as, { formats: withFormats(), base });
}

async function describe(from: string, options: Options): Promise<string> {
  if (!isWebUrl(from)) return describeSource(await readSource(from), nameOf(from), options);
  const found = await fetchDescription(from, options);
  if (typeof found !== 'string') return describeSource(found, redactText(from), options);
  if (options.base !== undefined) throw new Failure('--base is for design files. A service states its own URL.', 2);
  return found;
}

export function addDescribe(program: Command): void {
  program
    .command('describe')
    .description('describe a design or a running service in any description language')
    .argument('<file|url>', "a design file, - for standard input, or the URL of a service's entry point or of a design")
    .addOption(asOption(DESCRIPTION_FORMATS))
    .option('--base <url>', 'where the design will be served', baseUrl)
    .addOption(headerOption())
    .addOption(timeoutOption())
    .addHelpText('after', EXAMPLES)
    .action(async (from: string, options: Options) => printDocument(await describe(from, options)));
}
