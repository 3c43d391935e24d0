// Values that break a single rule of an input.
import type { ClientInput } from '../../client/document.js';
import { atScale, plainDecimal } from '../../transitions/values/decimal.js';
import { sampleList, sampleOf } from './sample-input.js';
import { breach, DAY_MS, type Lists, LONGEST, newMark } from './sample-value.js';

/** The next decimal at that scale, which arithmetic on doubles may not tell from the limit. */
function nextDecimal(limit: string, scale: number | undefined, step: 1 | -1): string | undefined {
  const digits = scale ?? limit.split('.')[1]?.length ?? 0;
  const units = atScale(limit, digits)?.replace('.', '');
  return (units && plainDecimal(`${BigInt(units) + BigInt(step)}e-${digits}`)) || undefined;
}

function beyond({ type, scale }: ClientInput, limit: number | string | undefined, step: 1 | -1): unknown {
  if (limit === undefined) return undefined;
  const numeral = plainDecimal(String(limit));
  if (numeral) return type === 'decimal' ? nextDecimal(numeral, scale, step) : Number(limit) + step;
  return new Date(Date.parse(String(limit)) + step * DAY_MS).toJSON()?.slice(0, type === 'date' ? 10 : undefined);
}

/** They grow from a valid value, so that a stray row can be traced. */
function candidatesFrom(input: ClientInput, valid: unknown): unknown[] {
  const { minLength = 0, maxLength = LONGEST, scale } = input;
  const text = String(valid ?? '') || 'x';
  const scaled = scale === undefined ? undefined : atScale(plainDecimal(text) ?? '0', scale);
  return [
    beyond(input, input.min, -1),
    beyond(input, input.max, 1),
    scaled && `${scaled}${scale === 0 ? '.' : ''}1`,
    maxLength < LONGEST ? text.padEnd(maxLength + 1, 'x') : undefined,
    minLength > 1 ? text.slice(0, minLength - 1) : undefined,
    ...['!', '0', 'a'].flatMap((odd) => [`${odd}${text}${odd}`, odd + text.slice(1)]),
    'not valid',
  ];
}

/** For each rule of an input, a value that breaks it. Of a group these are its counts; its inputs have their own. */
export async function brokenValues(lists: Lists, input: ClientInput): Promise<Map<string, unknown>> {
  const { multiple, minItems = 0, maxItems } = input;
  const byCode = new Map<string, unknown>();
  const hasRules = input.inputs === undefined && input.type !== 'file';
  const [first, ...others] = hasRules ? [await sampleOf(lists, input, newMark(), 'full')].flat() : [];
  for (const value of hasRules ? candidatesFrom(input, first) : []) {
    const code = value === undefined ? undefined : breach(lists, input, value);
    if (code !== undefined && !byCode.has(code)) byCode.set(code, multiple ? [...others, value] : value);
  }
  const stray = new File(['westl check'], 'check.stray', { type: 'x-westl/stray' });
  if (breach(lists, input, stray) === 'accept')
    byCode.set('accept', multiple ? Array(minItems || 1).fill(stray) : stray);
  // Having no entry at all is the business of the rule for missing input.
  const counts = { 'min-items': minItems > 1 && minItems - 1, 'max-items': maxItems !== undefined && maxItems + 1 };
  for (const [code, count] of Object.entries(counts)) {
    const list = multiple && count && (await sampleList(lists, input, newMark(), 'least', count));
    if (list) byCode.set(code, list);
  }
  return byCode;
}
