// A failure as a line for a POSIX shell. Secrets are shell variables, so the line runs once they are set.
import { type Call, type Exchange, locationOf } from '../http/exchange.js';
import { belongsTo, isSameResource, resourceOf } from '../http/scope.js';
import type { OwnRow, Run } from '../run/run.js';
import { type Secrets, variableFor } from '../secrets/mask.js';

/** Shorter values are masked only where their name says so; "1" may be anywhere in a URL. */
const SHORTEST_SECRET = 8;
const VARIABLE = /\uE000(SECRET[A-Z\d_]*|row\d+)\uE001/;

/** Marks the place of a variable in a text that is yet to be quoted. */
function variable(name: string): string {
  return `\uE000${name}\uE001`;
}

function quote(text: string): string {
  const parts = text.split(VARIABLE).map((part, index) => {
    if (index % 2 === 1) return `"$${part}"`;
    return part && `'${part.replaceAll("'", "'\\''")}'`;
  });
  return parts.join('') || "''";
}

function bodyArguments({ body }: Call, secrets: Secrets, hide: (text: string) => string): string[] {
  if (body === undefined) return [];
  if (typeof body === 'string') return ['--data-raw', quote(hide(body))];
  return [...body].flatMap(([name, value]) => {
    if (typeof value !== 'string')
      return ['-F', quote(`${name.replace(/=/g, '%3D')}=westl check;filename=check.txt;type=text/plain`)];
    const text = secrets.isSecretName(name) ? variable(variableFor(name)) : hide(value);
    return ['--form-string', quote(`${name.replace(/=/g, '%3D')}=${text}`)];
  });
}

function argumentsOf({ call, sent }: Exchange, secrets: Secrets, rows: readonly OwnRow[]): string[] {
  const hide = (text: string): string => secrets.hide(text, variable, SHORTEST_SECRET);
  const index = rows.findLastIndex(({ url }) => belongsTo(call.url, url));
  const own = rows[index]?.url ?? '';
  const start = [own, own && resourceOf(own)].find((url) => url && sent.url.startsWith(url));
  const url = start ? variable(`row${index + 1}`) + hide(sent.url.slice(start.length)) : hide(sent.url);
  const headers = Object.entries(sent.headers ?? {}).flatMap(([name, value]) => {
    if (name === 'accept-encoding' || (name === 'content-type' && sent.body instanceof FormData)) return [];
    const shown = name === 'if-match' && call.isCurrent && start ? '*' : hide(value);
    return ['-H', quote(`${name}: ${secrets.isSecretHeader(name) ? variable(variableFor(name)) : shown}`)];
  });
  const method = sent.method === 'GET' ? [] : sent.method === 'HEAD' ? ['-I'] : ['-X', quote(sent.method)];
  // Without -g, curl reads brackets and braces as a list of URLs.
  return [
    ...(/[[\]{}]/.test(url) ? ['-g'] : []),
    ...method,
    quote(url),
    ...headers,
    ...bodyArguments(sent, secrets, hide),
  ];
}

function lineage(row: OwnRow | undefined): OwnRow[] {
  return row ? [...lineage(row.parent), row] : [];
}

/** The run's rows are gone by the time that anybody reads this, so the line makes and changes them again first. */
export function curlLine({ rows: all, secrets }: Run, exchange: Exchange): string {
  const { order, call } = exchange;
  const owner = all.findLast(({ url, creation }) => creation.order < order && belongsTo(call.url, url));
  const isThere = owner !== undefined && order <= (owner.goneAt ?? order);
  const rows = isThere ? lineage(owner) : [];
  const isNamed = ({ url, creation }: OwnRow): boolean => isSameResource(locationOf(creation) ?? call.url, url);
  const made = rows.every(isNamed) ? rows : [];
  const quiet = 'curl -sS -o /dev/null';
  const steps = made.flatMap(({ url, creation, changes }, index) => {
    const header = creation.headers.get('location') ?? '';
    const prefix = url.endsWith(header) ? url.slice(0, url.length - header.length) : '';
    const creating = [
      quiet,
      '-w',
      quote(`${prefix.replaceAll('%', '%%')}%header{location}`),
      ...argumentsOf(creation, secrets, made.slice(0, index)),
    ];
    const earlier = changes.filter((change) => change.order < order);
    return [
      `row${index + 1}=$(${creating.join(' ')})`,
      ...earlier.map((change) => [quiet, ...argumentsOf(change, secrets, made)].join(' ')),
    ];
  });
  return [...steps, ['curl -i', ...argumentsOf(exchange, secrets, made)].join(' ')].join(' && ');
}
