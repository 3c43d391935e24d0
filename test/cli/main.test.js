import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { spawnWestl, westl } from '../support/command.js';

/** Wrong usage ends the command before any request. */
const SERVICE = 'http://service.invalid';
const MANUALS = {
  validate: 'command',
  render: 'command',
  describe: 'command',
  serve: 'command',
  init: 'command',
  get: 'client-commands',
  do: 'client-commands',
  dump: 'client-commands',
  check: 'check',
  mcp: 'mcp',
};
const COMMANDS = Object.keys(MANUALS);

test('--help lists every subcommand, and --version gives the version', async () => {
  const [help, version] = await Promise.all([westl(['--help']), westl(['--version'])]);
  expect(help.stdout.match(/^ {2}[a-z]+(?= \[)/gm).map((line) => line.trim())).toEqual([...COMMANDS, 'help']);
  expect([help.code, version.stdout.trim()]).toEqual([0, JSON.parse(readFileSync('package.json', 'utf8')).version]);
});

test.each(COMMANDS)('the help of %s has examples, and the manual has its flags', async (name) => {
  const { code, stdout } = await westl([name, '--help']);
  expect([code, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  westl ${name} `)]);
  const manual = readFileSync(`docs/reference/${MANUALS[name]}.md`, 'utf8');
  expect(stdout.match(/--(?!help)[a-z-]+/g).filter((flag) => !manual.includes(flag))).toEqual([]);
});

test.each([
  [[], 'Usage: westl'],
  [['valdate'], 'Did you mean validate?'],
  [['validate'], "missing required argument 'file'"],
  [['render', '-'], "required option '--as <format>'"],
  [['describe', 'docs', '--as', 'alps'], 'Cannot read docs: it is a folder.'],
  [['describe', '-', '--as', 'alps', '--base', 'example.org'], 'Give a URL'],
  [['serve', '-', '--port', '70000'], 'up to 65535'],
  [['serve', '-', '--host', ''], 'Give an address'],
  [['get', SERVICE, '--format', 'sirne'], 'Did you mean "siren"?'],
  [['get', SERVICE, '--offline', 'absent.json'], 'Cannot read absent.json: no such file or directory.'],
  [['check', SERVICE, '--cases', 'absent.json'], 'Cannot read absent.json: no such file or directory.'],
  [['dump', SERVICE, '-o', 'docs'], 'Cannot write docs: it is a folder.'],
  [['check', SERVICE, '--junit', 'LICENSE/a.xml'], 'Cannot write LICENSE/a.xml: not a directory.'],
  ...['get', 'do', 'dump', 'check'].map((name) => [[name, 'me:hidden@localhost'], 'not an http or https URL']),
  [['describe', SERVICE, '--as', 'alps', '-H', 'Bearer hidden'], 'Write each -H as "Name: value"'],
])('%j is wrong usage', async (args, message) => {
  const { code, stdout, stderr } = await westl(args);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at |hidden/m);
});

test('a reader that closes the pipe early causes no failure', async () => {
  const child = spawnWestl(['describe', 'examples/library.yaml', '--as', 'openapi']);
  child.stdout.destroy();
  const [stderr, code] = await Promise.all([child.stderr.toArray(), new Promise((done) => child.on('close', done))]);
  expect([stderr, code]).toEqual([[], 0]);
});
