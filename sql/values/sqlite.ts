// Values in SQLite, where any column may hold anything.

import { isRow, isScalar } from '../../transitions/row.js';
import { atScale, compareDecimals, plainDecimal } from '../../transitions/values/decimal.js';
import type { Run } from '../catalogue/table.js';
import { booleanOf, bytesOfHex, numeralOf } from './checked.js';
import { anyOf, type Engine, NOTHING, type Operand } from './engine.js';
import { quoted, type Sql, sql } from './fragment.js';
import { instantOf, millisecondsOf } from './instant.js';
import { casesOf, formsOf } from './letter-case.js';
import { countedAsText, countedIn, millisecondsIn, modelFor, speltLike, usualOf } from './sqlite-times.js';

type Value = string | number | bigint | Uint8Array;

/** More values than this travel as one JSON text, since a statement can have only so many parameters. */
const MOST_PARAMETERS = 100;
/** A pattern may have 50,000 bytes, and a letter takes up to 14. */
const LONGEST_PATTERN = 3500;
const DAY = 86_400_000;

const isTime = ({ shown: { type } }: Operand): boolean => type === 'date' || type === 'datetime';
const isNumeric = ({ shown: { type } }: Operand): boolean => ['integer', 'number', 'decimal'].includes(type);
const sizeOf = (ref: Sql): Sql =>
  sql`(case typeof(${ref}) when 'blob' then length(${ref}) else length(cast(${ref} as blob)) end)`;

/** The number that SQLite would make of a numeral. */
function numberOf(value: unknown): number | bigint | undefined {
  const digits = numeralOf(value);
  if (digits === undefined || typeof value === 'number') return typeof value === 'number' ? value : undefined;
  const whole = atScale(digits, 0);
  return whole !== undefined && BigInt.asIntN(64, BigInt(whole)) === BigInt(whole) ? BigInt(whole) : Number(digits);
}

/** What is stored where the store gave this value. */
function original(column: Operand, value: unknown): Value | undefined {
  if (value instanceof Uint8Array) return value;
  // What JSON makes of a Buffer.
  if (isRow(value) && value.type === 'Buffer' && Array.isArray(value.data)) return Buffer.from(value.data);
  if (value instanceof Date) return value.toJSON() ?? undefined;
  if (!isScalar(value) && typeof value !== 'bigint') return undefined;
  if (typeof value === 'boolean') return column.native === 'text' ? String(value) : Number(value);
  if (column.native === 'text') return String(value);
  if (typeof value !== 'string') return numberOf(value);
  if (column.isHex) return bytesOfHex(value) ?? value;
  if (isNumeric(column) && /^-?Infinity$/.test(value)) return Number(value);
  if (column.shown.type === 'datetime') return countedIn(value) ?? value;
  return (isNumeric(column) || column.native !== 'none' ? numberOf(value) : undefined) ?? value;
}

/** All that may be stored for a value that came in a URL, where `7` and `'7'` look alike. */
function candidates(column: Operand, value: unknown): Value[] {
  const found = [original(column, value)];
  if (column.native === 'none' && isScalar(value)) {
    const number = numberOf(value);
    found.push(String(value), String(number) === String(value) ? number : undefined);
  }
  const truth = column.shown.type === 'boolean' ? booleanOf(value) : undefined;
  if (truth !== undefined)
    found.push(...(truth ? [1, 'true', 't', 'TRUE', 'True'] : [0, 'false', 'f', 'FALSE', 'False']));
  return found.filter((entry) => entry !== undefined);
}

function isIn(left: Sql, values: readonly Value[]): Sql {
  if (values.length === 0) return NOTHING;
  if (values.length <= MOST_PARAMETERS) return sql`${left} in (${sql.join(values)})`;
  const entries = values.map((value) => {
    if (value instanceof Uint8Array) return `["${Buffer.from(value).toString('hex')}"]`;
    return typeof value === 'bigint' ? String(value) : JSON.stringify(value);
  });
  return sql`${left} in (select case type when 'array' then unhex(value ->> 0) else value end from json_each(${`[${entries}]`}))`;
}

