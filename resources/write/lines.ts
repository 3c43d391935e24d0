// The lines of a row: which stored one each sent one is, and what has to be written for the difference.

import type { Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { isRow, listOf, own, textOf } from '../../transitions/row.js';
import type { Child, Table } from '../model/table.js';
import { idOf, sameKey } from '../read/keys.js';
import { reachesOthers } from './cascades.js';
import { blankOf, changesOf, checkReferences, filled } from './values.js';
import { inWords, type Writing } from './writing.js';

/** The stored line that a planned one comes from. A symbol, so that it survives a hook's `{ ...line }`. */
const SOURCE = Symbol('source');

type Line = Row & { readonly [SOURCE]?: Row };

function byKey({ lineKey }: Child, stored: readonly Row[]): Map<string, Row> {
  return new Map(stored.map((line) => [textOf(idOf(line, lineKey)), line]));
}

/** The lines as they would be stored. Only those of this parent can be named. */
export async function planLines(
  table: Table,
  writing: Writing,
  child: Child,
  stored: readonly Row[],
  transaction: unknown,
): Promise<Line[]> {
  const { name, hidden, lineKey, options } = child;
  const sent = listOf(writing.input[name]).filter(isRow);
  const free = byKey(child, stored);
  const take = (key: string): Row | undefined => {
    const line = free.get(key);
    free.delete(key);
    return line;
  };
  const lost = (at: number): never =>
    writing.invalid(
      `${name}.${at}`,
      table.host.say('resource.no-line', { label: labelOf({ name, prompt: options.prompt }) }),
      'missing',
    );
  const named = sent.map((line, at) =>
    textOf(own(line, hidden)) === '' ? undefined : (take(textOf(line[hidden])) ?? lost(at)),
  );
  const planned: { before: Row; row: Line; prefix: string }[] = [];
  for (const [at, line] of sent.entries()) {
    const prefix = `${name}.${at}.`;
    const fill = (before: Row, isWhole: boolean): Promise<Row> =>
      filled(table, writing, child, { sent: line, before, prefix, isWhole });
    const fresh = named[at] ? undefined : await fill(blankOf(child), false);
    // Where the caller gives a line's key, as a product's, that names it too.
    const source =
      named[at] ?? (fresh && idOf(fresh, lineKey) !== undefined ? take(textOf(idOf(fresh, lineKey))) : undefined);
    const row = source ? { ...(await fill(source, true)), [SOURCE]: source } : (fresh ?? {});
    planned.push({ before: source ?? blankOf(child), row, prefix });
  }
  await checkReferences(table, writing, child, planned, transaction);
  return planned.map(({ row }) => row);
}

/** Removals come first, so that a new line can take the place of an old one under a unique rule. */
export async function writeLines(
  table: Table,
  writing: Writing,
  child: Child,
  { parent, stored, lines }: { parent: Row; stored: readonly Row[]; lines: readonly Line[] },
  transaction: unknown,
): Promise<void> {
  const { store, name, lineKey } = child;
  const free = byKey(child, stored);
  const sources = lines.map((line) => {
    const key = textOf(idOf(line[SOURCE] ?? line, lineKey));
    const source = free.get(key);
    free.delete(key);
    return source;
  });
  const whereIs = (line: Row): ReturnType<typeof sameKey> => sameKey(line, [...child.parent.columns, ...lineKey]);
  const link = Object.fromEntries(
    child.parent.columns.map((column, at) => [column, parent[child.parent.keys[at] ?? '']]),
  );
  if (await reachesOthers(table, writing, { store, rows: [...free.values()] }, transaction))
    writing.invalid(name, table.host.say('resource.in-use'), 'in-use');
  for (const line of free.values())
    await inWords(table, writing, child, `${name}.`, () => store.remove(whereIs(line), transaction));
  const steps = lines.map((line, at) => ({ line, at, source: sources[at] }));
  for (const { line, at, source } of [
    ...steps.filter((step) => step.source),
    ...steps.filter((step) => !step.source),
  ]) {
    const changes = changesOf(child, source ?? blankOf(child), { ...line, ...link });
    await inWords(table, writing, child, `${name}.${at}.`, async () => {
      if (source === undefined) await store.insert(changes, transaction);
      else if (Object.keys(changes).length > 0) await store.update(whereIs(source), changes, transaction);
    });
  }
}
