// The step that calls the user's handler.

import type { Checked } from '../../transitions/inputs/check.js';
import type { InputError } from '../../transitions/problem.js';
import { isRow } from '../../transitions/row.js';
import { typedParams } from '../request/guards/params.js';
import type { Exchange, Visit } from '../request/stages.js';
import { isThenable } from '../request/guards/thenable.js';
import type { Paging } from '../setup/handler-types.js';
import { invalidInput } from './input.js';
import { accepted, created, isOutcome, redirect, removed, updated } from './outcome.js';

type OwnError = Omit<InputError, 'code'> & { readonly code?: string };

export async function callHandler(
  exchange: Exchange,
  visit: Visit,
  { input, places }: Checked,
  { page, conditional }: { page?: Paging; conditional?: boolean },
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
        detail: each.detail,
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
