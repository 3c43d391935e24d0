// `westl serve`: a database as a back office and an API, or a design as a site to click through.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { Command } from 'commander';
import { isWebUrl } from '../client/links/url.js';
import { defineResource } from '../resources/define.js';
import { createService, type Service } from '../server/service.js';
import type { ServiceOptions } from '../server/setup/options.js';
import { planOf } from './database/plan.js';
import { type DatabaseFlags, withDatabaseFlags } from './database/selection.js';
import { isDatabase, openGiven } from './database/source.js';
import { type AddressFlags, allowedHostsOn, hostInUrl, hostOption, portOption } from './input/address.js';
import { type Found, findInFile, parseFound, readFound } from './input/design.js';
import { fetchDescription } from './input/fetch-description.js';
import { headerOption, type RequestFlags, timeoutOption } from './input/flags.js';
import { Failure } from './output/failure.js';
import { counted, oneLine, printError, printWarning } from './output/print.js';
import { redactText } from './output/redact.js';
import { asPrototype } from './prototype/imported.js';
import { createPrototype, NOTICE } from './prototype/service.js';

type Options = AddressFlags & DatabaseFlags & RequestFlags;
type Shared = Pick<ServiceOptions, 'allowedHosts' | 'onError'>;

interface Site {
  readonly service: Pick<Service, 'handler' | 'close'>;
  readonly name: string;
  /** What becomes of changes. */
  readonly notice: string;
  readonly notes?: readonly string[];
  readonly isWritten: boolean;
}

const EXAMPLES = `
A database gets pages and an API for every table and view. It is read-only unless you give --write. Columns whose
names suggest secrets are left out.

A design becomes a prototype. Its rows start from the file's "data" and are held in memory. The file is never changed.

Examples:
  westl serve shop.db
  westl serve $DATABASE_URL --write --hide audit_log,customer.phone
  westl serve node_modules/westl/examples/library.yaml
  westl serve openapi.yaml --port 4000`;

async function listen(server: Server, { port, host }: AddressFlags): Promise<number> {
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const advice = 'Choose another with --port, or any free one with --port 0.';
    if (code === 'EADDRINUSE') throw new Failure(`Port ${port} is taken. ${advice}`);
    if (code === 'EACCES') throw new Failure(`You may not listen on port ${port}. ${advice}`);
    throw new Failure(`Cannot listen on ${host} (${code}). Give --host an address of this machine.`);
  });
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}

async function run({ service, name, notice, notes = [], isWritten }: Site, options: AddressFlags): Promise<void> {
  const server = createServer(service.handler());
  const port = await listen(server, options);
  const stop = (): void => {
    service.close();
    server.close().closeAllConnections();
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  const lines = [`Serving ${name} at http://${hostInUrl(options.host)}:${port}/`, `${notice} Ctrl-C stops it.`];
  console.log([...lines, ...notes].map(oneLine).join('\n'));
  if (!allowedHostsOn(options.host))
    printWarning(`Anybody who can reach that address can read ${isWritten ? 'and change ' : ''}the rows.`);
  await once(server, 'close');
}

async function serveDatabase(given: string, options: Options, shared: Shared): Promise<void> {
  const { write = false } = options;
  const opened = await openGiven(given, !write);
  const { db, title, place } = opened;
  try {
    const { resources, stores, notes } = planOf(opened, options);
    const service = createService({ ...shared, title, resources: resources.map((each) => defineResource(each)) });
    const mode = write ? 'Changes are stored in the database.' : 'Read-only: --write allows changes.';
    const notice = `${counted(stores.length, 'table')}. ${mode}`;
    await run({ service, name: place, notice, notes, isWritten: write }, options);
  } finally {
    await db.close();
  }
}

async function find(given: string, options: Options): Promise<Found> {
  if (!isWebUrl(given)) return findInFile(given);
  const found = await fetchDescription(given, { ...options, as: 'wstl' });
  return typeof found === 'string' ? parseFound(Buffer.from(found), { name: redactText(given) }) : found;
}

async function serve(given: string, options: Options): Promise<void> {
  const shared = { allowedHosts: allowedHostsOn(options.host), onError: printError };
  if (!isWebUrl(given) && (await isDatabase(given))) return serveDatabase(given, options, shared);
  const found = await find(given, options);
  const { name } = found;
  const stray = (['write', 'only', 'hide', 'show'] as const).find((flag) => options[flag] !== undefined);
  if (stray) throw new Failure(`--${stray} is for a database, and ${name} is not a SQLite file.`, 2);
  const { design } = await readFound(found, asPrototype);
  await run({ service: createPrototype(design, shared), name, notice: NOTICE, isWritten: true }, options);
}

export function addServe(program: Command): void {
  withDatabaseFlags(program.command('serve'))
    .description('serve the tables of a database, or a design as a prototype that keeps nothing')
    .argument(
      '<database|file>',
      'a SQLite file, a postgres:// URL, or the file or URL of a design in WeSTL, OpenAPI 3, RestDoc or the tree schema; - for standard input',
    )
    .addOption(portOption())
    .addOption(hostOption())
    .addOption(headerOption())
    .addOption(timeoutOption())
    .addHelpText('after', EXAMPLES)
    .action(serve);
}
