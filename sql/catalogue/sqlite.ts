// Reads SQLite's catalogue.
import type { Column, ForeignKey } from '../../resources/store.js';
import { defined } from '../../transitions/row.js';
import { UnavailableError } from '../connections/errors.js';
import { columnsIn, enclosed, folded, is, optionsIn, type Token, tokensOf, valueRules } from './sql-text.js';
import { decimalRules, groupBy, type Run, type Table, type TableColumn, withHexKeys } from './table.js';

interface Relation {
  readonly name: string;
  readonly type: string;
  readonly sql: string | null;
}
interface Attribute {
  readonly owner: string;
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  readonly dflt_value: string | null;
  readonly pk: number;
  readonly hidden: number;
}
interface Reference {
  readonly owner: string;
  readonly id: number;
  readonly table: string;
  readonly from: string;
  readonly to: string | null;
  readonly on_delete: string;
}
interface IndexPart {
  readonly owner: string;
  readonly index: string;
  readonly origin: string;
  readonly partial: number;
  readonly name: string | null;
  readonly sql: string | null;
}

const TYPES: readonly (readonly [RegExp, Column['type']])[] = [
  [/^bool|^bit$/, 'boolean'],
  [/datetime|timestamp/, 'datetime'],
  [/^date\b/, 'date'],
  [/^json/, 'json'],
  [/(?<!po)int(?!erval)|serial|^year/, 'integer'],
  [/char|clob|text|string|uuid|guid|^time\b|^enum|^any$|^$/, 'text'],
  [/blob|binary|bytea|^image/, 'binary'],
  [/real|floa|doub/, 'number'],
  [/^(num|dec|(small)?money)/, 'decimal'],
];
const ON_REMOVE: Readonly<Record<string, ForeignKey['onRemove']>> = {
  CASCADE: 'cascade',
  'SET NULL': 'clear',
  'SET DEFAULT': 'clear',
};

/** By SQLite's own rules. */
function affinityOf(declared: string): string {
  if (declared.includes('int')) return 'integer';
  if (/char|clob|text/.test(declared)) return 'text';
  if (/blob|^any$|^$/.test(declared)) return 'none';
  return /real|floa|doub/.test(declared) ? 'real' : 'numeric';
}

function checksIn(definition: string): { name?: string; tokens: Token[] }[] {
  const tokens = /check/i.test(definition) ? tokensOf(definition, 'sqlite') : [];
  return tokens.flatMap((token, at) =>
    is(token, 'check') && is(tokens[at + 1], '(')
      ? [
          {
            name: is(tokens[at - 2], 'constraint') ? tokens[at - 1]?.text : undefined,
            tokens: enclosed(tokens, at + 1),
          },
        ]
      : [],
  );
}

/** `like` is the declared type of the column that it refers to, which stands in where it has none. */
function columnOf(attribute: Attribute, checks: readonly Token[][], isRowId: boolean, like = ''): TableColumn {
  const { name, dflt_value: fallback } = attribute;
  const declared = (attribute.type || like).toLowerCase();
  const type = TYPES.find(([pattern]) => pattern.test(declared))?.[1] ?? 'unknown';
  const [, size = 0, scale = 0] = /\(\s*(\d{1,9})\s*(?:,\s*(\d{1,3})\s*)?\)/.exec(declared) ?? [];
  const isSized = Number(size) > 0;
  const defaultSql = fallback === null || /^null$/i.test(fallback) ? undefined : fallback;
  const options = checks.map((check) => optionsIn(check, name));
  return {
    native: affinityOf(attribute.type.toLowerCase()),
    nullable: !attribute.notnull && !isRowId,
    defaultSql,
    shown: defined({
      name,
      type,
      required: attribute.notnull > 0 || attribute.pk > 0 || undefined,
      hasDefault: defaultSql !== undefined || (isRowId && like === '') || undefined,
      generated: attribute.hidden > 1 || undefined,
      maxLength: type === 'text' && isSized && declared.includes('char') ? Number(size) : undefined,
      ...(type === 'decimal' && isSized && Number(size) <= 1000 && decimalRules(Number(size), Number(scale))),
      ...valueRules(type, tokensOf(defaultSql ?? '', 'sqlite'), options),
    }),
  };
}

/** A view of a table that is gone, or a virtual table whose module is not loaded, fails. It is then left out. */
async function attributesOf(run: Run, names: readonly string[]): Promise<Attribute[]> {
  try {
    return await run<Attribute>(
      `select t.value as owner, c.* from json_each(?) t, pragma_table_xinfo(t.value, 'main') c
       where c.hidden <> 1 order by t.key, c.cid`,
      [JSON.stringify(names)],
    );
  } catch (error) {
    if (error instanceof UnavailableError) throw error;
    if (names.length < 2) return [];
    const half = names.length >> 1;
    return [...(await attributesOf(run, names.slice(0, half))), ...(await attributesOf(run, names.slice(half)))];
  }
}

