// `westl describe`: a design, a description or a running service, in any description language.
import { type Command, InvalidArgumentError } from 'commander';
import { absolute, isWebUrl } from '../client/links/url.js';
import { DESCRIPTION_FORMATS, describeDesign } from '../descriptions/formats.js';
import { withFormats } from '../representors/formats.js';
import type { Imported } from '../transitions/import/index.js';
import type { Design } from '../transitions/model.js';
import { startFaults } from '../transitions/wstl/lint/servable.js';
import { type Found, findInFile, readFound } from './input/design.js';
import { type Asking, fetchDescription } from './input/fetch-description.js';
import { asOption, headerOption, timeoutOption } from './input/flags.js';
import { Failure } from './output/failure.js';
import { printDocument, printWarning } from './output/print.js';
import { withHrefs } from './prototype/hrefs.js';

interface Options extends Asking {
  readonly base?: string;
}

const EXAMPLES = `
Examples:
  westl describe design.yaml --as openapi --base https://api.example.com > openapi.json
  westl describe design.yaml --as html > reference.html
  westl describe openapi.yaml --as wstl > design.json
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

/** Where an imported description says that its API is. */
function serverOf({ api: { server }, notes }: Imported, { url }: Found): string | undefined {
  if (server === undefined) return undefined;
  const address = absolute(server.url, url ?? 'file:') ?? '';
  if (isWebUrl(address) && !/[?#@{]/.test(address + server.url)) return address.replace(/\/+$/, '');
  return notes.design(server.at, `The server "${server.url}" is no whole URL, so it is left out. Give --base.`);
}

async function describeFound(found: Found, { as, base: given }: Options): Promise<string> {
  let base = given;
  const { design } = await readFound(found, ({ design: whole, imported }) => {
    base ??= serverOf(imported, found);
    return whole;
  });
  return describeDesign(as === 'wstl' ? design : described(design, found.name), as, { formats: withFormats(), base });
}

async function describe(from: string, options: Options): Promise<string> {
  const found = await (isWebUrl(from) ? fetchDescription(from, options) : findInFile(from));
  if (typeof found !== 'string') return describeFound(found, options);
  if (options.base !== undefined) throw new Failure('--base is for design files. A service states its own URL.', 2);
  return found;
}

export function addDescribe(program: Command): void {
  program
    .command('describe')
    .description('describe a design or a running service in any description language')
    .argument(
      '<file|url>',
      "a design in WeSTL, OpenAPI 3, RestDoc or the tree schema; - for standard input; or a service's entry point",
    )
    .addOption(asOption(DESCRIPTION_FORMATS))
    .option('--base <url>', 'where the design will be served', baseUrl)
    .addOption(headerOption())
    .addOption(timeoutOption())
    .addHelpText('after', EXAMPLES)
    .action(async (from: string, options: Options) => printDocument(await describe(from, options)));
}
