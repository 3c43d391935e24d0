// What a person types in their own zone and language, respelt as the library reads it everywhere.
import { pathOfField } from '../../transitions/inputs/field-names.js';
import type { Input } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { leavesOf } from '../../transitions/transition.js';
import { isWallTime } from '../../transitions/values/read-as-type.js';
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
  const types = new Map(leavesOf(attempt.endpoint.checked.inputs).map(([path, { type }]) => [path, type]));
  let isChanged = false;
  const respelt = (type: Input['type'], value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((entry) => respelt(type, entry));
    if (typeof value !== 'string') return value;
    const isTime = type === 'datetime' && zone !== 'UTC' && isWallTime(value);
    const isNumeral = takesComma && (type === 'decimal' || type === 'number') && /^\s*[+-]?\d+,\d+\s*$/.test(value);
    isChanged ||= isTime || isNumeral;
    return isTime ? `${value.trim()}[${zone}]` : isNumeral ? value.replace(',', '.') : value;
  };
  const entries = Object.entries(attempt.sent).map(([key, value]) => [
    key,
    respelt(types.get(key) ?? types.get(pathOfField(key)), value),
  ]);
  return isChanged ? { ...attempt, sent: Object.fromEntries(entries) } : attempt;
}
