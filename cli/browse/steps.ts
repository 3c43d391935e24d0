// The words after the URL: names of transitions, each followed by its inputs.
import { basename } from 'node:path';
import type { OfferedAction, OfferedInput } from '../../client/index.js';
import { parseExactJson } from '../../client/readers/parse-body.js';
import { pathOfField, withDots } from '../../transitions/inputs/field-names.js';
import { decodeText } from '../../transitions/syntax/decode-text.js';
import { leavesOf } from '../../transitions/transition.js';
import { nameOf, readBytes } from '../input/files.js';
import { Failure } from '../output/failure.js';
import { leafAt, requireLeaf, type Search, valueOfLabel } from './forms/choices.js';

/** One word such as `name=value`. */
interface Assignment {
  readonly name: string;
  /** For text, for JSON, and for the label of an option. */
  readonly sign: '=' | ':=' | '~=';
  readonly text: string;
}

export interface Step {
  readonly name: string;
  readonly assignments: Assignment[];
}

function parseValue(json: string, source: string): unknown {
  try {
    return parseExactJson(json);
  } catch {
    throw new Failure(`What follows ":=" in ${source} is not JSON. For text, write "=" alone.`, 2);
  }
}

export function parseSteps(words: readonly string[]): Step[] {
  const steps: Step[] = [];
  for (const word of words) {
    const [, name, mark, text = ''] = /^([^=]+?)([:~]?)=(.*)$/s.exec(word) ?? [];
    const step = steps.at(-1);
    if (name === undefined) steps.push({ name: word, assignments: [] });
    else if (step === undefined) throw new Failure(`Name a transition before its input "${name}".`, 2);
    else step.assignments.push({ name, sign: mark === ':' ? ':=' : mark === '~' ? '~=' : '=', text });
    // Wrong usage is told before anything is sent.
    if (mark === ':' && !text.startsWith('@')) parseValue(text, word);
  }
  return steps;
}

/** Words as they have to be typed in a shell. */
export function commandLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}

async function fileAt(path: string): Promise<File> {
  return new File([await readBytes(path)], path === '-' ? 'stdin' : basename(path));
}

/** Typed text as an input's value. A select also takes an option's label, and a file is named as `@path`. */
export async function valueOfText(input: OfferedInput | undefined, text: string): Promise<unknown> {
  // Without the "@", a server could call any input a file and so read what a script's text happens to name.
  if (input?.type === 'file' && text.startsWith('@')) return fileAt(text.slice(1));
  if (input?.type === 'file' && text !== '')
    throw new Failure(`"${input.name}" takes a file. Write ${input.name}=@${text}.`, 2);
  // Of a searched list only some labels are here, and one of them may be another option's value.
  const choices = (input?.type === 'select' && !input.partial && input.suggest) || [];
  if (choices.some(({ value }) => String(value) === text)) return text;
  const [labelled, another] = choices.filter((choice) => choice.text.toLowerCase() === text.toLowerCase());
  return labelled && !another ? labelled.value : text;
}

async function jsonOf({ name, text }: Assignment): Promise<unknown> {
  const path = text.slice(1);
  return parseValue(text.startsWith('@') ? decodeText(await readBytes(path), nameOf(path)) : text, `${name}:=${text}`);
}

/** A name in brackets as the form spells it. One that the form does not know stays, for the message. */
function fieldNamed(action: OfferedAction, name: string): string {
  const isDeclared = action.inputs.some((input) => input.name === name);
  const path = pathOfField(name);
  const isKnown = leavesOf(action.inputs).some(([leaf]) => leaf === path || leaf.startsWith(`${path}.`));
  return isKnown && !isDeclared ? withDots(name) : name;
}

/** A step's values by field. A name that is repeated has a list. */
export async function inputOf(
  { assignments }: Step,
  action: OfferedAction,
  search: Search,
): Promise<Map<string, unknown>> {
  const [input, lists] = [new Map<string, unknown>(), new Map<string, unknown[]>()];
  for (const assignment of assignments) {
    const { sign, text } = assignment;
    const name = fieldNamed(action, assignment.name);
    if (sign === ':=') {
      input.set(name, await jsonOf(assignment));
      continue;
    }
    if (sign === '~=') requireLeaf(action, name);
    const leaf = leafAt(action, name);
    const value = await (sign === '~='
      ? valueOfLabel(search, name, text)
      : valueOfText(leaf && { ...leaf, name }, text));
    lists.set(name, [...(lists.get(name) ?? []), value]);
  }
  for (const [name, values] of lists) input.set(name, values.length === 1 ? values[0] : values);
  return input;
}
