// Checks what was sent against a transition's inputs. The server and the client both run this.
import type { Action, ActionInput, RuntimeDocument } from '../document.js';
import type { Row } from '../model.js';
import { ENGLISH, labelOf, type Phrases, say } from '../phrases/catalogue.js';
import type { InputError } from '../problem.js';
import { fieldOf, isRow, isScalar, jsonValue, nest, own, textOf } from '../row.js';
import type { Lookup } from '../template.js';
import { isEdit } from '../transition.js';
import { matchesPattern } from '../values/pattern.js';
import { type ErrorCode, isFreeText, readAs } from '../values/read-as-type.js';
import { byInput, NOT_AN_OBJECT } from './field-names.js';
import { formValue, isNeverFilled, optionsOf, placeholdersOf, resolveValue, startingValue } from './fill.js';
import { checkPresence } from './presence.js';
import { checkValue, checkWithPlus, type RuleContext } from './rules.js';

export interface CheckContext {
  readonly related?: RuntimeDocument['related'];
  /**
   * What the request is about: the row, if one was loaded, and what resolves a placeholder. Absent for an action
   * of a runtime document, whose values are resolved already.
   */
  readonly subject?: { readonly row: unknown; readonly lookup: Lookup };
  /** The values come from an HTML form, which has no null, no absent field and its own line breaks. */
  readonly fromForm?: boolean;
  /** The values come from a URL that somebody may have written by hand, where a bare plus is a space. */
  readonly mayLosePlus?: boolean;
  readonly phrases?: Phrases;
  readonly matches?: RuleContext['matches'];
}

export interface Checked {
  /** Typed and nested; declared inputs only. */
  readonly input: Record<string, unknown>;
  readonly errors: InputError[];
}

/** A value, where undefined is "not given" and null is "cleared"; or why it is refused. */
type Outcome = { readonly value: unknown } | { readonly code: ErrorCode; readonly lostPlus?: boolean };

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Whether two values are the same as far as a form can tell. */
export function isSameValue(input: ActionInput, a: unknown, b: unknown): boolean {
  const spell = (value: unknown): string => {
    const texts = [formValue(input, value) ?? []].flat().map((entry) => {
      const reading = readAs(input.type, entry);
      // A page can hold neither a NUL nor half of a surrogate pair.
      return withLineFeeds(textOf('value' in reading ? reading.value : entry))
        .replaceAll('\0', '\uFFFD')
        .toWellFormed();
    });
    const filled = texts.filter((text) => text !== '');
    return JSON.stringify(input.type === 'select' ? filled.sort() : filled);
  };
  return spell(a) === spell(b);
}

/** The entries of a sent value that say something. */
function entriesOf(input: ActionInput, sent: unknown, fromForm: boolean): unknown[] {
  const entries: unknown[] = Array.isArray(sent) ? sent : [sent];
  // A checkbox comes after a hidden "false", because an unticked one sends nothing.
  if (input.type === 'boolean' && !input.multiple && entries.length === 2 && entries[0] === 'false')
    return entries.slice(1);
  const keepsEmpty = isFreeText(input.type) && !(input.multiple && (fromForm || !Array.isArray(sent)));
  const keepsSpaces = isFreeText(input.type) || input.type === 'password';
  const isBlank = (entry: unknown): boolean =>
    entry === null || (typeof entry === 'string' && !keepsEmpty && (keepsSpaces ? entry : entry.trim()) === '');
  return entries
    .filter((entry) => !isBlank(entry))
    .map((entry) => (fromForm && typeof entry === 'string' ? withLineFeeds(entry) : entry));
}

