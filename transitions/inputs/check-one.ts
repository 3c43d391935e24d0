// Checks what was sent for one input that holds a value, against its rules and against what is stored.

import type { Action, ActionInput, Option, RuntimeDocument } from '../document.js';
import type { Row } from '../model.js';
import type { Phrases } from '../phrases/catalogue.js';
import { fieldOf, isRow, isScalar, jsonValue, textOf } from '../row.js';
import type { Lookup } from '../template.js';
import { isEdit } from '../transition.js';
import { matchesPattern } from '../values/pattern.js';
import { type ErrorCode, isFreeText, readAs } from '../values/read-as-type.js';
import { instantsAt, offsetsIn, offsetText, splitZone } from '../values/time-zone.js';
import { AMBIGUOUS, NO_MATCH, NOT_AN_OBJECT } from './field-names.js';
import { formValue, isNeverFilled, optionsOf, placeholdersOf, resolveValue, startingValue } from './fill.js';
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
  /** The values come from a form that had an empty text for each input with no value. */
  readonly fromTemplate?: boolean;
  /** They are for an edit that loads no row. */
  readonly isUnloaded?: boolean;
  /** The values come from a URL that somebody may have written by hand, where a bare plus is a space. */
  readonly mayLosePlus?: boolean;
  /** A null that a program sends stays one, for a schema to judge. */
  readonly keepsNull?: boolean;
  readonly phrases?: Phrases;
  readonly matches?: RuleContext['matches'];
  /** Keeps each list of options by value, since every line of a list asks for the same. */
  readonly indexed?: Map<object, RuleContext['options']>;
}

/** A value, where undefined is "not given" and null is "cleared"; or why it is refused. */
export type Outcome =
  { readonly value: unknown } | { readonly code: ErrorCode; readonly lostPlus?: boolean; readonly details?: Row };

export function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** One text for all the values that a form cannot tell apart. */
export function spelling(input: ActionInput, value: unknown): string {
  const texts = [formValue(input, value) ?? []].flat().map((entry) => {
    const reading = readAs(input.type, entry);
    if (input.type === 'decimal' && 'value' in reading)
      return String(reading.value)
        .replace(/(\.\d*?)0+$/, '$1')
        .replace(/\.$/, '');
    // A page can hold neither a NUL nor half of a surrogate pair.
    return withLineFeeds(textOf('value' in reading ? reading.value : entry))
      .replaceAll('\0', '\uFFFD')
      .toWellFormed();
  });
  const filled = texts.filter((text) => text !== '');
  return JSON.stringify(input.type === 'select' ? filled.sort() : filled);
}

/** Whether two values are the same as far as a form can tell. */
export function isSameValue(input: ActionInput, a: unknown, b: unknown): boolean {
  return spelling(input, a) === spelling(input, b);
}

