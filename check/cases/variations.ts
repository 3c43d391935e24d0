// The variations of written writes. They come after the last case, so that no case is disturbed.

import { MULTIPART } from '../../client/actions/encode.js';
import type { ClientAction, ClientInput } from '../../client/document.js';
import { byInput, withDots } from '../../transitions/inputs/field-names.js';
import { linesOf } from '../../transitions/inputs/lines.js';
import type { Row, Verb } from '../../transitions/model.js';
import { defined, isRow, nest, own } from '../../transitions/row.js';
import { METHODS } from '../../transitions/transition.js';
import { type Call, lastingHeaders } from '../http/exchange.js';
import { isSameResource } from '../http/scope.js';
import { type Form, methodOfAction } from '../pages/form.js';
import { type Page, readPage } from '../pages/page.js';
import { withOptions } from '../pages/searched-options.js';
import { rebase } from '../rows/own-rows.js';
import { remove, removeAll } from '../rows/removal.js';
import { liveRow, roleOf, type Target } from '../rows/write-target.js';
import { apply } from '../rules/index.js';
import { writeSucceeds } from '../rules/writes.js';
import type { OwnRow, Run } from '../run/run.js';
import { skipped } from '../run/verdict.js';

/** A written write that succeeded. */
export interface Written {
  readonly label: string;
  readonly call: Call;
  readonly values: Row;
  /** The run's row that it made, and the one that it was sent to. */
  readonly made?: OwnRow;
  readonly owner?: OwnRow;
}

/** The action that a page offers for a request, or else one that declares no inputs. */
function actionFor(page: Page | undefined, { method, headers, body }: Call, href: string): Form['action'] {
  const verb = (Object.keys(METHODS) as Verb[]).find((name) => METHODS[name] === method) ?? 'append';
  const offered = page?.document?.actions.find(
    (action) => methodOfAction(action) === method && action.href && isSameResource(action.href, href),
  );
  const bare: ClientAction = { name: method, action: verb, type: 'unsafe', inputs: [] };
  const encoding = body instanceof FormData ? MULTIPART : (headers?.['content-type'] ?? offered?.encoding);
  return { ...(offered ?? bare), href, encoding };
}

/** The values under the names that the form has for them, so that `address.city` can be changed or left out. */
function flattened(values: Row, action: ClientAction, prefix = ''): Row {
  const entries = Object.entries(values).flatMap(([key, value]): [string, unknown][] => {
    const start = `${prefix}${key}.`;
    const isGroup = isRow(value) && action.inputs.some(({ name }) => name.startsWith(start));
    return isGroup ? Object.entries(flattened(value, action, start)) : [[prefix + key, value]];
  });
  return Object.fromEntries(entries);
}

/** The same values with each group as one object or list, though a case may spell it `lines.0.quantity`. */
function grouped(values: Row, inputs: readonly ClientInput[]): Row {
  const groups = inputs.filter((input) => input.inputs);
  const given = byInput(inputs, values);
  const inside = (group: ClientInput, row: Row = {}): Row => nest(Object.entries(grouped(row, group.inputs ?? [])));
  const whole = groups.map((group): [string, unknown] => {
    const value = own(given, group.name);
    const lines = group.multiple ? linesOf(group, value, []) : undefined;
    if (lines) return [group.name, lines.map(({ sent }) => inside(group, sent))];
    return [group.name, isRow(value) ? inside(group, value) : value];
  });
  const isPart = (key: string): boolean => groups.some(({ name }) => `${withDots(key)}.`.startsWith(`${name}.`));
  return defined(Object.fromEntries([...Object.entries(values).filter(([key]) => !isPart(key)), ...whole]));
}

function targetOf(run: Run, { call, values, made, owner }: Written, origin: OwnRow): Target {
  const headers = lastingHeaders(call.headers);
  const open = async (): Promise<Form | string> => {
    const live = owner && (await liveRow(run, owner));
    if (typeof live === 'string') return live;
    const href = owner && live ? rebase(call.url, owner, live.row) : call.url;
    const page = made || !live ? await readPage(run, href, headers) : live.page;
    const action = await withOptions(page, actionFor(page, call, href));
    return {
      action,
      page,
      row: made ? undefined : live?.row,
      values: grouped(flattened(values, action), action.inputs),
      headers,
    };
  };
  return {
    run,
    role: made ? 'creation' : roleOf(actionFor(undefined, call, call.url), origin),
    origin,
    isWritten: true,
    open,
  };
}

async function vary(run: Run, written: Written): Promise<void> {
  const { label, call, made, owner } = written;
  const skip = (reason: string): void =>
    run.record(writeSucceeds.name, label, skipped(`it is not varied, since ${reason}`));
  const origin = made ?? owner;
  if (origin === undefined) return skip('it is not about a row that this run made');
  if (made && call.method !== 'POST') return skip('it makes its row by another method than POST');
  // A variation may make a row, so first it has to be seen that one can be removed.
  if (made) await remove(run, made);
  if (made && made.goneAt === undefined) return skip('its row could not be removed');
  const first = run.rows.length;
  await apply(run, 'write', label, targetOf(run, written, origin));
  await removeAll(run, first);
}

/** The last goes first, so that each still finds what earlier cases made for it, such as a session or a parent. */
export async function deriveWrites(run: Run, writes: readonly Written[]): Promise<void> {
  for (const written of writes.toReversed()) await vary(run, written);
}
