// Somebody else's database, in both kinds.
import { describe, expect, test } from 'vitest';
import { corpora, readCorpus } from '../support/corpora.js';
import { onBothDatabases } from '../support/databases.js';

const snake = (name) => name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase();

describe.skipIf(!corpora)('Chinook', () => {
  onBothDatabases(({ kind, open }) => {
    const named = kind === 'sqlite' ? (name) => name : snake;

    test('is described, counted and searched, and its rows written back are unchanged', async () => {
      const script = readCorpus('chinook', kind === 'sqlite' ? 'sqlite.sql' : 'postgresql.sql');
      // PostgreSQL's begins by making a database and connecting to it.
      const db = await open(script.split(/^\\c .*/m).at(-1));
      const [tracks, entries] = [db.table(named('Track')), db.table(named('PlaylistTrack'))];
      expect(db.tables).toHaveLength(11);
      expect(entries.key).toEqual(['PlaylistId', 'TrackId'].map(named));
      expect(await entries.count([])).toBe(8715);
      expect(tracks.foreignKeys).toHaveLength(5);
      expect(tracks.columns.at(-1)).toMatchObject({ type: 'decimal', scale: 2, max: '99999999.99', required: true });
      const found = await tracks.select({ where: [{ columns: [named('Name')], text: 'É UMA PARTIDA' }] });
      expect(found).toMatchObject([{ [named('Name')]: 'É Uma Partida De Futebol', [named('UnitPrice')]: '0.99' }]);

      for (const store of db.tables) {
        const rows = await store.select({ where: [], limit: 5 });
        await store.transaction(async (transaction) => {
          for (const row of rows) {
            const where = store.key.map((column) => ({ column, values: [row[column]] }));
            await store.update(where, row, transaction);
          }
        });
        expect(await store.select({ where: [], limit: 5 })).toEqual(rows);
      }
      const orphan = { [named('PlaylistId')]: 1, [named('TrackId')]: 99_999 };
      await expect(entries.transaction((transaction) => entries.insert(orphan, transaction))).rejects.toMatchObject({
        reason: 'missing',
        columns: [named('TrackId')],
      });
    });
  });
});
