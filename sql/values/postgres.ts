// Values in PostgreSQL. All travel as text, so that neither a driver's parsers nor a session's settings can change them.

import { isWithin, numeralOf, typed } from './checked.js';
import { anyOf, type Engine, NOTHING, type Operand } from './engine.js';
import { type Sql, sql } from './fragment.js';
import { instantOf } from './instant.js';
import { casesOf, formsOf } from './letter-case.js';

const SPECIAL_NUMBER = /^(NaN|-?Infinity)$/;
/** Times that PostgreSQL can hold and a form cannot. */
const SPECIAL_TIME = /^(-?infinity|(?:[0-4]\d{3}(?=.* BC$)|[1-9]\d{4}(?!.* BC$))(?<rest>-\d\d-\d\d(T[\d:.]+)?)( BC)?)$/;

const hasZone = ({ native }: Operand): boolean => native === 'timestamp with time zone';
/** Not every such type has an order or an equality, and nothing here can tell what it would take for a value. */
const isComparedAsText = ({ shown: { type } }: Operand): boolean => type === 'unknown' || type === 'json';
const typeOf = ({ native, shown }: Operand): string => `${native}${shown.multiple ? '[]' : ''}`;

function entryText(column: Operand, entry: Sql): Sql {
  const { type } = column.shown;
  if (column.isHex) return sql`encode(${entry}, 'hex')`;
  if (type === 'binary') return sql`octet_length(${entry})::text`;
  // JSON has ISO 8601 under any DateStyle.
  if (type === 'date' || type === 'datetime')
    return sql`(to_json(${hasZone(column) ? sql`${entry} at time zone 'UTC'` : entry}) #>> '{}')`;
  // A cast would drop the padding of one, and add to some of the others.
  if (column.native === 'bpchar' || type === 'unknown')
    return sql`(case when num_nulls(${entry}) = 0 then concat(${entry}) end)`;
  return sql`${entry}::text`;
}

const entriesOf = (column: Operand): Sql =>
  sql`array(select ${entryText(column, sql`entry`)} from unnest(${column.ref}) as entries (entry))`;

function entryOf(column: Operand, text: string): unknown {
  const { type } = column.shown;
  if (type === 'boolean') return text === 'true';
  if (type === 'integer' || type === 'binary') return Number.isSafeInteger(Number(text)) ? Number(text) : text;
  if (type === 'number') return SPECIAL_NUMBER.test(text) ? text : Number(text);
  return type === 'datetime' && /^\d{4}-.*\d$/.test(text) ? `${text}Z` : text;
}

/** A value that the column's type can hold, as a parameter. Any other would fail the whole statement. */
function entryParameter(column: Operand, given: unknown): unknown {
  const { type, options } = column.shown;
  if ((type === 'number' || type === 'decimal') && SPECIAL_NUMBER.test(String(given))) return String(given);
  const special = (type === 'date' || type === 'datetime') && typeof given === 'string' && SPECIAL_TIME.exec(given);
  if (special) {
    const { rest } = special.groups ?? {};
    if (rest === undefined) return given;
    if (given.startsWith('0000') || !instantOf(`2001${rest}`)) return undefined;
    return type === 'date' ? given : given.replace(/( BC)?$/, 'Z$1');
  }
  const value = isComparedAsText(column) ? given : typed(column, given);
  if (typeof value === 'number' && column.native === 'real')
    return Number.isFinite(Math.fround(value)) && (value === 0 || Math.fround(value) !== 0) ? value : undefined;
  if (typeof value !== 'string') return isComparedAsText(column) ? undefined : value;
  if (value.includes('\0') || (type === 'integer' && !isWithin(column.shown, value))) return undefined;
  return column.isEnum && !options?.includes(value) ? undefined : value;
}

/** The lengths of a list and of the lists in it. PostgreSQL takes none that is ragged, or has over six dimensions. */
function shapeOf(value: unknown, depth = 0): string | undefined {
  if (!Array.isArray(value)) return '';
  if (depth === 6 || (depth > 0 && value.length === 0)) return undefined;
  const shapes = new Set(value.map((entry) => shapeOf(entry, depth + 1)));
  return shapes.size > 1 || shapes.has(undefined) ? undefined : `${value.length} ${[...shapes]}`;
}

function parameter(column: Operand, value: unknown): unknown {
  if (!column.shown.multiple) return entryParameter(column, value);
  if (!Array.isArray(value) || shapeOf(value) === undefined) return undefined;
  const entries = value.map((entry) =>
    entry === null ? null : parameter({ ...column, shown: { ...column.shown, multiple: Array.isArray(entry) } }, entry),
  );
  return entries.includes(undefined) ? undefined : entries;
}

function sorted(column: Operand): Sql {
  if (column.shown.type === 'binary') return sql`octet_length(${column.ref})`;
  if (isComparedAsText(column)) return entryText(column, column.ref);
  // A domain over an enum has no operators of its own.
  return column.isEnum && column.domains?.length ? sql`${column.ref}::${sql.raw(typeOf(column))}` : column.ref;
}

