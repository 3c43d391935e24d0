// Reads PostgreSQL's catalogue.
import type { Column, ForeignKey } from '../../resources/store.js';
import { defined, own } from '../../transitions/row.js';
import { columnsIn, optionsIn, type Token, tokensOf, valueRules } from './sql-text.js';
import { decimalRules, groupBy, type Run, type Table, type TableColumn, withHexKeys } from './table.js';

interface Relation {
  readonly id: string;
  readonly schema: string;
  readonly name: string;
  readonly visible: boolean;
  readonly partition: boolean;
  readonly secured: boolean;
  readonly triggered: boolean;
  readonly writable: boolean;
}
interface Attribute {
  readonly owner: string;
  readonly number: number;
  readonly name: string;
  readonly type: string;
  readonly size: number;
  readonly required: boolean;
  readonly identity: string;
  readonly generated: string;
  readonly fallback: string | null;
  readonly description: string | null;
  readonly collated: string | null;
}
interface Type {
  readonly id: string;
  readonly name: string;
  readonly sql: string;
  readonly base: string | null;
  readonly element: string | null;
  readonly size: number;
  readonly required: boolean;
  readonly fallback: string | null;
  readonly labels: string[] | null;
  readonly checks: string[] | null;
}
interface Constraint {
  readonly owner: string;
  readonly name: string;
  readonly kind: string;
  readonly columns: number[] | null;
  readonly target: string;
  readonly keys: number[] | null;
  readonly action: string;
  readonly expression: string | null;
}
interface Index {
  readonly owner: string;
  readonly name: string;
  readonly primary: boolean;
  readonly unique: boolean;
  readonly whole: boolean;
  readonly columns: number[];
  readonly expression: string | null;
}

const USERS = `select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'`;

// Before version 15, the triggers that a partition has from its table count as internal.
const RELATIONS = `select c.oid as id, n.nspname as schema, c.relname as name, pg_table_is_visible(c.oid) as visible,
    c.relispartition as partition, c.relrowsecurity as secured,
    c.relhasrules or c.relhassubclass or c.relispartition
      or exists (select from pg_trigger where tgrelid = c.oid and not tgisinternal) as triggered,
    c.relkind in ('r', 'p') and (has_any_column_privilege(c.oid, 'insert, update') or has_table_privilege(c.oid, 'delete')) as writable
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.oid in (${USERS}) and has_schema_privilege(n.oid, 'usage') order by 4 desc, 2, 3`;

const ATTRIBUTES = `select attrelid as owner, attnum as number, attname as name, atttypid as type, atttypmod as size,
    attnotnull as required, attidentity as identity, attgenerated as generated,
    pg_get_expr(adbin, adrelid) as fallback, description,
    (select collnamespace::regnamespace || '.' || quote_ident(collname) from pg_collation c
     where c.oid = attcollation and collname <> 'default') as collated
  from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
    left join pg_description on objoid = attrelid and objsubid = attnum and classoid = 'pg_class'::regclass
  where attrelid in (${USERS}) and attnum > 0 and not attisdropped and has_column_privilege(attrelid, attnum, 'select')
  order by 1, 2`;

const TYPES = `select t.oid as id, typname as name, format_type(t.oid, -1) as sql, nullif(typbasetype, 0) as base,
    case when typcategory = 'A' and typname ~ '^_' then nullif(typelem, 0) end as element,
    typtypmod as size, typnotnull as required, pg_get_expr(typdefaultbin, 0) as fallback,
    case when typtype = 'e' then array(select enumlabel from pg_enum where enumtypid = t.oid order by enumsortorder) end as labels,
    case when typtype = 'd' then
      array(select pg_get_expr(conbin, 0) from pg_constraint where contypid = t.oid and contype = 'c') end as checks
  from pg_type t where typtype <> 'c'`;

