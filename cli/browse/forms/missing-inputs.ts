// Asks a person at a terminal for the inputs that the command line left out, and for a list line after line.

import { fill } from '../../../client/actions/check-input.js';
import { takeListing } from '../../../client/actions/listing.js';
import type { OfferedAction, OfferedInput, Resource } from '../../../client/index.js';
import { pathOfField, sentValue } from '../../../transitions/inputs/field-names.js';
import { heldIn } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { labelOf } from '../../../transitions/phrases/catalogue.js';
import { defined, nest } from '../../../transitions/row.js';
import { type Terminal, withQuestions } from '../../input/questions.js';
import { oneLine } from '../../output/print.js';
import { askedInputs, inputsHolding } from '../offers.js';
import { inputOf, type Step } from '../steps.js';
import { askValue, type Dialogue, indented } from './ask-value.js';
import { type Search, searchIn } from './choices.js';
import { heldText } from './form-text.js';

type Verb = OfferedAction['action'];

/** The input of that name at any depth, be it a group or not. */
function inputAt(inputs: readonly OfferedInput[], path: string): OfferedInput | undefined {
  const outer = inputs.find(({ name, inputs: inner }) => inner && path.startsWith(`${name}.`));
  return (
    inputs.find(({ name }) => name === path) ??
    (outer && inputAt(outer.inputs ?? [], path.slice(outer.name.length + 1)))
  );
}

/** With nothing given, the whole form is asked; otherwise only what it cannot do without. */
function missingInputs(
  action: OfferedAction,
  given: ReadonlyMap<string, unknown>,
  mayAskAll: boolean,
): [string, OfferedInput][] {
  if (mayAskAll && given.size === 0 && action.type === 'unsafe')
    return askedInputs(action).map((input) => [input.name, input]);
  const [, sent] = takeListing(action, Object.fromEntries(given));
  const { errors } = fill(action, sent, {}, {});
  // Nobody should answer questions for a call that a misspelt name has already doomed.
  if (errors.some(({ code }) => code === 'unknown')) return [];
  return errors.flatMap(({ name, code }): [string, OfferedInput][] => {
    const input = inputAt(action.inputs, name) ?? inputAt(action.inputs, pathOfField(name));
    const isUntouched =
      sentValue(sent, name) === undefined && ![...given.keys()].some((key) => key.startsWith(`${name}.`));
    const isLacking = (code === 'required' || code === 'min-items') && isUntouched;
    return input && isLacking && askedInputs({ inputs: [input] }).length > 0 ? [[name, input]] : [];
  });
}

/** One of some words, by any start of it. Enter takes the first. */
async function choose(prompt: string, words: readonly string[], { question, say }: Dialogue): Promise<string> {
  for (;;) {
    const text = await question(oneLine(`${prompt} (${words.join(', ')}) [${words[0]}]: `), false);
    const word = words.find((each) => each.startsWith(text.trim().toLowerCase()));
    if (word !== undefined) return word;
    say(`  Type one of: ${words.join(', ')}.`);
  }
}

/** The answers for one object of a group. It is asked again if they break a rule that they share. */
async function askObject(
  verb: Verb,
  group: OfferedInput,
  held: Row | undefined,
  field: string,
  outer: Dialogue,
): Promise<Row> {
  const [inputs, dialogue] = [inputsHolding(group, held), indented(outer)];
  const form = { name: '', action: verb, type: 'unsafe', inputs, constraints: group.constraints } as const;
  for (;;) {
    const answers = new Map<string, unknown>();
    for (const input of askedInputs(form)) {
      const value = await ask(verb, input, `${field}.${input.name}`, dialogue);
      if (value !== undefined) answers.set(input.name, value);
    }
    const errors = fill(form, nest(answers), {}, {}).errors.filter(({ name }) =>
      askedInputs(form).some((input) => input.name === name),
    );
    if (errors.length === 0) {
      const kept = verb === 'diff' ? [] : inputs.map((input) => [input.name, heldIn(input)] as const);
      return nest(Object.entries(defined({ ...(held && Object.fromEntries(kept)), ...Object.fromEntries(answers) })));
    }
    for (const { detail } of errors) dialogue.say(detail);
  }
}