/** The entries of a sent value that say something. */
export function entriesOf(input: ActionInput, sent: unknown, fromForm: boolean): unknown[] {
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

/** The two spellings that say which of a repeated time is meant. */
function bothTimes(text: string): Row {
  const { wall, zone = '' } = splitZone(text.trim());
  const [offsets, reading] = [offsetsIn(zone), readAs('datetime', wall)];
  const instants = offsets && 'value' in reading ? instantsAt(Date.parse(String(reading.value)), offsets) : [];
  const [first, second] = instants.map((instant) => wall + offsetText(offsets?.(instant) ?? 0));
  return { first, second };
}

function readSent(input: ActionInput, sent: unknown, current: unknown, context: CheckContext): Outcome {
  if (sent === undefined || sent === null) return { value: sent };
  if (sent === NOT_AN_OBJECT) return { code: 'object' };
  const entries = entriesOf(input, sent, context.fromForm ?? false);
  if (entries.length > 1 && !input.multiple) return { code: 'repeated' };
  const rules = { options: selectable(input, current, context), matches: context.matches ?? matchesPattern };
  const values: unknown[] = [];
  for (const entry of entries) {
    if (entry === NO_MATCH || entry === AMBIGUOUS) return { code: entry === NO_MATCH ? 'no-match' : 'ambiguous' };
    const reading = context.mayLosePlus ? checkWithPlus(input, entry, rules) : checkValue(input, entry, rules);
    if ('code' in reading)
      return reading.code === 'time-repeated' ? { ...reading, details: bothTimes(String(entry)) } : reading;
    values.push(reading.value);
  }
  // A form cannot show a stored secret or file, so leaving one blank must not clear it.
  if (values.length === 0 && isNeverFilled(input)) return { value: undefined };
  return input.multiple ? counted(input, values) : { value: values[0] ?? null };
}

/** A list, if it has neither too few entries nor too many. */
export function counted(
  { minItems = 0, maxItems = Number.POSITIVE_INFINITY }: ActionInput,
  entries: unknown[],
): Outcome {
  if (entries.length < minItems) return { code: 'min-items' };
  return entries.length > maxItems ? { code: 'max-items' } : { value: entries };
}

function byValue(options: readonly Option[]): Map<string, Option> {
  const key = (value: unknown): string => (typeof value === 'string' ? withLineFeeds(value) : String(value));
  return new Map([
    ...options.map((option) => [key(option.value), option] as const),
    ...options.map((option) => [String(option.value), option] as const),
  ]);
}

/** What a select accepts: its options, and the value that it holds now even if that has left the list. */
function selectable(
  input: ActionInput,
  current: unknown,
  { related = {}, indexed }: CheckContext,
): RuleContext['options'] {
  const { type, suggest } = input;
  if (type !== 'select' || suggest === undefined) return undefined;
  const options = indexed?.has(suggest) ? undefined : optionsOf({ related }, input);
  const listed = indexed?.get(suggest) ?? (options && byValue(options));
  indexed?.set(suggest, listed);
  const held = byValue([formValue(input, current) ?? []].flat().map((value) => ({ value, text: '' })));
  return listed && { get: (text) => listed.get(text) ?? held.get(text) };
}

/** A value that the service itself supplies, in the input's type. It is trusted, so no rule applies. */
export function typed(input: ActionInput, value: unknown): unknown {
  const entries = [formValue(input, value) ?? []].flat().filter((entry) => entry !== '' || isFreeText(input.type));
  const values = entries.map((entry) => {
    const reading = readAs(input.type, isFreeText(input.type) ? String(entry) : entry);
    return 'value' in reading ? reading.value : entry;
  });
  if (value === undefined || value === null) return undefined;
  return input.multiple ? values : values[0];
}

/** Whether a value came back as its form showed it. Browsers respell what they send; programs have no need to. */
export function isUntouched(input: ActionInput, sent: unknown, current: unknown, fromForm: boolean): boolean {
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
  if (isPatch && input.type === 'decimal' && entries.some((entry) => 'code' in readAs('decimal', entry)))
    return { value: undefined };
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

export function checkOne(
  action: Pick<Action, 'action'>,
  input: ActionInput,
  sent: unknown,
  context: CheckContext,
): Outcome {
  const { subject, fromForm } = context;
  const isPatch = action.action === 'diff';
  const current = subject ? startingValue(action, input, subject.row, subject.lookup) : input.value;
  const isTrusted = !isFromPath(input, context);
  const hasRow = isEdit(action) && subject?.row !== undefined && isTrusted;
  const supplied = (value: unknown): Outcome =>
    isTrusted ? { value: typed(input, value) } : readSent(input, value, undefined, context);

  // An edit that loads no row cannot tell a blank that was left from a value that was cleared.
  const isUnknown = context.isUnloaded && !input.readOnly;
  if (context.fromTemplate && sent === '' && current !== '' && isEmpty(current) && !isUnknown)
    return checkOne(action, input, undefined, context);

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
  if (sent === null && context.keepsNull && !input.required && !input.minItems) return { value: null };
  if (!isPatch && (value === undefined || (value === null && placeholdersOf(input).length === 0 && subject))) {
    const fallback = subject ? resolveValue(input, subject.lookup) : input.value;
    const byDefault = supplied(fallback === '' ? undefined : fallback);
    if ('code' in byDefault) return byDefault;
    value = byDefault.value;
  }
  // An empty text that is stored is a value, like any other that is older than its rule.
  if (isKept && current === '' && value === '' && subject) return { value };
  if (input.required && isEmpty(value) && !(isPatch && value === undefined)) return { code: 'required' };
  if (input.minItems && !isKept && (value === null || (value === undefined && !isPatch))) return { code: 'min-items' };
  return { value: isPatch ? value : (value ?? undefined) };
}
