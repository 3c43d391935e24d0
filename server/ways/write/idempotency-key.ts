// A request's idempotency key (draft-ietf-httpapi-idempotency-key-header), and what it is kept under.

import { createHash, hash } from 'node:crypto';
import { KEY } from '../../../transitions/inputs/field-names.js';
import { fieldOf, isRow, own, textOf } from '../../../transitions/row.js';
import { refusal } from '../../request/problems.js';
import { type Exchange, isBrowser, type Target } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { RETURN } from '../../request/way-back.js';

export interface Key {
  readonly text: string;
  /** It came with one of our pages, where the same key with other values is a person who went back to type again. */
  readonly isFromPage: boolean;
}

/** The key, if the transition takes one and the request has one. The draft has it in quotes, and most clients bare. */
export function keyOf(exchange: Exchange, { target, sent }: Submission): Key | undefined {
  if (!target.endpoint.action.once) return undefined;
  const header = exchange.headers['idempotency-key'];
  const given = header ?? (own(sent, KEY) || undefined);
  if (given === undefined) return undefined;
  const text =
    typeof given === 'string' ? (/^"((?:[^"\\]|\\["\\])*)"$/.exec(given)?.[1]?.replace(/\\(.)/g, '$1') ?? given) : '';
  if (!/^[ -~]{1,255}$/.test(text)) throw refusal(exchange.runtime, 400, 'key');
  return { text, isFromPage: header === undefined && isBrowser(exchange) };
}

/** Where the host app signs callers in and the service has no `identify`, their credentials tell them apart. */
function callerOf(exchange: Exchange): readonly string[] {
  const { runtime, user, headers } = exchange;
  if (user === undefined || user === null) return ['nobody', headers.authorization ?? ''];
  const id = textOf(runtime.options.userId ? runtime.options.userId(user) : fieldOf(user, 'id'));
  if (id === '' || id === '{}')
    throw new TypeError(
      'A write that is once has to tell users apart, and this user has no id. Give the option userId: (user) => string.',
    );
  return ['user', id];
}

/** The variables of its template, which say what a write is about. */
export function variablesOf({ query }: Exchange, { endpoint, params }: Target): unknown {
  return [params, endpoint.template.queryVariables.map((name) => own(query, name))];
}

/** A value with its keys in order and its files as digests, so that the same request always reads the same. */
async function canonical(value: unknown): Promise<unknown> {
  if (value instanceof Blob) {
    const digest = createHash('sha256');
    for await (const chunk of value.stream()) digest.update(chunk);
    return ['file', value instanceof File ? value.name : '', digest.digest('base64url')];
  }
  if (Array.isArray(value)) return ['list', await Promise.all(value.map(canonical))];
  if (!isRow(value)) return value;
  return [
    'object',
    await Promise.all(
      Object.keys(value)
        .sort()
        .map(async (key) => [key, await canonical(value[key])]),
    ),
  ];
}

/** What the key is kept under, and what tells its request from any other. Neither gives away anything that was sent. */
export async function identityOf(
  exchange: Exchange,
  { target, sent, version }: Submission,
  key: Key,
): Promise<{ name: string; request: string }> {
  const { [KEY]: _key, _method, _version, [RETURN]: _return, ...values } = sent;
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch, 'if-unmodified-since': since } = exchange.headers;
  const owner = [exchange.base.slice(exchange.origin.length), callerOf(exchange), key.text];
  const sha = (parts: unknown): string => hash('sha256', JSON.stringify(parts), 'base64url');
  const request = sha([
    owner,
    target.endpoint.action.name,
    variablesOf(exchange, target),
    version,
    ifMatch ?? since,
    ifNoneMatch,
    await canonical(values),
  ]);
  return { name: key.isFromPage ? request : sha(owner), request };
}
