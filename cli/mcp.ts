import { Writable } from 'node:stream';
import type { Command } from 'commander';
import { headerOption, parseLanguage, parseUrl, type RequestFlags, timeoutOption } from './input/flags.js';
import { loadPlugins, pluginOption } from './input/load-plugins.js';
import { Failure } from './output/failure.js';
import { messageOf, printError } from './output/print.js';

interface Options extends RequestFlags {
  readonly write?: boolean;
  readonly plugin?: string[];
  readonly scope?: string;
  readonly lang?: string;
}

const EXAMPLES = `
An MCP host starts this command, and speaks to it on standard input and output.

Examples:
  westl mcp http://localhost:3000
  westl mcp https://shop.example.com/api --write -H "Authorization: Bearer $TOKEN"`;

/** Gives the only way to standard output. Whatever else is printed, as by a plugin, goes to standard error. */
function reserveOutput(): Writable {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  // Loggers such as pino write to the descriptor that they find here.
  Object.defineProperty(process, 'stdout', { value: stderr });
  return new Writable({ write: (chunk, _, done) => void write(chunk, done) });
}

async function serve(url: string, { header, plugin = [], lang, ...options }: Options): Promise<void> {
  const output = reserveOutput();
  const [{ connect }, { serveStreams }] = await Promise.all([
    import('../mcp/service/connection.js'),
    import('../mcp/transports/stdio.js'),
  ]);
  const headers = new Headers(header);
  if (lang !== undefined) headers.set('accept-language', lang);
  const settings = { ...options, url, headers, cookies: true, plugins: await loadPlugins(plugin) };
  const connection = await (async () => connect(settings))().catch((error) => {
    throw new Failure(messageOf(error), 2);
  });
  await serveStreams(connection, process.stdin, output, printError);
  // A plugin's timer or socket would keep the process alive after its host has gone.
  output.end(() => process.exit());
}

export function addMcp(program: Command): void {
  program
    .command('mcp')
    .description('let an AI agent use a service, over the Model Context Protocol')
    .argument('<url>', 'the entry point', parseUrl)
    .option('--write', 'add the tool "write"; without it, nothing but GET is sent')
    .addOption(headerOption())
    .addOption(pluginOption())
    .option('--scope <path>', "the path to stay within (default: the entry point's)")
    .option('--lang <tag>', 'the language to ask for, such as de', parseLanguage)
    .addOption(timeoutOption())
    .addHelpText('after', EXAMPLES)
    .action(serve);
}