const CONSTRAINTS = `select conrelid as owner, conname as name, contype as kind, conkey as columns, confrelid as target,
    confkey as keys, confdeltype as action, pg_get_expr(conbin, conrelid) as expression
  from pg_constraint where conrelid in (${USERS}) and contype in ('c', 'f', 'x') order by conrelid, conkey, oid`;

const INDEXES = `select indrelid as owner, relname as name, indisprimary as "primary", indisunique as "unique",
    indpred is null and indisvalid as whole, (indkey::int2[])[0:indnkeyatts - 1] as columns,
    pg_get_expr(indexprs, indrelid) as expression
  from pg_index join pg_class on oid = indexrelid where indrelid in (${USERS}) order by indisprimary desc, indexrelid`;

const KNOWN: Readonly<Record<string, Omit<Column, 'name'>>> = {
  text: { type: 'text' },
  varchar: { type: 'text' },
  bpchar: { type: 'text' },
  citext: { type: 'text' },
  name: { type: 'text' },
  uuid: { type: 'text', pattern: '[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}' },
  time: { type: 'text', pattern: '(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d{1,6})?)?|24:00(?::00)?' },
  int2: { type: 'integer', min: -32_768, max: 32_767 },
  int4: { type: 'integer', min: -2_147_483_648, max: 2_147_483_647 },
  int8: { type: 'integer', min: '-9223372036854775808', max: '9223372036854775807' },
  float4: { type: 'number' },
  float8: { type: 'number' },
  numeric: { type: 'decimal' },
  bool: { type: 'boolean' },
  date: { type: 'date' },
  timestamp: { type: 'datetime' },
  timestamptz: { type: 'datetime' },
  json: { type: 'json' },
  jsonb: { type: 'json' },
  bytea: { type: 'binary' },
};
const ON_REMOVE: Readonly<Record<string, ForeignKey['onRemove']>> = { c: 'cascade', n: 'clear', d: 'clear' };

function columnOf(attribute: Attribute, types: ReadonlyMap<string, Type>, checks: readonly Token[][]): TableColumn {
  /** From the column's type down through domains and arrays. */
  const layers: Type[] = [];
  for (let type = types.get(attribute.type); type; type = types.get(type.base ?? type.element ?? '')) layers.push(type);
  const base = layers.at(-1);
  const arrays = layers.filter(({ element }) => element !== null).length;
  const found = base?.labels ? { type: 'text' as const } : own(KNOWN, base?.name ?? '');
  // Arrays of domains, of JSON and of bytes cannot be compared with, or written as, plain lists.
  const isPlainArray = arrays === 1 && layers.at(-2)?.element && found?.type !== 'json' && found?.type !== 'binary';
  const known = arrays === 0 || isPlainArray ? found : undefined;
  const { type = 'unknown' } = known ?? {};
  const multiple = (known && arrays > 0) || undefined;
  const size = Math.max(attribute.size, ...layers.map((layer) => layer.size)) - 4;
  const scale = ((size & 0x7ff) ^ 0x400) - 0x400;
  const isSized = type === 'decimal' && size > 0;
  const generated = attribute.identity === 'a' || attribute.generated !== '';
  const fallback = attribute.generated ? undefined : (attribute.fallback ?? layers[0]?.fallback ?? undefined);
  const lists = [
    base?.labels ?? undefined,
    ...checks.map((check) => optionsIn(check, attribute.name)),
    ...layers.flatMap((layer) => layer.checks ?? []).map((check) => optionsIn(tokensOf(check, 'postgres'), 'value')),
  ];
  const required = attribute.required || layers.some((layer) => layer.required);
  return {
    native: base?.sql ?? '',
    nullable: !attribute.required,
    domains: layers.filter((layer) => layer.base !== null).map((layer) => layer.name),
    isEnum: Boolean(base?.labels),
    collation: known ? (attribute.collated ?? undefined) : undefined,
    zeros: isSized && scale < 0 ? -scale : undefined,
    shown: defined({
      name: attribute.name,
      type,
      ...known,
      multiple,
      required: required || undefined,
      hasDefault: attribute.identity !== '' || (fallback !== undefined && !/^NULL::/.test(fallback)) || undefined,
      generated: generated || undefined,
      maxLength: known && /^(var|bp)char$/.test(base?.name ?? '') && size > 0 ? size : undefined,
      ...(isSized && decimalRules(size >> 16, scale)),
      ...valueRules(type, multiple ? [] : tokensOf(fallback ?? '', 'postgres'), lists),
      description: attribute.description ?? undefined,
    }),
  };
}

