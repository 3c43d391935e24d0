// The words after the URL: names of transitions, each followed by its inputs.
import { basename } from 'node:path';
import type { OfferedInput } from '../../client/index.js';
import { parseJson } from '../../client/readers/parse-body.js';
import { readBytes } from '../input/files.js';
import { Failure } from '../output/failure.js';

export interface Step {
  readonly name: string;
  /** What `name=value` gave, once for each time that the name came. */
  readonly texts: Map<string, string[]>;
  /** What `name:=JSON` gave. */
  readonly values: Map<string, unknown>;
}

function parseValue(word: string, json: string): unknown {
  try {
    return parseJson(json);
  } catch {
    throw new Failure(`What follows ":=" in ${word} is not JSON. For text, write "=" alone.`, 2);
  }
}

export function parseSteps(words: readonly string[]): Step[] {
  const steps: Step[] = [];
  for (const word of words) {
    const [, name, sign, text = ''] = /^([^=]+?)(:?=)(.*)$/s.exec(word) ?? [];
    const step = steps.at(-1);
    if (name === undefined) steps.push({ name: word, texts: new Map(), values: new Map() });
    else if (step === undefined) throw new Failure(`Name a transition before its input "${name}".`, 2);
    else if (sign === ':=') step.values.set(name, parseValue(word, text));
    else step.texts.set(name, [...(step.texts.get(name) ?? []), text]);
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
  const choices = (input?.type === 'select' && input.suggest) || [];
  if (choices.some(({ value }) => String(value) === text)) return text;
  const [labelled, another] = choices.filter((choice) => choice.text.toLowerCase() === text.toLowerCase());
  return labelled && !another ? labelled.value : text;
}

export async function inputOf({ texts, values }: Step, inputs: readonly OfferedInput[]): Promise<Map<string, unknown>> {
  const input = new Map(values);
  for (const [name, entries] of texts) {
    const declared = inputs.find((each) => each.name === name);
    const read = await Promise.all(entries.map((text) => valueOfText(declared, text)));
    input.set(name, read.length === 1 ? read[0] : read);
  }
  return input;
}
