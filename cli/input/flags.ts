// The flags and values that several subcommands take, so that each is read alike everywhere.
import { InvalidArgumentError, Option } from 'commander';
import { isHeaderName, isHeaderValue } from '../../check/http/header-syntax.js';
import { isKey } from '../../client/actions/once.js';
import { isWebUrl } from '../../client/links/url.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { Failure } from '../output/failure.js';

/** The headers that `-H` has gathered, ready for `new Headers()`. */
export type HeaderPairs = [name: string, value: string][];

/** What `headerOption` and `timeoutOption` give. */
export interface RequestFlags {
  readonly header?: HeaderPairs;
  /** In milliseconds. */
  readonly timeout: number;
}

export function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number above 0.');
}

/** Typed in seconds, as in curl, and kept in milliseconds. */
export function secondsOption(flag: string, description: string, milliseconds: number): Option {
  return new Option(`${flag} <seconds>`, description)
    .default(milliseconds, String(milliseconds / 1000))
    .argParser((text) => {
      const seconds = Number(text);
      if (Number.isFinite(seconds) && seconds > 0) return Math.ceil(seconds * 1000);
      throw new InvalidArgumentError('Give a number above 0.');
    });
}

export function timeoutOption(): Option {
  return secondsOption('--timeout', 'how long to wait for one answer', 30_000);
}

/** `-H`, as in curl. */
export function headerOption(): Option {
  const option = new Option('-H, --header <header>', 'a request header, as "Name: value"; may be repeated');
  return option.argParser((line, earlier: HeaderPairs = []): HeaderPairs => {
    const [, name = '', value = ''] = /^([^:]*):[\t ]*(.*)$/s.exec(line) ?? [];
    if (isHeaderName(name) && isHeaderValue(value)) return [...earlier, [name, value]];
    // Commander's own error would quote the value, which may be a credential.
    throw new Failure('Write each -H as "Name: value", in Latin-1 on one line.', 2);
  });
}

/** Each step that needs a row takes the next id. */
export function itemOption(description: string): Option {
  return new Option('--item <id>', `${description}; repeat it for a row below a row`)
    .default([], 'none')
    .argParser((id, earlier: readonly string[]) => [...earlier, id]);
}

/** Values with commas between them. A comma inside one has a backslash before it. */
export function splitList(text: string): string[] {
  return text.split(/(?<!\\),/).map((value) => value.replaceAll('\\,', ','));
}

export function parseIds(text: string, earlier: readonly string[] = []): string[] {
  const ids = splitList(text);
  if (ids.includes('')) throw new InvalidArgumentError('Give ids with commas between them, such as 1,2,3.');
  return [...new Set([...earlier, ...ids])];
}

export function parseLanguage(text: string): string {
  if (/^[a-z]{2,8}(?:-[a-z\d]{1,8})*$/i.test(text)) return text;
  throw new InvalidArgumentError('Give a language tag, such as de or pt-BR.');
}

export function parseKey(text: string): string {
  if (isKey(text)) return text;
  throw new InvalidArgumentError('Give 1 to 255 printable ASCII characters.');
}

/** A flag that names one of some formats. */
export function formatOption(flag: string, description: string, formats: readonly { readonly name: string }[]): Option {
  const names = formats.map(({ name }) => name);
  return new Option(`${flag} <format>`, `${description}: ${names.join(', ')}`).argParser((name) => {
    if (names.includes(name)) return name;
    throw new InvalidArgumentError(didYouMean(name, names));
  });
}

export function asOption(formats: Parameters<typeof formatOption>[2]): Option {
  return formatOption('--as', 'the format to write', formats).makeOptionMandatory();
}

/** The URL is not quoted, since it may hold a password. */
export function parseUrl(url: string): string {
  if (isWebUrl(url)) return url;
  throw new Failure('That is not an http or https URL. Write a whole one, such as http://localhost:3000.', 2);
}
