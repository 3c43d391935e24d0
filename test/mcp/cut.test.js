// Long results.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutToSize, MAX_RESULT, restOf } from '../../mcp/results/cut.js';
import { foreign, overHttp, rowsOf } from './agent.js';

const text = (length, seed = '') => Array.from({ length }, (_, n) => `${seed}${n}"😀`).join('');
const list = (rows) => ({ _links: { next: { href: '/?page=2' } }, _embedded: { item: rows } });

async function wholeText(read, start, { cut }) {
  let [whole, rest] = [start, cut.parts[0].rest];
  while (rest) {
    const piece = await read({ url: rest });
    expect(piece.value.isWellFormed()).toBe(true);
    [whole, rest] = [whole + piece.value, piece.cut?.parts[0].rest];
  }
  return whole;
}

test('a long list is cut between rows, and the rest comes before the next page', async () => {
  const rows = Array.from({ length: 300 }, (_, id) => ({ id, note: text(40) }));
  const { read } = await overHttp((await foreign({ 'GET /': list(rows) })).url);
  let page = await read();
  expect(page.cut).toEqual({
    note: expect.stringContaining('Read each "rest"'),
    parts: [{ part: 'rows', shown: page.rows.length, of: 300, rest: `/#part=rows&from=${page.rows.length}` }],
  });
  const seen = rowsOf(page);
  while (page.cut) {
    page = await read({ url: page.cut.parts[0].rest });
    seen.push(...rowsOf(page));
  }
  expect(seen).toEqual(rows);
  expect(page.links).toEqual({ next: '/?page=2' });
});

test('one huge cell leaves every row in sight, and can be read to its end', async () => {
  const rows = [
    { id: 1, note: 'Short' },
    { id: 2, note: text(9000) },
    { id: 3, note: 'Last' },
  ];
  const { read } = await overHttp((await foreign({ 'GET /': list(rows) })).url);
  const page = await read();
  expect(rowsOf(page)).toMatchObject([rows[0], { id: 2 }, rows[2]]);
  expect(await wholeText(read, rowsOf(page)[1].note, page)).toBe(rows[1].note);
});

test('a huge row keeps its other fields and its offers, and pieces of two values are never joined', async () => {
  const row = { note: text(9000), after: 1, _links: { author: { href: '/a' } } };
  const { read, failing } = await overHttp((await foreign({ 'GET /': row })).url);
  const page = await read();
  expect(page).toMatchObject({ data: { after: 1 }, offers: { author: {} } });
  expect(await wholeText(read, page.data.note, page)).toBe(row.note);
  row.note = text(9000, 'x');
  expect((await failing.read({ url: page.cut.parts[0].rest })).error).toBe('stale');
});

test('a long refusal is cut too', async () => {
  const { url } = await foreign({
    'GET /': (_, response) =>
      response
        .writeHead(409, { 'content-type': 'application/problem+json' })
        .end(JSON.stringify({ detail: text(9000) })),
  });
  expect(await (await overHttp(url)).failing.read()).toMatchObject({
    status: 409,
    cut: { parts: [{ part: 'reason' }] },
  });
});

/** A value put together from a first piece and all that its cuts lead to. */
function joined(result, first, cuts, base) {
  const holder = { value: structuredClone(first) };
  for (const { rest } of cuts) {
    const part = JSON.parse(rest);
    const piece = restOf(result, part, JSON.stringify);
    expect(JSON.stringify(piece).length).toBeLessThanOrEqual(MAX_RESULT);
    const more = joined(result, piece.value, piece.cut?.parts ?? [], part);
    const steps = part.path.slice(base.path.length);
    let [owner, key] = [holder, 'value'];
    for (const [depth, step] of steps.entries())
      [owner, key] = [owner[key], depth === 0 && Array.isArray(owner[key]) ? step - base.from : step];
    owner[key] = more.concat ? owner[key].concat(more) : { ...owner[key], ...more };
  }
  return holder.value;
}

test('whatever its shape, a result fits, and its pieces make the whole', () => {
  const many = (entry) => fc.tuple(entry, fc.constantFrom(0, 1, 3, 40, 700));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(1, null, '', text(5), text(300), text(6000)),
      fc.array(tie('value'), { maxLength: 4 }),
      many(tie('value')).map(([entry, length]) =>
        Array(JSON.stringify(entry).length * length < 2e5 ? length : 2).fill(entry),
      ),
      many(fc.constantFrom(1, text(30))).map(([entry, length]) =>
        Object.fromEntries(Array.from({ length }, (_, n) => [`field${n}`, entry])),
      ),
      fc.record({ a: tie('value'), b: tie('value') }),
    ),
  }));
  fc.assert(
    fc.property(fc.record({ data: value, offers: value, key: fc.constant('k') }), (given) => {
      const result = JSON.parse(JSON.stringify(given));
      const { cut, ...first } = cutToSize(result, JSON.stringify);
      expect(JSON.stringify({ ...first, cut }).length).toBeLessThanOrEqual(MAX_RESULT);
      expect(first.key).toBe('k');
      expect(JSON.stringify(joined(result, first, cut?.parts ?? [], { path: [], from: 0 }))).toBe(
        JSON.stringify(result),
      );
    }),
    { seed: 19, numRuns: 60, endOnFailure: true },
  );
});