export async function sqliteCatalogue(run: Run): Promise<Table[]> {
  const kinds = await run<Relation>(`select name, type from pragma_table_list where schema = 'main'`);
  const kindOf = new Map(kinds.map(({ name, type }) => [name, type]));
  const relations = (
    await run<Relation>(
      `select name, type, sql from sqlite_master
       where type in ('table', 'view') and name not like 'sqlite!_%' escape '!' order by name`,
    )
  ).filter(({ name }) => kindOf.get(name) !== 'shadow');
  const triggers = await run<{ owner: string }>(`select tbl_name as owner from sqlite_master where type = 'trigger'
     union select tbl_name from sqlite_temp_master where type = 'trigger'`);
  const triggered = new Set(triggers.map(({ owner }) => folded(owner)));
  const names = relations.map(({ name }) => name);
  const ordinary = JSON.stringify(names.filter((name) => kindOf.get(name) === 'table'));
  const attributes = groupBy(await attributesOf(run, names), ({ owner }) => folded(owner));
  const references = groupBy(
    await run<Reference>(
      `select t.value as owner, f.* from json_each(?) t, pragma_foreign_key_list(t.value, 'main') f
       order by t.key, f.id desc, f.seq`,
      [ordinary],
    ),
    ({ owner }) => owner,
  );
  const uniques = groupBy(
    await run<IndexPart>(
      `select t.value as owner, i.name as "index", i.origin, i.partial, c.name,
         case when c.name is null then (select sql from sqlite_master where name = i.name) end as sql
       from json_each(?) t, pragma_index_list(t.value, 'main') i, pragma_index_info(i.name, 'main') c
       where i."unique" order by t.key, i.seq desc, c.seqno`,
      [ordinary],
    ),
    ({ owner }) => owner,
  );

  const columnsOf = (table: string): Attribute[] => attributes.get(folded(table)) ?? [];
  const named = (table: string, column: string): Attribute | undefined =>
    columnsOf(table).find(({ name }) => folded(name) === folded(column));
  const primaryOf = (table: string): Attribute[] =>
    columnsOf(table)
      .filter(({ pk }) => pk > 0)
      .sort((a, b) => a.pk - b.pk);

  function foreignKeysOf(from: string): ForeignKey[] {
    return [...groupBy(references.get(from) ?? [], ({ id }) => id).values()].flatMap((parts) => {
      const keys = parts.flatMap(({ table, to }, at) => (to === null ? primaryOf(table)[at] : named(table, to)) ?? []);
      if (keys[0] === undefined || keys.length < parts.length) return [];
      const columns = parts.map((part) => named(from, part.from)?.name ?? part.from);
      const onRemove = ON_REMOVE[parts[0]?.on_delete ?? ''];
      return defined({ from, columns, to: keys[0].owner, keys: keys.map(({ name }) => name), onRemove });
    });
  }

  function tableOf({ name, sql }: Relation): Table {
    const readOnly = kindOf.get(name) !== 'table';
    const all = columnsOf(name).map((attribute) => attribute.name);
    const checks = readOnly ? [] : checksIn(sql ?? '');
    const parts = uniques.get(name) ?? [];
    const foreignKeys = foreignKeysOf(name);
    const primary = readOnly ? [] : primaryOf(name);
    const isWhole = (part: IndexPart): boolean => !part.partial && Boolean(named(name, part.name ?? '')?.notnull);
    const unique = [...groupBy(parts, ({ index }) => index).values()].find((index) => index.every(isWhole)) ?? [];
    // Any other primary key has an index.
    const rowId = parts.some(({ origin }) => origin === 'pk') ? undefined : primary[0];
    const likeOf = (column: string): string | undefined => {
      const found = foreignKeys.find(({ columns }) => columns.includes(column));
      return found && named(found.to, found.keys[found.columns.indexOf(column)] ?? '')?.type;
    };
    const constraints = new Map<string, string[]>();
    for (const check of checks) if (check.name) constraints.set(check.name, columnsIn(check.tokens, all));
    for (const part of parts) {
      const tokens = tokensOf(part.sql ?? '', 'sqlite');
      const start = tokens.findIndex((token) => is(token, '('));
      if (start >= 0) constraints.set(part.index, columnsIn(enclosed(tokens, start), all));
    }
    const expressions = checks.map(({ tokens }) => tokens);
    return {
      name,
      schema: 'main',
      ownName: name,
      columns: columnsOf(name).map((column) => columnOf(column, expressions, column === rowId, likeOf(column.name))),
      key: (primary.length > 0 ? primary : unique).flatMap((part) => part.name ?? []),
      foreignKeys,
      constraints,
      readOnly,
      hasTriggers: triggered.has(folded(name)),
      replacesRows: /\bconflict\s+replace\b/i.test(sql ?? ''),
    };
  }

  return withHexKeys(relations.filter(({ name }) => columnsOf(name).length > 0).map(tableOf));
}
