// The page on which a person confirms a bulk action, and gives its input once for all the rows.

import type { Action, ActionInput } from '../../../transitions/document.js';
import { byInput, REDRAW } from '../../../transitions/inputs/field-names.js';
import { placeholdersOf } from '../../../transitions/inputs/fill.js';
import { isBlank } from '../../../transitions/inputs/lines.js';
import type { Row } from '../../../transitions/model.js';
import { say } from '../../../transitions/phrases/catalogue.js';
import type { ProblemDetails } from '../../../transitions/problem.js';
import { listOf, own, textOf } from '../../../transitions/row.js';
import type { Answer } from '../../answer/answer.js';
import { formAsTyped } from '../../document/forms/refused-form.js';
import { bulkUrl } from '../../document/offers/on-rows.js';
import { notAllowed } from '../../request/guards/admit.js';
import type { Exchange } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { RETURN, wayBack } from '../../request/way-back.js';
import type { Runtime } from '../../setup/runtime.js';
import { attempting } from '../as-caller.js';
import { answerUnsaved } from '../form.js';
import { type BulkRow, nameOf, ROWS } from './bulk-rows.js';

const CONFIRMED = '_confirmed';

/** A patch changes only what is filled in, so nothing is required or preset, and a checkbox can be left alone. */
function forManyRows({ action, inputs }: Action, { phrases }: Runtime): ActionInput[] {
  const yesOrNo = [
    { value: true, text: phrases['page.yes'] },
    { value: false, text: phrases['page.no'] },
  ];
  return inputs
    .filter(({ readOnly }) => !readOnly)
    .map((input) => {
      if (action !== 'diff')
        return placeholdersOf(input).length > 0 ? { ...input, value: undefined, required: undefined } : input;
      const open = { ...input, value: undefined, required: undefined, minItems: undefined };
      return input.type === 'boolean' && !input.multiple ? { ...open, type: 'select', suggest: yesOrNo } : open;
    });
}

/** What a person's form says of every row. Its blanks are left out, where a row's own form would have had a value. */
export function filledIn({ action, inputs }: Action, sent: Row): Row {
  const given = byInput(inputs, sent);
  const blanks = inputs.filter(
    (input) =>
      (action === 'diff' || placeholdersOf(input).length > 0) &&
      isBlank([{ ...input, type: input.type === 'boolean' ? 'select' : input.type }], given, true),
  );
  return Object.fromEntries(
    Object.entries(sent).filter(([key]) => !blanks.some(({ name }) => `${key}.`.startsWith(`${name}.`))),
  );
}

export function needsAsking({ action, inputs }: Action, sent: Row): boolean {
  if (Object.hasOwn(sent, REDRAW)) return true;
  return !Object.hasOwn(sent, CONFIRMED) && (action === 'remove' || inputs.some(({ type }) => type !== 'hidden'));
}

/** `problem` is why the input that was sent is refused. */
export async function askForBulk(
  exchange: Exchange,
  { target, sent }: Submission,
  rows: readonly BulkRow[],
  problem?: ProblemDetails,
): Promise<Answer> {
  const { runtime, base } = exchange;
  const { phrases } = runtime;
  const declared = target.endpoint.action;
  const action = { ...declared, inputs: forManyRows(declared, runtime) };
  const endpoint = { ...target.endpoint, action, checked: action, shown: [], sentWhole: [] };
  // Its options are those of a row's own form, under that row's guards.
  const first = rows.find(({ isOffered }) => isOffered);
  if (first === undefined) throw notAllowed(exchange);
  const visit = { endpoint, params: first.target.params, item: undefined };
  const form = await attempting(first.exchange, visit, sent, (attempt) =>
    formAsTyped(first.exchange, attempt, undefined),
  );

  const names: string[] = [];
  for (const row of rows) names.push(await nameOf(row));
  const back = wayBack(exchange, sent);
  const carried: ActionInput[] = [
    { name: ROWS, type: 'hidden', multiple: true, value: listOf(own(sent, ROWS)).map(textOf) },
    { name: RETURN, type: 'hidden', value: back?.slice(exchange.origin.length) },
    { name: CONFIRMED, type: 'hidden', value: 'true' },
  ];
  const actions = form.actions.map((each) => ({
    ...each,
    href: bulkUrl(base, endpoint),
    inputs: [...each.inputs, ...carried],
  }));
  const lines = [
    say(phrases['bulk.rows'], { count: rows.length }),
    ...names.map((name) => `• ${name}`),
    ...(declared.action === 'diff' && action.inputs.length > 0 ? ['', phrases['bulk.blank']] : []),
  ];
  const document = {
    ...form,
    actions,
    content: { type: 'text', text: lines.join('\n') } as const,
    links: { up: back ?? `${base}/` },
    problem,
  };
  return answerUnsaved(exchange, visit, document, problem?.status);
}
