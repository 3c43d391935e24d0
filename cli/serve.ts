// `westl serve`: a design as a site to click through, before any handler is written.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6 } from 'node:net';
import { type Command, InvalidArgumentError } from 'commander';
import { nameOf } from './input/files.js';
import { designOf, readSource } from './input/wstl-file.js';
import { Failure } from './output/failure.js';
import { printable, printError, printWarning } from './output/print.js';
import { createPrototype, NOTICE } from './prototype/service.js';

interface Options {
  readonly port: number;
  readonly host: string;
}

const EXAMPLES = `
Rows start from the file's "data" and are held in memory. The file is never changed.

Examples:
  westl serve node_modules/westl/examples/library.yaml
  westl serve design.json --port 4000`;

const LOOPBACK = ['127.0.0.1', 'localhost', '[::1]'];

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a whole number up to 65535, or 0 for any free port.');
}

/** Node takes an empty host for every address. */
function hostName(text: string): string {
  if (text.trim() !== '') return text.replace(/^\[(.*)\]$/, '$1');
  throw new InvalidArgumentError('Give an address such as 127.0.0.1.');
}

async function listen(server: Server, { port, host }: Options): Promise<number> {
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const advice = 'Choose another with --port, or any free one with --port 0.';
    if (code === 'EADDRINUSE') throw new Failure(`Port ${port} is taken. ${advice}`);
    if (code === 'EACCES') throw new Failure(`You may not listen on port ${port}. ${advice}`);
    throw new Failure(`Cannot listen on ${host} (${code}). Give --host an address of this machine.`);
  });
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}

async function serve(file: string, options: Options): Promise<void> {
  const host = isIPv6(options.host) ? `[${options.host}]` : options.host;
  const isLocal = LOOPBACK.includes(host);
  const service = createPrototype(designOf(await readSource(file), nameOf(file)), {
    // Or else any web page could reach it, through a name of its own that resolves to loopback.
    allowedHosts: isLocal ? LOOPBACK : undefined,
    onError: printError,
  });
  const server = createServer(service.handler());
  const port = await listen(server, options);
  const stop = (): void => {
    service.close();
    server.close().closeAllConnections();
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  console.log(printable(`Serving ${nameOf(file)} at http://${host}:${port}/\n${NOTICE} Ctrl-C stops it.`));
  if (!isLocal) printWarning('Anybody who can reach that address can read and change the rows.');
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve a design as a prototype that keeps nothing')
    .argument('<file>', 'the design, in JSON or YAML; - for standard input')
    .option('--port <number>', 'the port; 0 for any free one', portNumber, 3000)
    .option('--host <address>', 'the address to listen on', hostName, '127.0.0.1')
    .addHelpText('after', EXAMPLES)
    .action(serve);
}
