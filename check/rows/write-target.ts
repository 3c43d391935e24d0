// A write that the rules may try out: the creation of one of the run's rows, or an action on that row.
import type { ClientAction, ClientDocument } from '../../client/document.js';
import type { Row } from '../../transitions/model.js';
import { isEdit } from '../../transitions/transition.js';
import { isFreeText } from '../../transitions/values/read-as-type.js';
import type { Call, Exchange } from '../http/exchange.js';
import { belongsTo, isSameResource } from '../http/scope.js';
import type { Form } from '../pages/form.js';
import type { Page } from '../pages/page.js';
import { sampleOf, validInput } from '../pages/sample-input.js';
import { marksIn, newMark } from '../pages/sample-value.js';
import { withOptions } from '../pages/searched-options.js';
import { changeAt, spotsOf, valueAt } from '../pages/spots.js';
import type { OwnRow, Run } from '../run/run.js';
import { look, revive, write } from './own-rows.js';

export interface Target {
  readonly run: Run;
  /** `other` is never sent valid input, since nothing says what it does. */
  readonly role: 'creation' | 'edit' | 'removal' | 'other';
  /** The first row that the creation made. */
  readonly origin: OwnRow;
  /** It comes from a written case. */
  readonly isWritten?: boolean;
  /** The form as it stands now, or why there is none. A row that an earlier try removed is made again. */
  open(): Promise<Form | string>;
}

export function roleOf(action: ClientAction, { url }: OwnRow): Target['role'] {
  if (isEdit(action)) return 'edit';
  return action.action === 'remove' && isSameResource(action.href ?? url, url) ? 'removal' : 'other';
}

/** Sends one try at a target. */
export async function attempt({ run, role }: Target, call: Call): Promise<Exchange> {
  return (await write(run, call, role === 'creation')).exchange;
}

/** The row that stands for `origin` now, with its page, or why there is none. */
export async function liveRow(run: Run, origin: OwnRow): Promise<{ row: OwnRow; page: Page } | string> {
  for (let tries = 0; tries < 2; tries++) {
    const row = await revive(run, origin);
    const page = row && (await look(run, row));
    if (row && page && row.goneAt === undefined) return { row, page };
  }
  return 'the service would not make the row again';
}

/** A new value for one text of the row, by which it can be seen whether an edit was carried out. */
async function markedChange(
  document: ClientDocument,
  action: ClientAction,
  values: Row,
): Promise<Pick<Form, 'values' | 'mark'>> {
  const mark = newMark();
  for (const spot of isEdit(action) ? spotsOf(action) : []) {
    const { input } = spot;
    const held = valueAt(document.items[0]?.data, spot);
    if (input.inputs || !isFreeText(input.type) || input.type === 'hidden' || marksIn(held).length === 0) continue;
    const value = await sampleOf({ related: {} }, input, mark, 'full');
    const change = marksIn(value).length > 0 && (await changeAt(document, values, spot, value));
    if (change) return { values: { ...values, ...change.values }, mark };
  }
  return { values };
}

/** An action that the run's row offers for itself. */
export function rowTarget(run: Run, origin: OwnRow, first: ClientAction): Target {
  const open = async (): Promise<Form | string> => {
    const live = await liveRow(run, origin);
    if (typeof live === 'string') return live;
    const { row, page } = live;
    const offered = page.document?.actions.find(({ name, type }) => name === first.name && type === 'unsafe');
    if (!page.document || offered?.href === undefined || !belongsTo(offered.href, row.url))
      return 'it is no longer offered';
    const action = await withOptions(page, { ...offered, href: offered.href });
    const values = await validInput(page.document, action, newMark(), 'least');
    if (typeof values === 'string') return values;
    return { action, page, row, ...(await markedChange(page.document, action, values)) };
  };
  return { run, role: roleOf(first, origin), origin, open };
}
