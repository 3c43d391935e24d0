// Values for a form: valid ones from its examples, options, types and rules, and ones that break a single rule.
import { randomInt } from 'node:crypto';
import type { ClientAction, ClientDocument, ClientInput } from '../../client/document.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import { checkPresence, fieldsOf } from '../../transitions/inputs/presence.js';
import { checkValue } from '../../transitions/inputs/rules.js';
import type { Row } from '../../transitions/model.js';
import { isEdit } from '../../transitions/transition.js';
import { matchesPattern } from '../../transitions/values/pattern.js';
import { isFreeText } from '../../transitions/values/read-as-type.js';

/** No value is built that is longer than this, whatever a rule says. */
const LONGEST = 20_000;
const DAY_MS = 86_400_000;

type Lists = Pick<ClientDocument, 'related'>;

/** `full` fills every input and `least` only what it must, both with unique text; `plain` keeps examples as they are. */
export type Style = 'full' | 'least' | 'plain';

/** Finds what `newMark` gives. */
export const MARKS = /wcq[a-z]{8}/g;

/** A word that no other row holds. It keeps names unique, and tells this run's rows from all others. */
export function newMark(): string {
  return `wcq${Array.from({ length: 8 }, () => String.fromCharCode(97 + randomInt(26))).join('')}`;
}

/** The code of the rule that a value breaks, if it breaks one. */
function breach(lists: Lists, input: ClientInput, value: unknown): string | undefined {
  const listed = input.type === 'select' ? optionsOf(lists, input) : undefined;
  const options = listed && new Map(listed.map((option) => [String(option.value), option]));
  const reading = checkValue(input, value, { options, matches: matchesPattern });
  return 'code' in reading ? reading.code : undefined;
}

function markedTexts({ type, minLength = 0, maxLength }: ClientInput, example: unknown, mark: string): string[] {
  if (type === 'email') return [`${mark}@example.com`];
  if (type === 'url') return [`https://example.com/${mark}`];
  if (type === 'password') return [`${mark}-Aa1-${mark}`, `${mark}Aa1`];
  if (!isFreeText(type)) return [];
  const grown = typeof example === 'string' ? [`${example} ${mark}`, example + mark] : [];
  const fitted = mark.padEnd(Math.min(minLength, LONGEST), 'x').slice(-(maxLength ?? LONGEST));
  return [...grown, `westl check ${mark}`, fitted, fitted.toUpperCase()];
}

function typedValues({ type, min, max }: ClientInput): unknown[] {
  const tomorrow = new Date(Date.now() + DAY_MS).toISOString();
  if (type === 'boolean') return [false];
  if (type === 'date') return [tomorrow.slice(0, 10), min, max];
  if (type === 'datetime') return [tomorrow, min, max];
  if (type === 'file') return [new File(['westl check'], 'check.txt', { type: 'text/plain' })];
  return type === 'number' || type === 'integer' ? [1, min, max, Math.ceil(Number(min)), Math.floor(Number(max))] : [];
}

async function patternedTexts({ pattern, minLength = 0 }: ClientInput): Promise<string[]> {
  if (!pattern) return [];
  const { default: RandExp } = await import('randexp');
  try {
    const generator = Object.assign(new RandExp(pattern), { max: Math.min(minLength, 200) + 8 });
    return Array.from({ length: 50 }, () => generator.gen()).filter((text) => text.trim() !== '');
  } catch {
    return [];
  }
}

/** A valid value that does not depend on the row, or undefined if none can be found. */
export async function sampleOf(lists: Lists, input: ClientInput, mark: string, style: Style): Promise<unknown> {
  const [example] = [input.example].flat();
  const given = [example, [input.value].flat()[0], optionsOf(lists, input)?.[0]?.value];
  const marked = markedTexts(input, example, mark);
  const pick = (values: unknown[]): unknown =>
    values.find((value) => value !== undefined && value !== '' && breach(lists, input, value) === undefined);
  const keepsGiven = style === 'plain' || input.type === 'password';
  const value =
    pick(keepsGiven ? [...given, ...marked] : marked) ??
    (keepsGiven ? undefined : pick(await patternedTexts(input))) ??
    pick([...given, ...typedValues(input)]) ??
    pick(await patternedTexts(input));
  return input.multiple && value !== undefined ? [value] : value;
}

/** Drops what a constraint shuts out, and adds what one asks for. */
function satisfy({ constraints = [] }: ClientAction, chosen: Set<string>): void {
  for (let round = fieldsOf(constraints).length * 2; round > 0; round--) {
    const [first] = checkPresence(constraints, chosen);
    if (first === undefined) return;
    if (!chosen.delete(first.name)) chosen.add(first.name);
  }
}

/** Valid input by input name, or why there is none. An edit keeps the row's values. */
export async function validInput(
  lists: Lists,
  action: ClientAction,
  mark: string,
  style: Style,
): Promise<Row | string> {
  const isHeld = ({ type, readOnly, value }: ClientInput): boolean =>
    (isEdit(action) || type === 'hidden' || readOnly === true) && value !== undefined && value !== '';
  const isFree = ({ type, readOnly }: ClientInput): boolean => type !== 'hidden' && type !== 'file' && !readOnly;
  const wanted = action.inputs.filter(
    (input) =>
      isHeld(input) || (input.required && !input.readOnly) || (style === 'full' && !isEdit(action) && isFree(input)),
  );
  const chosen = new Set(wanted.map(({ name }) => name));
  satisfy(action, chosen);
  const entries: [string, unknown][] = [];
  for (const input of action.inputs.filter(({ name }) => chosen.has(name))) {
    const value = isHeld(input) ? input.value : await sampleOf(lists, input, mark, style);
    if (value !== undefined) entries.push([input.name, value]);
    else if (input.required) return `no valid value for "${input.name}" could be found; give it an example`;
  }
  return Object.fromEntries(entries);
}

function beyond({ type }: ClientInput, limit: number | string | undefined, step: 1 | -1): unknown {
  if (typeof limit !== 'string') return limit === undefined ? undefined : limit + step;
  return new Date(Date.parse(limit) + step * DAY_MS).toJSON()?.slice(0, type === 'date' ? 10 : undefined);
}

/** For each rule of an input, a value that breaks it. They grow from `valid`, so that a stray row can be traced. */
export function brokenValues(lists: Lists, input: ClientInput, valid: unknown): Map<string, unknown> {
  const { minLength = 0, maxLength = LONGEST, type } = input;
  const text = String([valid].flat()[0] ?? '') || 'x';
  const texts = [
    maxLength < LONGEST ? text.padEnd(maxLength + 1, 'x') : undefined,
    minLength > 1 ? text.slice(0, minLength - 1) : undefined,
    ...['!', '0', 'a'].flatMap((odd) => [`${odd}${text}${odd}`, odd + text.slice(1)]),
  ];
  const candidates = [beyond(input, input.min, -1), beyond(input, input.max, 1), ...texts, 'not valid'];
  const byCode = new Map<string, unknown>();
  for (const value of type === 'file' ? [] : candidates) {
    const code = value === undefined ? undefined : breach(lists, input, value);
    if (code !== undefined && !byCode.has(code)) byCode.set(code, input.multiple ? [value] : value);
  }
  return byCode;
}
