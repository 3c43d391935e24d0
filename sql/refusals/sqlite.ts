// What SQLite's errors say of a write. Of a foreign key they say only that one failed, so it is looked for.
import { type ForeignKey, StoreRefusal } from '../../resources/store.js';
import { columnsIn, folded, is, tokensOf } from '../catalogue/sql-text.js';
import type { Table } from '../catalogue/table.js';
import type { Failure } from '../connections/driver.js';
import { codeOf } from '../connections/errors.js';
import { quoted } from '../values/fragment.js';

type Finding = readonly [reason: StoreRefusal['reason'], columns: readonly string[]];

interface Write {
  readonly verb: string;
  readonly table: Table;
}

function writeOf(statement: string, tables: readonly Table[]): Write | undefined {
  const tokens = tokensOf(statement, 'sqlite');
  const start = tokens.findIndex(
    (token, at) => is(token, 'insert', 'replace', 'update', 'delete') && !is(tokens[at + 1], '('),
  );
  let at = start + (is(tokens[start + 1], 'or') ? 3 : 1);
  if (is(tokens[at], 'into', 'from')) at++;
  if (is(tokens[at + 1], '.')) at += 2;
  const table = start < 0 ? undefined : tables.find(({ name }) => folded(name) === folded(tokens[at]?.text ?? ''));
  return table && { verb: folded(tokens[start]?.text ?? ''), table };
}

const namesOf = (table: Table | undefined): string[] => table?.columns.map(({ shown }) => shown.name) ?? [];
const messageOf = (error: unknown): string => (error instanceof Error ? error.message : '');

/** Runs the statement again under a trigger that says which foreign key leads nowhere, and undoes it all. */
async function danglingIn({ query, run }: Failure, { verb, table }: Write): Promise<ForeignKey | undefined> {
  if (verb === 'delete' || table.foreignKeys.length === 0 || query === undefined) return undefined;
  const tests = table.foreignKeys.map(({ columns, to, keys }, index) => {
    const values = columns.map((name) => `new.${quoted(name)}`);
    const changed = verb === 'update' ? columns.map((name) => `new.${quoted(name)} is not old.${quoted(name)}`) : ['1'];
    const same = keys.map((name, at) => `target.${quoted(name)} = ${values[at]}`);
    return `select raise(abort, 'dangling ${index}') where (${changed.join(' or ')})
      and ${values.map((value) => `${value} is not null`).join(' and ')}
      and not exists (select 1 from main.${quoted(to)} as target where ${same.join(' and ')});`;
  });
  await run('savepoint westl_probe');
  try {
    await run(`create temp trigger westl_probe after ${verb === 'update' ? verb : 'insert'}
      on main.${quoted(table.ownName)} begin ${tests.join(' ')} end`);
    const said = await run(query.sql, query.parameters).then(() => '', messageOf);
    return table.foreignKeys[Number(/dangling (\d+)/.exec(said)?.[1])];
  } finally {
    await run('rollback to westl_probe');
    await run('release westl_probe');
  }
}

async function immediateKey(failure: Failure, write: Write | undefined, tables: readonly Table[]): Promise<Finding> {
  if (write === undefined) return ['missing', []];
  const dangling = await danglingIn(failure, write);
  if (dangling) return ['missing', dangling.columns];
  if (write.verb === 'insert') return ['missing', []];
  const incoming = tables.flatMap(({ foreignKeys }) => foreignKeys).filter(({ to }) => to === write.table.name);
  return ['in-use', [...new Set(incoming.flatMap(({ keys }) => keys))]];
}

/** Compares the keys that dangle in the transaction with those that did before it. */
async function deferredKey({ written, run, rollback }: Failure, tables: readonly Table[]): Promise<Finding> {
  const writes = [...written].flatMap((statement) => writeOf(statement, tables) ?? []);
  const was = (name: string, ...verbs: string[]): boolean =>
    writes.some(({ verb, table }) => table.name === name && verbs.includes(verb));
  const suspects = tables
    .filter(({ name, foreignKeys }) =>
      foreignKeys.some(({ to }) => was(name, 'insert', 'replace', 'update') || was(to, 'update', 'delete')),
    )
    .map(({ name }) => name);
  const dangling = () =>
    run<{ name: string; id: number; parent: string; column: string; total: number }>(
      `select c."table" as name, c.fkid as id, c.parent, count(*) as total,
         (select "from" from pragma_foreign_key_list(c."table") where id = c.fkid and seq = 0) as "column"
       from json_each(?) t, pragma_foreign_key_check(t.value) c group by 1, 2`,
      [JSON.stringify(suspects)],
    );
  const now = await dangling();
  await rollback();
  const before = await dangling();
  const fresh = now.find(
    ({ name, id, total }) => total > (before.find((old) => old.name === name && old.id === id)?.total ?? 0),
  );
  const key = tables
    .find(({ name }) => name === fresh?.name)
    ?.foreignKeys.find(
      ({ to, columns }) => folded(`${to}.${columns[0]}`) === folded(`${fresh?.parent}.${fresh?.column}`),
    );
  if (key === undefined) return [writes.some(({ verb }) => verb === 'delete') ? 'in-use' : 'missing', []];
  const isInUse = was(key.to, 'delete') || !was(key.from, 'insert', 'replace', 'update');
  return isInUse ? ['in-use', key.keys] : ['missing', key.columns];
}

async function findingOf(failure: Failure, tables: readonly Table[]): Promise<Finding> {
  const { error, query } = failure;
  const message = messageOf(error);
  const write = query && writeOf(query.sql, tables);
  if (message.includes('FOREIGN KEY constraint failed')) {
    const search = query ? immediateKey(failure, write, tables) : deferredKey(failure, tables);
    return search.catch((): Finding => ['missing', []]);
  }
  const [, kind, subject = ''] =
    /(UNIQUE|NOT NULL|CHECK) constraint failed: (.*)|cannot store \w+ value/s.exec(message) ?? [];
  if (kind === 'CHECK')
    return [
      'check',
      write?.table.constraints.get(subject) ??
        columnsIn(tokensOf(subject, 'sqlite'), namesOf(write?.table)).concat(
          namesOf(write?.table).filter((name) => name === subject && /\W/.test(name)),
        ),
    ];
  const listed = `, ${subject || message.replace(/^.*? column /, '')}, `;
  const columns = tables.flatMap((table) =>
    namesOf(table).filter((name) => listed.includes(`, ${table.name}.${name}, `)),
  );
  const index = /^index '(.*)'$/s.exec(subject)?.[1]?.replaceAll("''", "'") ?? '';
  if (kind === 'UNIQUE') return ['unique', write?.table.constraints.get(index) ?? columns];
  if (kind === 'NOT NULL') return ['required', columns];
  return /DATATYPE|MISMATCH|TOOBIG/.test(codeOf(error)) || columns.length > 0 ? ['invalid', columns] : ['check', []];
}

export async function sqliteRefusal(failure: Failure, tables: readonly Table[]): Promise<StoreRefusal | undefined> {
  const { error, isWriting } = failure;
  if (!isWriting || !/^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/.test(codeOf(error))) return undefined;
  return new StoreRefusal(...(await findingOf(failure, tables)), { cause: error });
}
