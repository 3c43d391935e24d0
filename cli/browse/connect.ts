// The options that `get`, `do` and `dump` share, and the client that follows from them.
import type { Command } from 'commander';
import { type Client, type ClientOptions, createClient } from '../../client/index.js';
import { READERS } from '../../client/readers/index.js';
import { formatOption, headerOption, parseLanguage, type RequestFlags, timeoutOption } from '../input/flags.js';
import { fetchFromDump } from './dump/dump-file.js';

export interface Connection extends RequestFlags {
  readonly format?: ClientOptions['format'];
  readonly offline?: string;
  readonly lang?: string;
  readonly signIn?: boolean;
}

export function withConnectionOptions(command: Command): Command {
  return command
    .addOption(headerOption())
    .option('--sign-in', 'the first write among the transitions signs in, and the rest go on from there')
    .option('--lang <tag>', 'the language to ask for, such as de', parseLanguage)
    .addOption(formatOption('--format', 'the format to ask for', READERS))
    .addOption(timeoutOption());
}

export async function connect(
  { header, format, timeout, offline, lang }: Connection,
  more: ClientOptions = {},
): Promise<Client> {
  const fetch = offline === undefined ? undefined : await fetchFromDump(offline);
  const headers = new Headers(header);
  if (lang !== undefined) headers.set('accept-language', lang);
  return createClient({ headers, format, timeout, cache: false, cookies: true, relationForms: true, fetch, ...more });
}
