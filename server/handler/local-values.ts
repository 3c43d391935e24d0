// What a person types in their own zone and language, respelt as the library reads it everywhere.
import { pathOfField } from '../../transitions/inputs/field-names.js';
import type { Input } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { leavesOf } from '../../transitions/transition.js';
import { isWallTime, withTime } from '../../transitions/values/read-as-type.js';
import { zoneOf } from '../request/locale.js';
import type { Attempt, Exchange } from '../request/stages.js';

function hasDecimalComma({ lang }: Phrases): boolean {
  return (1.5).toLocaleString(lang).includes(',');
}

/** Gives the same object if there is nothing to respell. */
export function withLocalValues(exchange: Exchange, attempt: Attempt): Attempt {
  const { runtime } = exchange;
  const zone = zoneOf(exchange) ?? 'UTC';
  const takesComma = runtime.options.languages !== undefined && runtime.memo(runtime.phrases, hasDecimalComma);
  const inputs = new Map(leavesOf(attempt.endpoint.checked.inputs));
  let isChanged = false;
  const respelt = (input: Input | undefined, value: unknown): unknown => {
    const { type, scale = 3 } = input ?? {};
    if (Array.isArray(value)) return value.map((entry) => respelt(input, entry));
    if (typeof value !== 'string') return value;
    const time = withTime(input ?? {}, value);
    const isTime = type === 'datetime' && zone !== 'UTC' && isWallTime(time);
    const isNumeral = takesComma && (type === 'decimal' || type === 'number') && /^\s*[+-]?\d+,\d+\s*$/.test(value);
    // To this reader 1.250 is over a thousand. With a space for its point it is refused, and not stored as 1.25.
    const isGrouped = takesComma && type === 'decimal' && scale < 3 && /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/.test(value);
    isChanged ||= isTime || isNumeral || isGrouped;
    if (isGrouped) return value.replace('.', ' ');
    return isTime ? `${time.trim()}[${zone}]` : isNumeral ? value.replace(',', '.') : value;
  };
  const entries = Object.entries(attempt.sent).map(([key, value]) => [
    key,
    respelt(inputs.get(key) ?? inputs.get(pathOfField(key)), value),
  ]);
  return isChanged ? { ...attempt, sent: Object.fromEntries(entries) } : attempt;
}
