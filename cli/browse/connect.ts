// The options that `get`, `do` and `dump` share, and the client that follows from them.
import type { Command } from 'commander';
import { type Client, type ClientOptions, createClient } from '../../client/index.js';
import { READERS } from '../../client/readers/index.js';
import { formatOption, headerOption, type RequestFlags, timeoutOption } from '../input/flags.js';
import { fetchFromDump } from './dump-file.js';

export interface Connection extends RequestFlags {
  readonly format?: ClientOptions['format'];
  readonly offline?: string;
}

export function withConnectionOptions(command: Command): Command {
  return command
    .addOption(headerOption())
    .addOption(formatOption('--format', 'the format to ask for', READERS))
    .addOption(timeoutOption());
}

export async function connect(
  { header, format, timeout, offline }: Connection,
  more: ClientOptions = {},
): Promise<Client> {
  const fetch = offline === undefined ? undefined : await fetchFromDump(offline);
  return createClient({ headers: header, format, timeout, cache: false, fetch, ...more });
}