function readSent(input: ActionInput, sent: unknown, current: unknown, context: CheckContext): Outcome {
  if (sent === undefined || sent === null) return { value: sent };
  if (sent === NOT_AN_OBJECT) return { code: 'object' };
  const entries = entriesOf(input, sent, context.fromForm ?? false);
  if (entries.length > 1 && !input.multiple) return { code: 'repeated' };
  const rules = { options: selectable(input, current, context), matches: context.matches ?? matchesPattern };
  const values: unknown[] = [];
  for (const entry of entries) {
    const reading = context.mayLosePlus ? checkWithPlus(input, entry, rules) : checkValue(input, entry, rules);
    if ('code' in reading) return reading;
    values.push(reading.value);
  }
  // A form cannot show a stored secret or file, so leaving one blank must not clear it.
  if (values.length === 0 && isNeverFilled(input)) return { value: undefined };
  return { value: input.multiple ? values : (values[0] ?? null) };
}

/** What a select accepts: its options, and the value that it holds now even if that has left the list. */
function selectable(input: ActionInput, current: unknown, { related = {} }: CheckContext): RuleContext['options'] {
  const options = input.type === 'select' ? optionsOf({ related }, input) : undefined;
  if (options === undefined) return undefined;
  const held = [formValue(input, current) ?? []].flat().map((value) => ({ value, text: '' }));
  const key = (value: unknown): string => (typeof value === 'string' ? withLineFeeds(value) : String(value));
  const all = [...held, ...options];
  return new Map([
    ...all.map((option) => [key(option.value), option] as const),
    ...all.map((option) => [String(option.value), option] as const),
  ]);
}

/** A value that the service itself supplies, in the input's type. It is trusted, so no rule applies. */
function typed(input: ActionInput, value: unknown): unknown {
  const entries = [formValue(input, value) ?? []].flat().filter((entry) => entry !== '' || isFreeText(input.type));
  const values = entries.map((entry) => {
    const reading = readAs(input.type, isFreeText(input.type) ? String(entry) : entry);
    return 'value' in reading ? reading.value : entry;
  });
  if (value === undefined || value === null) return undefined;
  return input.multiple ? values : values[0];
}

/** Whether a value came back as its form showed it. Browsers respell what they send; programs have no need to. */
function isUntouched(input: ActionInput, sent: unknown, current: unknown, fromForm: boolean): boolean {
  if (isNeverFilled(input) || ![sent].flat().every(isScalar)) return false;
  if (fromForm) return isSameValue(input, entriesOf(input, sent, true), current);
  const spell = (value: unknown): string => JSON.stringify([value].flat().map(String));
  return !isEmpty(current) && spell(sent) === spell(current);
}

/**
 * A stored value that nobody touched. No rule applies to it, or a row that is older than a rule could not be edited.
 * Text stays in its own spelling. A patch leaves out what is not of the input's type, since it has that choice.
 */
function kept(input: ActionInput, current: ActionInput['value'], isPatch: boolean): Outcome {
  const value =
    input.type === 'datetime' || input.type === 'email' || input.type === 'url' ? current : typed(input, current);
  const entries = [value ?? []].flat().filter((entry) => entry !== '' || isFreeText(input.type));
  const isTyped = ['number', 'integer', 'boolean'].includes(input.type ?? '');
  if (isPatch && isTyped && entries.some((entry) => typeof entry === 'string')) return { value: undefined };
  return { value: input.multiple ? entries : (entries[0] ?? null) };
}

function isUnshowable(stored: unknown): boolean {
  return [jsonValue(stored)].flat().some((entry) => isRow(jsonValue(entry)));
}

/** Whether a placeholder resolves from the path, which the caller writes as freely as the body. */
function isFromPath(input: ActionInput, { subject }: CheckContext): boolean {
  return (
    subject !== undefined &&
    placeholdersOf(input).some((name) => fieldOf(subject.row, name) === undefined && subject.lookup(name) !== undefined)
  );
}

