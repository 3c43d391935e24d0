// Where `serve` listens, and where the program that `init` writes does.
import { isIPv6 } from 'node:net';
import { InvalidArgumentError, Option } from 'commander';
import { LOOPBACK } from '../../transitions/site.js';

export interface AddressFlags {
  readonly port: number;
  readonly host: string;
}

export function portOption(): Option {
  return new Option('--port <number>', 'the port; 0 for any free one').default(3000).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
    throw new InvalidArgumentError('Give a whole number up to 65535, or 0 for any free port.');
  });
}

/** Node takes an empty host for every address. */
export function hostOption(): Option {
  return new Option('--host <address>', 'the address to listen on').default('127.0.0.1').argParser((text) => {
    if (text.trim() !== '') return text.replace(/^\[(.*)\]$/, '$1');
    throw new InvalidArgumentError('Give an address such as 127.0.0.1.');
  });
}

export function hostInUrl(host: string): string {
  return isIPv6(host) ? `[${host}]` : host;
}

/** Without them any web page could reach a service on loopback, through a name of its own that resolves there. */
export function allowedHostsOn(host: string): readonly string[] | undefined {
  const name = hostInUrl(host).toLowerCase();
  return LOOPBACK.includes(name) || /^127(?:\.\d+){3}$/.test(name) ? [...new Set([...LOOPBACK, name])] : undefined;
}
