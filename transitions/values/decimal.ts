// Decimals as text, so that no digit is ever rounded.
import type { Decimal } from '../model.js';

const DECIMAL = /^([+-]?)(?:(\d+)(?:\.(\d*))?|\.(\d+))(?:e([+-]?\d+))?$/i;

/** Far more than any database keeps by default, and a bound on what an exponent can ask for. */
export const MAX_DIGITS = 1000;

/** A numeral in plain digits, with those after the point as they were. Null if it is too long for that. */
export function plainDecimal(numeral: string): string | null | undefined {
  const [matched, sign, whole = '', fraction = '', bare = '', exponent = '0'] = DECIMAL.exec(numeral) ?? [];
  if (matched === undefined) return undefined;
  const digits = whole + fraction + bare;
  const point = whole.length + Number(exponent);
  if (Math.max(digits.length, Math.abs(point)) > MAX_DIGITS) return null;
  const padded = point < 0 ? '0'.repeat(-point) + digits : digits.padEnd(point, '0');
  const [before, after] = [padded.slice(0, Math.max(point, 0)), padded.slice(Math.max(point, 0))];
  return `${sign === '-' && /[1-9]/.test(digits) ? '-' : ''}${before.replace(/^0+/, '') || '0'}${after && `.${after}`}`;
}

/** A plain decimal with exactly `scale` digits after the point, or undefined if that would round it. */
export function atScale(decimal: string, scale: number | undefined): string | undefined {
  if (scale === undefined) return decimal;
  const [whole = '', fraction = ''] = decimal.split('.');
  if (/[1-9]/.test(fraction.slice(scale))) return undefined;
  return scale === 0 ? whole : `${whole}.${fraction.slice(0, scale).padEnd(scale, '0')}`;
}

/** Negative, zero or positive, for two plain decimals. */
export function compareDecimals(a: string, b: string): number {
  const scale = Math.max(...[a, b].map((decimal) => decimal.split('.')[1]?.length ?? 0));
  const [first = 0n, second = 0n] = [a, b].map((decimal) => BigInt(atScale(decimal, scale)?.replace('.', '') ?? 0));
  return first < second ? -1 : Number(first > second);
}

/** A declaration with the scale of its currency, unless it has one of its own. */
export function withScale<T extends Decimal>(declared: T): T {
  const { scale, currency } = declared;
  if (scale !== undefined || !/^[A-Z]{3}$/.test(currency ?? '')) return declared;
  const { maximumFractionDigits } = new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions();
  return { ...declared, scale: maximumFractionDigits };
}

/** A stored number as a decimal is sent. One that has more digits than `scale` keeps them, and what is no number stays. */
export function storedDecimal<T>(value: T, { scale }: Decimal): T | string {
  if (typeof value !== 'number' && typeof value !== 'string') return value;
  const exact = plainDecimal(String(value));
  if (!exact) return value;
  // A double that came from arithmetic, such as 0.1 + 0.2, has noise after its fifteenth digit.
  const denoised = typeof value === 'number' ? plainDecimal(String(Number(value.toPrecision(15)))) : undefined;
  return atScale(exact, scale) ?? atScale(denoised ?? exact, scale) ?? exact;
}