/** The column as the text that a person sees. */
function textIn({ ref, shown: { type, scale }, isHex }: Operand): Sql {
  if (isHex) return sql`(case typeof(${ref}) when 'blob' then hex(${ref}) else ${ref} end)`;
  if (type === 'boolean') return sql`(case ${ref} when 1 then 'true' when 0 then 'false' else ${ref} end)`;
  const counted = sql`strftime('%Y-%m-%dT%H:%M:%S', ${millisecondsIn(ref)} / 1000.0, 'unixepoch')`;
  const number =
    type === 'datetime'
      ? counted
      : scale
        ? sql`case when round(${ref}, ${sql.lit(scale)}) = ${ref} then printf(${sql.lit(`%.${scale}f`)}, ${ref}) else ${ref} end`
        : sql`case when ${ref} = cast(${ref} as integer) then cast(${ref} as integer) else ${ref} end`;
  return sql`cast(case when typeof(${ref}) in ('integer', 'real') then ${number} else ${ref} end as text)`;
}

function globOf(text: string): string {
  return [...text]
    .map(casesOf)
    .map((cases) => (cases.length > 1 || '*?['.includes(cases.join('')) ? `[${cases.join('')}]` : cases.join('')))
    .join('');
}

/** A number that SQLite keeps with every digit. */
function exactNumber({ native, shown }: Operand, digits: string): number | bigint | undefined {
  const number = numberOf(digits);
  if (typeof number === 'bigint' && native !== 'real') return number;
  const kept = shown.type === 'decimal' && plainDecimal(String(Number(number)));
  return kept && compareDecimals(kept, digits) === 0 ? Number(number) : undefined;
}

/** Drivers round a large integer, so that comes as text too: a letter that says what it is, and then its digits. */
const tagged = (ref: Sql, text: Sql, real: Sql): Sql => sql`case typeof(${ref}) when 'text' then ${text}
  when 'blob' then 'x' || hex(${ref}) when 'real' then ${real}
  else case when ${ref} between -9007199254740991 and 9007199254740991 then ${ref} else 'i' || ${ref} end end`;

const UTF_8 = new TextDecoder();

/** libsql takes longer to hand over a value than SQLite takes to write it as JSON, and Node to read that. */
const PACKING: Engine['packing'] = {
  // A function takes 127 arguments.
  mostColumns: 120,
  // A real has more digits than it needs, since JSON would give it fewer.
  selected: ({ ref, shown }) =>
    shown.type === 'binary' ? sizeOf(ref) : tagged(ref, sql`'t' || ${ref}`, sql`'r' || printf('%!.20e', ${ref})`),
  packed: (cells) => sql`cast(json_group_array(json_array(${sql.join(cells)})) as blob) as packed`,
  unpacked: ([answer]) => JSON.parse(UTF_8.decode(answer?.packed as Uint8Array)),
};

