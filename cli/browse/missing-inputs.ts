// Asks a person at a terminal for the inputs that the command line left out.

import { fill } from '../../client/actions/check-input.js';
import type { OfferedAction, OfferedInput } from '../../client/index.js';
import { sentValue } from '../../transitions/inputs/field-names.js';
import { textOf } from '../../transitions/row.js';
import { type Question, type Terminal, withQuestions } from '../input/questions.js';
import { Failure } from '../output/failure.js';
import { oneLine } from '../output/print.js';
import { choiceList, placeholderOf } from './form-text.js';
import { askedInputs } from './offers.js';
import { valueOfText } from './steps.js';

/** With nothing given, the whole form is asked; otherwise only what it cannot do without. */
function missingInputs(action: OfferedAction, given: ReadonlyMap<string, unknown>): OfferedInput[] {
  const sent = Object.fromEntries(given);
  const lacking = fill(action, sent, {}, {}).errors.filter(({ name }) => sentValue(sent, name) === undefined);
  const isWanted = ({ name }: OfferedInput): boolean =>
    (given.size === 0 && action.type === 'unsafe') ||
    lacking.some((error) => error.name === name && error.code === 'required');
  return askedInputs(action).filter(isWanted);
}

function promptFor(input: OfferedInput): string {
  const current = input.type === 'password' ? '' : textOf(input.value);
  const placeholder = placeholderOf(input);
  const hints = [
    choiceList(input) ?? (/^(?:TEXT|PASSWORD|CHOICE)$/.test(placeholder) ? undefined : placeholder),
    input.multiple && 'one a line, then an empty line',
    !input.required && current === '' && 'optional',
  ].filter(Boolean);
  return oneLine(
    `${input.prompt ?? input.name}${hints.length > 0 ? ` (${hints.join('; ')})` : ''}${current && ` [${current}]`}: `,
  );
}

/** Undefined keeps what the form holds. */
async function readAnswer(input: OfferedInput, question: Question): Promise<unknown> {
  const values: unknown[] = [];
  do {
    const text = await question(values.length === 0 ? promptFor(input) : '  and: ', input.type === 'password');
    if (text === '') break;
    // Standard input is taken by the questions, so here "-" is a file's name.
    values.push(
      await valueOfText(input, input.type === 'file' ? text.replace(/^@?/, '@').replace(/^@-$/, '@./-') : text),
    );
  } while (input.multiple);
  return input.multiple && values.length > 0 ? values : values[0];
}

async function askFor(
  action: OfferedAction,
  input: OfferedInput,
  question: Question,
  complain: (text: string) => void,
): Promise<unknown> {
  for (;;) {
    try {
      const value = await readAnswer(input, question);
      const [error] = fill(
        { ...action, inputs: [input], constraints: undefined },
        { [input.name]: value },
        {},
        {},
      ).errors;
      if (error === undefined) return value;
      complain(error.detail);
    } catch (error) {
      // A file that cannot be read is asked for again; the end of the input is final.
      if (!(error instanceof Failure && error.exitCode === 2)) throw error;
      complain(error.message);
    }
  }
}

/** The given values with the answers added. */
export async function askMissing(
  action: OfferedAction,
  given: ReadonlyMap<string, unknown>,
  terminal: Terminal,
): Promise<Map<string, unknown>> {
  const [values, missing] = [new Map(given), missingInputs(action, given)];
  if (missing.length === 0) return values;
  return withQuestions(terminal, async (question) => {
    const complain = (text: string): unknown => terminal.stderr.write(`  ${oneLine(text)}\n`);
    for (const input of missing) values.set(input.name, await askFor(action, input, question, complain));
    return values;
  });
}
