// Whatever the network or the server does, every 2xx is stored, and whatever is told to retry is not.
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { query } from '../support/postgres.js';
import { startRelay } from '../support/relay.js';
import { runDemo, withPostgres } from './instances.js';
import { open } from './walker.js';
import { ADDED, health, hold, post, postSeveral, send, verdictOf } from './writes.js';

const postgres = withPostgres();
const PATIENTLY = { timeout: 30_000 };
/** For the tests in which something has to time out. */
const QUICK = { statement: 600, grace: 100, idleTransaction: 500 };
const [BEGIN, INSERT, ASK_ID, COMMIT] = [/begin\0/, /insert +into "public"."tasks"/, /txid_current/, /commit\0/];
const cut = (link) => link.cut();
const stall = (link) => link.stall();

async function demoBehindRelay(timeouts) {
  const direct = await postgres.createDatabase();
  const relay = await startRelay(direct);
  const root = await runDemo({ DATABASE_URL: relay.url }, { beat: 50, ...timeouts });
  const added = async () => (await query(direct, ADDED)).map(({ title }) => title);
  const sessions = (where) =>
    query(direct, `select pid from pg_stat_activity where datname = current_database() and ${where}`);
  return { direct, relay, root, added, sessions };
}

/** Makes every new task run some PL/pgSQL, at once or as it is committed. */
function onInsert(url, steps, timing = 'not deferrable') {
  return query(
    url,
    `create function fault() returns trigger language plpgsql as $$ begin ${steps}; return null; end $$;
     create constraint trigger fault after insert on tasks ${timing} for each row execute function fault()`,
  );
}

describe.each([
  ['cut', cut, {}],
  ['stalled', stall, QUICK],
])('a connection that is %s', (_, fault, timeouts) => {
  test.each([
    ['begin', 'answer', BEGIN, 'retry'],
    ['insert', 'request', INSERT, 'retry'],
    ['insert', 'answer', INSERT, 'retry'],
    ['question before the commit', 'answer', ASK_ID, 'retry'],
    ['commit', 'request', COMMIT, 'retry'],
    ['commit', 'answer', COMMIT, 'stored'],
    ['reading of the new row', 'request', /from "public"."tasks"/, 'stored', COMMIT],
  ])('at the %s, before its %s arrives', async (_, side, pattern, verdict, after) => {
    const { relay, root, added } = await demoBehindRelay(timeouts);
    const arm = () => relay.at(pattern, side, fault);
    const sprung = after ? relay.at(after, 'answer', () => {}).then(arm) : arm();
    expect(await post(root, 'Struck')).toBe(verdict);
    const link = await sprung;
    // What was held back now arrives, too late.
    relay.recover();
    const later = await postSeveral(root, 3);
    await link.ended;
    expect(await added()).toEqual([...(verdict === 'stored' ? ['Struck'] : []), ...later]);
  });
});

test.each(['answer', 'middle'])(
  'a transaction stalled at the %s of a statement is ended by the server',
  async (side) => {
    const { direct, relay, root, added, sessions } = await demoBehindRelay(QUICK);
    void relay.at(/delete from "public"."users"/, side, stall);
    expect(verdictOf(await send(`${root}/users/1`, 'DELETE'))).toBe('retry');
    // The server never hears that the connection was given up.
    await expect.poll(() => sessions('backend_xid is not null'), PATIENTLY).toEqual([]);
    expect(await postSeveral(root, 20)).toEqual(await added());
    expect(await query(direct, 'select "assigneeId" from tasks where id = 1')).toEqual([{ assigneeId: 1 }]);
  },
);

test('a commit that is still on its way when the caller is told to retry never takes effect', async () => {
  const { relay, root, added } = await demoBehindRelay({ ...QUICK, idleTransaction: 60_000 });
  const sprung = relay.at(COMMIT, 'request', stall);
  expect(await post(root, 'Late')).toBe('retry');
  relay.recover();
  await (await sprung).ended;
  expect(await added()).toEqual([]);
});

test('a commit that hangs at the server is ended there', async () => {
  const { direct, root, added, sessions } = await demoBehindRelay(QUICK);
  await onInsert(direct, 'perform pg_sleep(60)', 'initially deferred');
  expect(await post(root, 'Slow')).toBe('retry');
  expect(await sessions('backend_xid is not null')).toEqual([]);
  expect(await added()).toEqual([]);
});

test.each([
  ['request', []],
  ['answer', ['Doubtful']],
])('if all goes down before the commit’s %s arrives, the outcome is called unknown', async (side, stored) => {
  const { relay, root, added } = await demoBehindRelay({ outcome: 200 });
  void relay.at(COMMIT, side, relay.goDown);
  const answer = await send(`${root}/tasks`, 'POST', { title: 'Doubtful' });
  expect([verdictOf(answer), answer.problem.title]).toEqual(['unknown', 'Outcome unknown']);
  expect(await added()).toEqual(stored);
});

test('a write with a key that an outage cuts off is not stored, and needs a new key', async () => {
  const { relay, root, added } = await demoBehindRelay({ outcome: 200 });
  const add = (key) =>
    open(`${root}/tasks`, {
      method: 'POST',
      headers: { 'idempotency-key': key },
      body: new URLSearchParams({ title: key }),
    });
  void relay.at(INSERT, 'request', relay.goDown);
  expect(verdictOf(await add('first'))).toBe('retry');
  relay.recover();
  await expect.poll(() => health(root), PATIENTLY).toBe(200);
  expect([(await add('first')).status, (await add('second')).status]).toEqual([409, 201]);
  expect(await added()).toEqual(['second']);
});