/** `encoding` is the database's. */
export function sqliteEngine(encoding: string): Engine {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });

  function untagged(selected: unknown): string | number | Buffer {
    if (typeof selected === 'number') return selected;
    if (typeof selected !== 'string')
      return selected instanceof Uint8Array || selected instanceof ArrayBuffer
        ? decoder.decode(selected)
        : Number(selected);
    const text = selected.slice(1);
    if (selected[0] === 'r') return Number(text.replace('Inf', 'Infinity'));
    return selected[0] === 'x' ? Buffer.from(text, 'hex') : text;
  }

  async function usualTime({ table, shown, defaultSql }: Operand, run: Run): Promise<unknown> {
    const name = quoted(shown.name);
    const rows = await run<{ time: unknown }>(
      `select case typeof(${name}) when 'text' then cast(${name} as blob) else ${name} + 0.0 end as time
       from main.${quoted(table.ownName)} where ${name} <> '' and typeof(${name}) <> 'blob' limit 25`,
    );
    return usualOf(rows.map(({ time }) => untagged(time))) ?? modelFor(defaultSql, shown.type === 'date');
  }

  return {
    seeksByRow: false,
    // A transaction has the only write lock from its start.
    lock: () => sql``,
    scansSteadily: true,
    checksUntouched: true,
    numbersValues: false,
    joins: (column, target) => column.native === target.native,
    prefersJoins: false,
    packing: /^utf-?8$/i.test(encoding) ? PACKING : undefined,
    digested: ({ ref }) => sql`cast(${ref} as blob)`,

    selected({ ref, shown }, asBytes) {
      if (asBytes) return sql`cast(${ref} as blob)`;
      // libsql cuts text at a NUL, and ends the process at text that is not UTF-8.
      return shown.type === 'binary' ? sizeOf(ref) : tagged(ref, sql`cast(${ref} as blob)`, ref);
    },

    given({ shown: { type, scale }, isHex }, selected, asBytes) {
      if (asBytes) return selected instanceof ArrayBuffer ? Buffer.from(selected) : selected;
      const value = untagged(selected);
      if (typeof value === 'object') return isHex ? value.toString('hex') : value;
      if (type === 'decimal' && (typeof value === 'number' || (typeof selected === 'string' && selected[0] === 'i'))) {
        const digits = numeralOf(value);
        if (digits) return atScale(digits, scale) ?? digits;
      }
      if (typeof value === 'string') return value;
      if (type === 'boolean' && (value === 0 || value === 1)) return value === 1;
      if (type === 'json' || !Number.isFinite(value)) return String(value);
      return type === 'datetime' ? countedAsText(value) : value;
    },

    sorted: ({ ref, shown }) => (shown.type === 'binary' ? sizeOf(ref) : ref),

    position(column, value) {
      const stored = original(column, value);
      return stored === undefined ? undefined : sql`${stored}`;
    },

    equals(column, values) {
      const exact = isIn(
        column.ref,
        values.flatMap((value) => candidates(column, value)),
      );
      // Two spellings of one time are two keys.
      if (!isTime(column) || column.table.key.includes(column.shown.name)) return exact;
      const instants = values
        .flatMap((value) => instantOf(value) ?? [])
        .map((instant) => Math.round(millisecondsOf(instant)));
      return anyOf([exact, isIn(millisecondsIn(column.ref), instants)]);
    },

    bounded(column, operator, bound) {
      const { ref } = column;
      if (isTime(column)) {
        const instant = instantOf(bound);
        if (instant === undefined) return NOTHING;
        const rest = column.shown.type === 'date' && operator === '<=' ? DAY - 1 : 0;
        // The last microsecond of a day must not round up to the next day.
        const most = operator === '<=' ? instant.seconds * 1000 + 999 : Number.POSITIVE_INFINITY;
        return sql`${millisecondsIn(ref)} ${sql.raw(operator)} ${Math.min(Math.round(millisecondsOf(instant)), most) + rest}`;
      }
      const right = isNumeric(column) ? numberOf(bound) : original(column, bound);
      if (right === undefined) return NOTHING;
      // Any text is greater than every number.
      return sql`(${ref} ${sql.raw(operator)} ${right}${isNumeric(column) ? sql` and typeof(${ref}) in ('integer', 'real')` : sql``})`;
    },

    holds(column, text, isWhole) {
      if (column.shown.type === 'binary') return NOTHING;
      const own = textIn(column);
      return anyOf(
        formsOf(text).map((form) => {
          const plain = isWhole ? sql`lower(${own}) = lower(${form})` : sql`instr(lower(${own}), lower(${form})) > 0`;
          // `lower` knows only ASCII, and `glob` sees nothing after a NUL.
          const needsGlob = [...form].some(
            (letter) => casesOf(letter).length > 1 && casesOf(letter).some((other) => other > '\x7f'),
          );
          if (!needsGlob || form.includes('\0') || form.length > LONGEST_PATTERN) return plain;
          if (isWhole) return sql`(${own} glob ${globOf(form)} and instr(${own}, char(0)) = 0)`;
          return anyOf([sql`${own} glob ${`*${globOf(form)}*`}`, sql`(instr(${own}, char(0)) > 0 and ${plain})`]);
        }),
      );
    },

    async stored(column, value, run) {
      const { type } = column.shown;
      if (typeof value !== 'string') return typeof value === 'boolean' ? Number(value) : value;
      if (column.native !== 'text' && (type === 'integer' || type === 'decimal')) return exactNumber(column, value);
      const instant = isTime(column) ? instantOf(value) : undefined;
      if (instant) return speltLike(await usualTime(column, run), instant, type === 'date');
      // A column declared as UUID, STRING or JSON turns text that looks like a number into one: "007" into 7.
      const number = ['text', 'none'].includes(column.native) ? undefined : numberOf(value.trim());
      return number === undefined || String(number) === value ? value : undefined;
    },
  };
}
