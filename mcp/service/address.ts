// URLs as an agent sees them: from the root, and with a fragment for what has no URL of its own.
import { absolute } from '../../client/links/url.js';
import { defined } from '../../transitions/row.js';
import { ToolError } from '../tool-error.js';
import type { Connection } from './connection.js';
import { objectionTo } from './fence.js';

/** A piece of a result that was cut. */
export interface Part {
  readonly path: readonly string[];
  /** The character or the entry to go on from. */
  readonly from: number;
  /** A digest of the whole, so that pieces of different values are not joined. */
  readonly of?: string;
}

export interface Address {
  readonly url: string;
  /** One row of the list at `url`, as that list has it. */
  readonly row?: string;
  readonly part?: Part;
}

export function readAddress(connection: Connection, text = connection.entry): Address {
  const whole = absolute(text, connection.entry);
  if (whole === undefined) throw new ToolError('bad-arguments', '"url" is not a URL. Give one that read gave.');
  const objection = objectionTo(whole, connection);
  if (objection) throw objection;
  const fragment = new URLSearchParams(new URL(whole).hash.slice(1));
  const [path, from] = [fragment.getAll('part'), fragment.get('from') ?? '0'];
  if (!/^\d{1,15}$/.test(from)) throw new ToolError('bad-arguments', 'In "url", "from" is a whole number.');
  return {
    url: whole.replace(/#.*/s, ''),
    row: fragment.get('row') ?? undefined,
    part: path.length > 0 ? { path, from: Number(from), of: fragment.get('of') ?? undefined } : undefined,
  };
}

export function spellAddress({ entry }: Connection, { url, row, part }: Address): string {
  const { origin } = new URL(entry);
  const local = url.startsWith(`${origin}/`) && !url.startsWith(`${origin}//`) ? url.slice(origin.length) : url;
  const fragment = new URLSearchParams(
    [
      ...Object.entries(defined({ row })),
      ...(part?.path ?? []).map((step) => ['part', step]),
      ...Object.entries(defined({ from: part?.from, of: part?.of })),
    ].map(([name, value]): [string, string] => [String(name), String(value)]),
  );
  return local.replace(/#.*/s, '') + (fragment.size > 0 ? `#${fragment}` : '');
}

/** A link as an agent gets it, or undefined for one that would be refused. */
export function shownUrl(connection: Connection, url: string | undefined): string | undefined {
  return url === undefined || objectionTo(url, connection) ? undefined : spellAddress(connection, { url });
}
