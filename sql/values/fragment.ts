// Pieces of SQL with their values kept apart. Kysely's `sql` builds a tree and walks it, which for the statements of
// a store costs several times what SQLite takes to run them. These are joined as text at once.
import { CompiledQuery } from 'kysely';
import { type Purpose, repeated } from '../connections/session.js';

/** Stands where a value is bound. Neither database allows it in a name. */
const MARK = '\0';

export class Sql {
  /** The text as its database takes it, once that has been asked for. */
  #spelt: { text?: string } | undefined;

  constructor(
    readonly text: string,
    readonly values: readonly unknown[] = [],
  ) {}

  withValues(values: readonly unknown[]): Sql {
    const copy = new Sql(this.text, values);
    copy.#spelt = this.#spelt ??= {};
    return copy;
  }

  spelt(numbersValues: boolean): string {
    let count = 0;
    this.#spelt ??= {};
    this.#spelt.text ??= this.text.replaceAll(MARK, () => (numbersValues ? `$${++count}` : '?'));
    return this.#spelt.text;
  }
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Whatever is not itself a piece of SQL becomes a bound value. */
function weave(parts: readonly unknown[], textBefore: (index: number) => string): Sql {
  let text = '';
  const values: unknown[] = [];
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    text += textBefore(index) + (part instanceof Sql ? part.text : MARK);
    if (!(part instanceof Sql)) values.push(part);
    else for (const value of part.values) values.push(value);
  }
  return new Sql(text + textBefore(parts.length), values);
}

export function sql(texts: TemplateStringsArray, ...parts: readonly unknown[]): Sql {
  return weave(parts, (index) => texts[index] ?? '');
}

sql.join = (parts: readonly unknown[], between: Sql = new Sql(', ')): Sql =>
  weave(parts, (index) => (index === 0 || index === parts.length ? '' : between.text));

sql.id = (...names: readonly string[]): Sql => new Sql(names.map(quoted).join('.'));

/** For our own words and those of the catalogue, never a caller's. */
sql.raw = (text: string): Sql => new Sql(text);

sql.lit = (value: number | string): Sql =>
  new Sql(typeof value === 'number' ? String(value) : `'${value.replaceAll("'", "''")}'`);

/** `keptFor` is given where the best plan does not depend on the values. */
export function compiled(statement: Sql, numbersValues: boolean, keptFor: Purpose | undefined): CompiledQuery {
  const { query, queryId } = BLANK;
  const parameters = statement.values;
  return repeated(
    { query, queryId, sql: statement.spelt(numbersValues), parameters },
    keptFor ?? (parameters.length === 0 ? 'page' : undefined),
  );
}

const BLANK = CompiledQuery.raw('');
