// The step that calls the user's handler.

import { Readable } from 'node:stream';
import type { Sort } from '../../transitions/document.js';
import type { Checked } from '../../transitions/inputs/check.js';
import type { InputError } from '../../transitions/problem.js';
import { isRow } from '../../transitions/row.js';
import { typedParams } from '../request/guards/params.js';
import { isThenable } from '../request/guards/thenable.js';
import type { Exchange, Visit } from '../request/stages.js';
import { FILE, type FileBody, type FileResult, type Paging } from '../setup/handler-types.js';
import { invalidInput } from './input.js';
import { accepted, created, isOutcome, redirect, removed, updated } from './outcome.js';

type OwnError = Omit<InputError, 'code'> & { readonly code?: string };

function file(body: FileBody, options?: Omit<FileResult, typeof FILE>): FileResult {
  // A stream that fails before anything reads it must not end the process. Its reader still gets the error.
  if (body instanceof Readable) body.on('error', () => undefined);
  return { ...options, [FILE]: body };
}

export async function callHandler(
  exchange: Exchange,
  visit: Visit,
  { input, places }: Checked,
  { page, sort, conditional }: { page?: Paging; sort?: readonly Sort[]; conditional?: boolean },
): Promise<unknown> {
  const { runtime, user, request } = exchange;
  const { endpoint, item } = visit;
  // It throws by itself, so that a forgotten `throw` cannot let the write go on.
  const invalid = (first: string | readonly OwnError[], detail = '', code?: string): never => {
    const errors = typeof first === 'string' ? [{ name: first, detail, code }] : first;
    throw invalidInput(
      exchange,
      errors.map((each) => ({
        name: places.get(each.name)?.name ?? each.name,
        code: each.code ?? 'invalid',
        detail: runtime.translate(each.detail),
      })),
    );
  };
  const given = await endpoint.handler({
    input,
    params: typedParams(runtime, visit),
    item,
    user,
    request,
    page,
    sort,
    file,
    conditional,
    invalid,
    created,
    updated,
    removed,
    accepted,
    redirect,
  });
  // A forgotten `await` must neither acknowledge a write that then fails, nor end the process.
  const key = isOutcome(given) ? 'params' : 'data';
  return isRow(given) && isThenable(given[key]) ? { ...given, [key]: await given[key] } : given;
}