function checkOne(action: Action, input: ActionInput, sent: unknown, context: CheckContext): Outcome {
  const { subject, fromForm } = context;
  const isPatch = action.action === 'diff';
  const current = subject ? startingValue(action, input, subject.row, subject.lookup) : input.value;
  const isTrusted = !isFromPath(input, context);
  const hasRow = isEdit(action) && subject?.row !== undefined && isTrusted;
  const supplied = (value: unknown): Outcome =>
    isTrusted ? { value: typed(input, value) } : readSent(input, value, undefined, context);

  if (input.readOnly) {
    // Without the row there is no telling what the form showed, so what was sent is dropped.
    const isKnown =
      subject === undefined || subject.row !== undefined || !(isEdit(action) || placeholdersOf(input).length > 0);
    if (isKnown && sent !== undefined && !isSameValue(input, sent, current)) return { code: 'read-only' };
    return isPatch ? { value: undefined } : supplied(current);
  }

  const isKept = (subject ? hasRow : isEdit(action)) && isUntouched(input, sent, current, fromForm ?? false);
  const stored = placeholdersOf(input).length === 0 ? fieldOf(subject?.row, input.name) : undefined;
  // The form had no way to show what is stored, so a blank does not clear it.
  if (isKept && fromForm && isEmpty(current) && [stored].flat().some(isUnshowable))
    return { value: isPatch ? undefined : stored };
  const outcome = isKept
    ? kept(input, current, isPatch && subject !== undefined)
    : readSent(input, sent, isTrusted ? current : undefined, context);
  if ('code' in outcome) return outcome;
  let { value } = outcome;
  if (!isPatch && (value === undefined || (value === null && placeholdersOf(input).length === 0 && subject))) {
    const fallback = subject ? resolveValue(input, subject.lookup) : input.value;
    const byDefault = supplied(fallback === '' ? undefined : fallback);
    if ('code' in byDefault) return byDefault;
    value = byDefault.value;
  }
  if (input.required && isEmpty(value) && !(isPatch && value === undefined)) return { code: 'required' };
  return { value: isPatch ? value : (value ?? undefined) };
}

function presenceErrors(
  action: Action,
  values: ReadonlyMap<string, unknown>,
  refused: readonly InputError[],
  context: CheckContext,
): InputError[] {
  const isPatch = action.action === 'diff';
  const row = isPatch ? context.subject?.row : undefined;
  const given = new Set(refused.filter(({ code }) => code !== 'required').map(({ name }) => name));
  for (const { name } of action.inputs) {
    const value = values.has(name) ? values.get(name) : fieldOf(row, name);
    // A form sends false for a box that nobody touched, and a row holds false for one.
    const isUnticked = value === false && (context.fromForm || !values.has(name));
    if (!isEmpty(value) && !isUnticked) given.add(name);
  }
  const inputOf = (name: string): ActionInput => action.inputs.find((input) => input.name === name) ?? { name };
  return checkPresence(action.constraints ?? [], given)
    .filter(({ code }) => !isPatch || row !== undefined || code === 'exclusive')
    .filter(({ name }) => !refused.some((error) => error.name === name))
    .map(({ name, code, others }) =>
      inputError(inputOf(name), code, context.phrases, { others: others.map(inputOf).map(labelOf) }),
    );
}

/** A built-in error on an input, in the catalogue's words. */
export function inputError(
  input: ActionInput,
  code: ErrorCode,
  phrases: Phrases = ENGLISH,
  values: Row = {},
): InputError {
  return {
    name: input.name,
    code,
    detail: say(phrases[`input.${code}`], { ...input, label: labelOf(input), ...values }),
  };
}

/** Checks every input and reports all the errors at once. */
export function checkInput(action: Action, sent: Row, context: CheckContext = {}): Checked {
  const values = new Map<string, unknown>();
  const errors: InputError[] = [];
  const given = byInput(action.inputs, sent);
  for (const input of action.inputs) {
    const outcome = checkOne(action, input, own(given, input.name), context);
    if ('code' in outcome) {
      const error = inputError(input, outcome.code, context.phrases);
      const hint = (context.phrases ?? ENGLISH)['hint.plus'];
      errors.push(outcome.lostPlus ? { ...error, detail: `${error.detail} ${hint}` } : error);
    } else if (outcome.value !== undefined) values.set(input.name, outcome.value);
  }
  if (action.constraints) errors.push(...presenceErrors(action, values, errors, context));
  return { input: nest(values), errors };
}
