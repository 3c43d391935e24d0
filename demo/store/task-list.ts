// The list of tasks. A cursor names the id at which a page starts, so the last page costs what the first does.
import { sql } from 'kysely';
import { type Paging, problem } from 'westl';
import { fold, foldTag } from './folding.js';
import type { Database, Status } from './tables.js';

type Filter = Partial<{ q: string; status: Status; assigneeId: number; tag: string }>;

export const countTasks = (db: Database) => db.selectFrom('counts').selectAll().executeTakeFirstOrThrow();

const contains = (column: string, text: string) =>
  sql<boolean>`${sql.ref(column)} like ${`%${text.replace(/[!%_]/g, '!$&')}%`} escape '!'`;

function matching(db: Database, { q = '', status, assigneeId, tag }: Filter) {
  let query = db
    .selectFrom('tasks')
    .selectAll()
    .select((eb) => eb.selectFrom('users').select('name').whereRef('users.id', '=', 'assigneeId').as('assigneeName'))
    // The literal lets the database see that the index of current tasks applies.
    .where('status', status ? '=' : '<>', status ?? sql.lit('archived'));
  if (assigneeId) query = query.where('assigneeId', '=', assigneeId);
  if (tag) query = query.where(contains('foldedTags', foldTag(tag)));
  for (const word of new Set(fold(q).match(/\S+/g)))
    query = query.where((eb) => eb.or(['Title', 'Description', 'Tags'].map((name) => contains(`folded${name}`, word))));
  return query;
}

/** One page, newest first, with the cursors of the pages beside it. */
export async function listTasks(db: Database, filter: Filter, { cursor, limit, offset }: Paging) {
  const [, side, id] = /^(older|newer)-([1-9]\d*)$/.exec(cursor ?? '') ?? [];
  if (cursor !== undefined && !(Number(id) < 2 ** 31))
    throw problem(400, 'This cursor is not one that the list gave. Start again from its first page.');
  const isNewer = side === 'newer';
  // One row more than the page holds says whether there is another page.
  const found = await matching(db, filter)
    .$if(side !== undefined, (query) => query.where('id', isNewer ? '>' : '<', Number(id)))
    .orderBy('id', isNewer ? 'asc' : 'desc')
    .limit(limit + 1)
    .offset(offset)
    .execute();
  const rows = found.slice(0, limit).sort((a, b) => b.id - a.id);
  const [first, last, hasMore, hasLeft] = [rows.at(0), rows.at(-1), found.length > limit, Boolean(side || offset)];
  // There is a total only where it is known without counting.
  const counts = filter.q || filter.assigneeId || filter.tag ? undefined : await countTasks(db);
  return {
    data: rows.map((row) => ({ ...row, tags: JSON.parse(row.tags) })),
    total: counts && (filter.status ? counts[filter.status] : counts.open + counts.completed),
    prev: first && (isNewer ? hasMore : hasLeft) ? `newer-${first.id}` : undefined,
    next: last && (isNewer ? hasLeft : hasMore) ? `older-${last.id}` : undefined,
  };
}