function position(column: Operand, value: unknown): Sql | undefined {
  if (column.shown.type === 'binary') return Number.isSafeInteger(value) ? sql`${value}::bigint` : undefined;
  const bound = parameter(column, value);
  return bound === undefined
    ? undefined
    : sql`${bound}::${sql.raw(isComparedAsText(column) ? 'text' : typeOf(column))}`;
}

/** Gives a list of lists the shape that `array_dims` describes, as in `[1:2][1:3]`. */
function shaped(entries: readonly unknown[], dimensions: string): unknown[] {
  const sizes = [...dimensions.matchAll(/(-?\d+):(-?\d+)/g)].map(([, from, to]) => Number(to) - Number(from) + 1);
  return sizes
    .slice(1)
    .reduceRight(
      (flat: unknown[], size) =>
        Array.from({ length: flat.length / size }, (_, at) => flat.slice(at * size, (at + 1) * size)),
      [...entries],
    );
}

export const postgresEngine: Engine = {
  seeksByRow: true,
  // The stronger lock would keep out every check of a foreign key, and two edits that refer to each other would deadlock.
  lock: (isRemoval) => (isRemoval ? sql`for update` : sql`for no key update`),
  // A scan of a large table starts where the last one stopped.
  scansSteadily: false,
  checksUntouched: false,
  digested: ({ ref }) => sql`encode(sha256(${ref}), 'hex')`,
  numbersValues: true,
  // Two columns of text may have collations that cannot be compared.
  joins: (...both) =>
    both.every(({ shown }) => !shown.multiple) &&
    (both.every(({ shown }) => shown.type === 'integer') || both.every(({ native }) => native === 'uuid')),
  prefersJoins: true,
  sorted,
  position,

  selected(column, asBytes) {
    const { ref, shown } = column;
    if (asBytes) return sql`encode(${ref}, 'hex')`;
    if (!shown.multiple) return entryText(column, ref);
    return sql`case when ${ref} is not null then json_build_array(array_dims(${ref}), ${entriesOf(column)})::text end`;
  },

  given(column, selected, asBytes) {
    const text = String(selected);
    if (asBytes) return Buffer.from(text, 'hex');
    if (!column.shown.multiple) return entryOf(column, text);
    const [dimensions, entries]: [string | null, (string | null)[]] = JSON.parse(text);
    return shaped(
      entries.map((entry) => (entry === null ? null : entryOf(column, entry))),
      dimensions ?? '',
    );
  },

  equals(column, values) {
    const held = values.map((value) => parameter(column, value)).filter((value) => value !== undefined);
    const left = column.shown.type === 'binary' ? column.ref : sorted(column);
    const type = sql.raw(isComparedAsText(column) ? 'text' : typeOf(column));
    // With a plain equality the planner knows that the rest of an index is in order.
    if (column.shown.multiple || held.length < 2) return anyOf(held.map((value) => sql`${left} = ${value}::${type}`));
    return sql`${left} = any(${held}::${type}[])`;
  },

  bounded(column, operator, bound) {
    const { type, multiple } = column.shown;
    const numeral = (type === 'integer' || type === 'number') && !multiple ? numeralOf(bound) : undefined;
    const right = position(column, bound) ?? (numeral && sql`${numeral}::numeric`);
    return right ? sql`${sorted(column)} ${sql.raw(operator)} ${right}` : NOTHING;
  },

  holds(column, text, isWhole) {
    if (text.includes('\0') || column.shown.type === 'binary') return NOTHING;
    const whole = column.shown.multiple
      ? sql`array_to_string(${entriesOf(column)}, ', ')`
      : entryText(column, column.ref);
    const own = column.native === 'bpchar' ? sql`rtrim(${whole})` : whole;
    return anyOf(
      formsOf(text).map((form) => {
        const letters = [...form].map(casesOf);
        const wanted = letters.map(([first]) => first).join('');
        // Only the letters that are looked for need folding, and `lower` does those of ASCII.
        const folds = new Map(
          letters.flatMap(([first = '', ...others]) =>
            others.filter((other) => other > '\x7f').map((other) => [other, first]),
          ),
        );
        const lowered = sql`lower(${own} collate "C")`;
        const folded =
          folds.size > 0
            ? sql`translate(${lowered}, ${[...folds.keys()].join('')}, ${[...folds.values()].join('')})`
            : lowered;
        return isWhole ? sql`${folded} = ${wanted}` : sql`strpos(${folded}, ${wanted}) > 0`;
      }),
    );
  },

  async stored(column, value) {
    if (column.native === 'jsonb' && /(?<!\\)(\\\\)*\\u0000/.test(String(value))) return undefined;
    return parameter(column, value);
  },
};