/** Undefined if the lines stay as the form holds them. */
async function askLines(
  verb: Verb,
  group: OfferedInput,
  field: string,
  dialogue: Dialogue,
): Promise<Row[] | undefined> {
  const { rows, required, minItems = 0, maxItems = Number.POSITIVE_INFINITY } = group;
  const label = labelOf(group);
  if (verb === 'diff' && rows === undefined && (await choose(label, ['keep', 'replace'], dialogue)) === 'keep')
    return undefined;
  const lines: Row[] = [];
  const askLine = (held?: Row): Promise<Row> => askObject('replace', group, held, field, dialogue);
  for (const [index, row] of (rows ?? []).entries()) {
    const summary = askedInputs({ inputs: inputsHolding(group, row) })
      .filter(({ type }) => type !== 'password')
      .map(heldText)
      .filter(Boolean);
    dialogue.say(`${label} ${index + 1}: ${summary.join(', ')}`);
    const choice = await choose('  This line', ['keep', 'edit', 'remove'], dialogue);
    if (choice !== 'remove') lines.push(choice === 'edit' ? await askLine(row) : row);
  }
  while (lines.length < maxItems) {
    const isNeeded = lines.length < Math.max(minItems, required ? 1 : 0);
    if (!isNeeded && (await choose(`Add a line to ${label}?`, ['no', 'yes'], dialogue)) === 'no') break;
    dialogue.say(`${label} ${lines.length + 1}`);
    lines.push(await askLine());
  }
  const isSame =
    rows === undefined
      ? lines.length === 0 && verb !== 'diff'
      : lines.length === rows.length && lines.every((line, index) => line === rows[index]);
  return isSame ? undefined : lines;
}

async function ask(verb: Verb, input: OfferedInput, field: string, dialogue: Dialogue): Promise<unknown> {
  if (input.inputs === undefined) return askValue(verb, input, field, dialogue);
  if (input.multiple) return askLines(verb, input, field, dialogue);
  const held = input.rows?.[0];
  if (!held && !input.required && (await choose(`Give ${labelOf(input)}?`, ['no', 'yes'], dialogue)) === 'no')
    return undefined;
  dialogue.say(labelOf(input));
  const answers = await askObject(held || verb !== 'diff' ? verb : 'replace', input, held, field, dialogue);
  return held && Object.keys(answers).length === 0 ? undefined : answers;
}

/** The given values with the answers added. */
export async function askMissing(
  action: OfferedAction,
  given: ReadonlyMap<string, unknown>,
  terminal: Terminal,
  search: Search,
  mayAskAll = true,
): Promise<Map<string, unknown>> {
  const [values, missing] = [new Map(given), missingInputs(action, given, mayAskAll)];
  if (missing.length === 0) return values;
  return withQuestions(terminal, async (question) => {
    const say = (text: string): unknown => terminal.stderr.write(`${oneLine(text)}\n`);
    for (const [field, input] of missing) {
      // What a line lacks is asked under its whole name, since several lines may lack the same.
      const [verb, asked] =
        field === input.name ? [action.action, input] : (['replace', { ...input, prompt: field }] as const);
      values.set(field, await ask(verb, asked, field, { question, say, search }));
    }
    return values;
  });
}

/** A step's values by field, and on a terminal the answers for those that it lacks. */
export async function completeInput(offerer: Resource, step: Step, mayAskAll = true): Promise<Map<string, unknown>> {
  const [action, search] = [offerer.action(step.name), searchIn(offerer, step.name)];
  const given = await inputOf(step, action, search);
  return process.stdin.isTTY && process.stderr.isTTY ? askMissing(action, given, process, search, mayAskAll) : given;
}