test('a commit is asked about until the database is back', async () => {
  const { relay, root, added } = await demoBehindRelay({ outcome: 30_000 });
  const sprung = relay.at(COMMIT, 'answer', relay.goDown);
  const verdict = post(root, 'Found');
  await sprung;
  expect(await health(root)).toBe(503);
  relay.recover();
  expect([await verdict, await added()]).toEqual(['stored', ['Found']]);
});

test('a restarted server, which may have reused a transaction’s id, is not believed that it committed', async () => {
  const { relay, root } = await demoBehindRelay({ outcome: 30_000 });
  const sprung = relay.at(COMMIT, 'answer', relay.goDown);
  const verdict = post(root, 'Doubtful');
  await sprung;
  await postgres.stop();
  await postgres.start();
  relay.recover();
  expect(await verdict).toBe('unknown');
});

test('a write that waits too long for a lock is ended at the server, and does not happen later', async () => {
  const { direct, root, added, sessions } = await demoBehindRelay({ ...QUICK, grace: 30_000 });
  const other = new pg.Client(direct);
  await other.connect();
  onTestFinished(() => other.end());
  await other.query('begin; update counts set open = open');
  expect(await post(root, 'Blocked')).toBe('retry');
  expect(await sessions(`wait_event_type = 'Lock'`)).toEqual([]);
  await other.query('commit');
  expect(await postSeveral(root, 3)).toEqual(await added());
});

test('a pool full of silent connections costs one failure', async () => {
  const { direct, relay, root, sessions } = await demoBehindRelay(QUICK);
  const fill = async () => {
    // A read that waits for a lock keeps its connection, so each needs its own.
    const locked = query(direct, 'begin; lock table users; select pg_sleep(0.3); commit');
    await Promise.all([locked, ...Array.from({ length: 20 }, () => open(`${root}/tasks`))]);
    return (await sessions(`query like '%from "%'`)).length;
  };
  await expect.poll(fill, PATIENTLY).toBeGreaterThan(5);
  relay.stall();
  const statuses = [];
  for (let n = 0; n < 20; n++) statuses.push(await health(root));
  expect(statuses.slice(1)).toEqual(Array(19).fill(200));
  relay.recover();
});

test('a listening connection that goes silent is replaced', async () => {
  const { direct, relay, root } = await demoBehindRelay({ connect: 1000 });
  const other = await runDemo({ DATABASE_URL: direct });
  const { answer } = await hold(root);
  await relay.at(/select 1\0/, 'request', stall);
  await post(other, 'Wake up');
  expect(await answer).toMatchObject({ status: 200, row: { open: 5 } });
});

test('a notice that is lost is sent again', async () => {
  const { direct, relay, root } = await demoBehindRelay();
  const { answer } = await hold(await runDemo({ DATABASE_URL: direct }));
  const sprung = relay.at(/notify/, 'request', cut);
  expect(await post(root, 'Wake up')).toBe('stored');
  await sprung;
  expect(await answer).toMatchObject({ status: 200, row: { open: 5 } });
});

test('the archiver counts each task once if the answer to its commit is lost', async () => {
  const { direct, relay, root } = await demoBehindRelay();
  const sprung = relay.at(COMMIT, 'answer', cut);
  await query(direct, `insert into "archiveJobs" (state, completed, total) values ('running', 0, 2)`);
  await sprung;
  await expect.poll(async () => (await open(root)).row.archived, PATIENTLY).toBe(2);
  expect(await query(direct, 'select state, completed from "archiveJobs"')).toEqual([{ state: 'done', completed: 2 }]);
});

test('a start that is cut off among the samples leaves none, and the next adds them once', async () => {
  const direct = await postgres.createDatabase();
  const relay = await startRelay(direct);
  void relay.at(/insert into "notes"/, 'answer', cut);
  await expect(runDemo({ DATABASE_URL: relay.url })).rejects.toThrow('Cannot open the database');
  expect(await query(direct, `select to_regclass('tasks') as tasks`)).toEqual([{ tasks: null }]);
  expect((await open(await runDemo({ DATABASE_URL: relay.url }))).row).toEqual({ open: 4, completed: 2, archived: 0 });
});

test('a read-only database is unhealthy, serves reads, and recovers', async () => {
  const direct = await postgres.createDatabase();
  const alter = (change) =>
    query(new URL('/postgres', direct).href, `alter database ${new URL(direct).pathname.slice(1)} ${change}`);
  await runDemo({ DATABASE_URL: direct });
  await alter('set default_transaction_read_only = on');
  const root = await runDemo({ DATABASE_URL: direct });
  expect([await health(root), await post(root, 'Refused'), (await open(root)).status]).toEqual([503, 'retry', 200]);
  await alter('reset all');
  await expect.poll(() => health(root), PATIENTLY).toBe(200);
  expect(await postSeveral(root, 3)).toEqual((await query(direct, ADDED)).map(({ title }) => title));
});

test.each(['not deferrable', 'initially deferred'])('a disk_full error (%s) is unhealthy', async (timing) => {
  const { direct, root, added } = await demoBehindRelay();
  await onInsert(direct, 'raise disk_full', timing);
  expect([await health(root), await post(root, 'Refused'), await added()]).toEqual([503, 'retry', []]);
  await query(direct, 'drop trigger fault on tasks');
  expect(await health(root)).toBe(200);
});
