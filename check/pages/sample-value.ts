// One valid value for an input, from its example, options, type and rules.
import { randomInt } from 'node:crypto';
import type { ClientDocument, ClientInput } from '../../client/document.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import { checkValue } from '../../transitions/inputs/rules.js';
import { toJson } from '../../transitions/row.js';
import { acceptedFile } from '../../transitions/values/accept.js';
import { matchesPattern } from '../../transitions/values/pattern.js';
import { isFreeText } from '../../transitions/values/read-as-type.js';

/** No value is built that is longer than this, whatever a rule says. */
export const LONGEST = 20_000;
export const DAY_MS = 86_400_000;

export type Lists = Pick<ClientDocument, 'related'>;

/** `full` fills every input and `least` only what it must, both with unique text; `plain` keeps examples as they are. */
export type Style = 'full' | 'least' | 'plain';

/** A word that no other row holds. It keeps names unique, and tells this run's rows from all others. */
export function newMark(): string {
  return `wcq${Array.from({ length: 8 }, () => String.fromCharCode(97 + randomInt(26))).join('')}`;
}

/** The words from `newMark` that some data holds, at any depth. */
export function marksIn(data: unknown): string[] {
  return (
    toJson(data ?? '')
      .toLowerCase()
      .match(/wcq[a-z]{8}/g) ?? []
  );
}

/** The code of the rule that a value breaks, if it breaks one. */
export function breach(lists: Lists, input: ClientInput, value: unknown): string | undefined {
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

function sampleFile(accept: string | undefined): File {
  const { name, type } = acceptedFile('check', accept);
  return new File(['westl check'], name, { type });
}

function typedValues({ type, min, max, accept }: ClientInput): unknown[] {
  const tomorrow = new Date(Date.now() + DAY_MS).toISOString();
  if (type === 'boolean') return [false];
  if (type === 'date') return [tomorrow.slice(0, 10), min, max];
  if (type === 'datetime') return [tomorrow, min, max];
  if (type === 'decimal') return ['1', min, max, Math.ceil(Number(min)), Math.floor(Number(max))].map(String);
  if (type === 'file') return [sampleFile(accept)];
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

/**
 * A valid value that does not depend on the row, or undefined if none can be found. `nth` is its place in a list,
 * whose entries differ where they can, since a handler may want them to.
 */
export async function sampleValue(
  lists: Lists,
  input: ClientInput,
  mark: string,
  style: Style,
  nth = 0,
): Promise<unknown> {
  const examples = [input.example].flat();
  const example = examples[nth % examples.length];
  const options = (optionsOf(lists, input) ?? []).map(({ value }) => value);
  const usual = [example, [input.value].flat()[0], options[0]].filter((value) => value !== undefined && value !== '');
  const choices = [...new Set([...usual, ...options])];
  const given = [choices[nth % choices.length], ...usual];
  const marked = markedTexts(input, example, nth === 0 ? mark : `${mark}${nth}`);
  const pick = (values: unknown[]): unknown =>
    values.find((value) => value !== undefined && value !== '' && breach(lists, input, value) === undefined);
  const keepsGiven = style === 'plain' || input.type === 'password';
  return (
    pick(keepsGiven ? [...given, ...marked] : marked) ??
    (keepsGiven ? undefined : pick(await patternedTexts(input))) ??
    pick([...given, ...typedValues(input)]) ??
    pick(await patternedTexts(input))
  );
}
