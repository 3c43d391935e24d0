// Asks a person at a terminal for the value of one input, until it passes.

import { fill } from '../../../client/actions/check-input.js';
import { ClientError, type OfferedAction, type OfferedInput } from '../../../client/index.js';
import type { Option } from '../../../transitions/document.js';
import type { Question } from '../../input/questions.js';
import { Failure } from '../../output/failure.js';
import { oneLine } from '../../output/print.js';
import { valueOfText } from '../steps.js';
import { labelled, type Search } from './choices.js';
import { choiceList, heldText, placeholderOf } from './form-text.js';

export interface Dialogue {
  readonly question: Question;
  /** Writes one line. */
  readonly say: (text: string) => void;
  readonly search: Search;
}

/** Those of a longer list would not fit a screen. */
const MATCHES_SHOWN = 15;

export function indented({ question, say, search }: Dialogue): Dialogue {
  return { question: (prompt, isSecret) => question(`  ${prompt}`, isSecret), say: (text) => say(`  ${text}`), search };
}

function promptFor(input: OfferedInput): string {
  const current = input.type === 'password' ? '' : heldText(input);
  const placeholder = placeholderOf(input);
  const hints = [
    input.options === undefined
      ? (choiceList(input) ?? (/^(?:TEXT|PASSWORD|CHOICE)$/.test(placeholder) ? undefined : placeholder))
      : 'a name to search for, or =VALUE',
    input.currency,
    input.multiple && 'one a line, then an empty line',
    !input.required && current === '' && 'optional',
  ].filter(Boolean);
  return oneLine(
    `${input.prompt ?? input.name}${hints.length > 0 ? ` (${hints.join('; ')})` : ''}${current && ` [${current}]`}: `,
  );
}

/** Searches until one option is chosen. Undefined if the person gives up, or nothing matches. */
async function pick(field: string, first: string, { question, say, search }: Dialogue): Promise<unknown> {
  for (let text = first; text !== ''; ) {
    if (text.startsWith('=')) return text.slice(1);
    const matches = await search(field, text);
    const [exact, another] = labelled(matches, text);
    if (exact && !another) return exact.value;
    if (matches.length === 0) return void say(`  No option matches "${text}".`);
    const shown = matches.slice(0, MATCHES_SHOWN);
    const isTwin = (option: Option): boolean => labelled(shown, option.text).length > 1;
    for (const [index, option] of shown.entries())
      say(`  ${String(index + 1).padStart(2)}) ${option.text}${isTwin(option) ? ` (=${option.value})` : ''}`);
    if (matches.length > shown.length) say('  There are more.');
    text = await question('  Its number, or another name: ', false);
    const chosen = /^\d+$/.test(text.trim()) ? shown[Number(text) - 1] : undefined;
    if (chosen) return chosen.value;
  }
  return undefined;
}

/** Undefined keeps what the form holds. */
async function readAnswer(input: OfferedInput, field: string, dialogue: Dialogue): Promise<unknown> {
  const values: unknown[] = [];
  while (values.length < (input.multiple ? (input.maxItems ?? Number.POSITIVE_INFINITY) : 1)) {
    const text = await dialogue.question(values.length === 0 ? promptFor(input) : '  and: ', input.type === 'password');
    if (text === '') break;
    // Standard input is taken by the questions, so here "-" is a file's name.
    const typed = input.type === 'file' ? text.replace(/^@?/, '@').replace(/^@-$/, '@./-') : text;
    const value = await (input.options === undefined ? valueOfText(input, typed) : pick(field, text, dialogue));
    if (value !== undefined) values.push(value);
  }
  return input.multiple && values.length > 0 ? values : values[0];
}

/** `field` is the input's whole name, and `verb` says how the form that it is in treats a value left out. */
export async function askValue(
  verb: OfferedAction['action'],
  input: OfferedInput,
  field: string,
  dialogue: Dialogue,
): Promise<unknown> {
  const form = { name: '', action: verb, type: 'unsafe', inputs: [input] } as const;
  for (;;) {
    try {
      const value = await readAnswer(input, field, dialogue);
      const [error] = fill(form, { [input.name]: value }, {}, {}).errors;
      if (error === undefined) return value;
      dialogue.say(`  ${error.detail}`);
    } catch (error) {
      // A file that cannot be read or a search that fails is asked for again; the end of the input is final.
      if (!(error instanceof ClientError || (error instanceof Failure && error.exitCode === 2))) throw error;
      dialogue.say(`  ${error.message}`);
    }
  }
}