export async function postgresCatalogue(run: Run): Promise<Table[]> {
  // One statement sees one state of the schema, and JSON text is read alike whatever parsers a driver was given.
  const parts = [RELATIONS, ATTRIBUTES, TYPES, CONSTRAINTS, INDEXES].map(
    (query) => `(select coalesce(json_agg(part), '[]') from (${query}) part)`,
  );
  const [answer] = await run<{ json: string }>(`select json_build_array(${parts.join(', ')})::text as json`);
  const all: [Relation[], Attribute[], Type[], Constraint[], Index[]] = JSON.parse(answer?.json ?? '');
  const attributes = groupBy(all[1], ({ owner }) => owner);
  const relations = new Map(all[0].filter(({ id }) => attributes.has(id)).map((relation) => [relation.id, relation]));
  const types = new Map(all[2].map((type) => [type.id, type]));
  const constraints = groupBy(all[3], ({ owner }) => owner);
  const indexes = groupBy(all[4], ({ owner }) => owner);

  const nameOf = ({ visible, schema, name }: Relation): string => (visible ? name : `${schema}.${name}`);
  const at = (owner: string, number: number): Attribute | undefined =>
    attributes.get(owner)?.find((attribute) => attribute.number === number);
  const namesOf = (owner: string, numbers: readonly number[] | null): string[] =>
    (numbers ?? []).flatMap((number) => at(owner, number)?.name ?? []);

  function tableOf(relation: Relation): Table {
    const { id } = relation;
    const [columns = [], rules = [], sorted = []] = [attributes.get(id), constraints.get(id), indexes.get(id)];
    const checks = rules.flatMap(({ expression }) => (expression ? [tokensOf(expression, 'postgres')] : []));
    const foreign = rules.filter(({ kind }) => kind === 'f');
    const key = sorted.find((index) => index.unique && index.whole && index.columns.every((n) => at(id, n)?.required));
    const mentioned = (expression: string | null): string[] =>
      expression
        ? columnsIn(
            tokensOf(expression, 'postgres'),
            columns.map(({ name }) => name),
          )
        : [];
    return {
      name: nameOf(relation),
      schema: relation.schema,
      ownName: relation.name,
      columns: columns.map((attribute) => columnOf(attribute, types, checks)),
      key: namesOf(id, key?.columns ?? []),
      foreignKeys: foreign.flatMap((rule) => {
        const target = relations.get(rule.target);
        const [from, keys] = [namesOf(id, rule.columns), namesOf(rule.target, rule.keys)];
        // A key to a partitioned table is repeated for each partition.
        if (!target || target.partition || [from, keys].some(({ length }) => length !== rule.keys?.length)) return [];
        return defined({
          from: nameOf(relation),
          columns: from,
          to: nameOf(target),
          keys,
          onRemove: ON_REMOVE[rule.action],
        });
      }),
      constraints: new Map(
        [...rules, ...sorted].map((rule) => [
          rule.name,
          [...new Set([...namesOf(id, rule.columns), ...mentioned(rule.expression)])],
        ]),
      ),
      referenced: new Map(foreign.map((rule) => [rule.name, namesOf(rule.target, rule.keys)])),
      indexes: sorted.filter((index) => index.whole && !index.expression).map((index) => namesOf(id, index.columns)),
      readOnly: !relation.writable,
      hidesRows: relation.secured,
      isPartition: relation.partition,
      hasTriggers: relation.triggered,
    };
  }

  return withHexKeys([...relations.values()].map(tableOf));
}
