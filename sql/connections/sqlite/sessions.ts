// Sessions on a SQLite file, on connections that are safe to write through.

import { createTurns } from '../../../server/setup/turns.js';
import type { Sessions } from '../session.js';
import { type Place, sqliteFile } from './file.js';
import { sqliteSession } from './session.js';

export function sqliteSessions(place: Place): Sessions {
  const [file, reader, takeTurn] = [sqliteFile(place), sqliteFile(place), createTurns()];
  return {
    acquire: async () => sqliteSession(file, reader, takeTurn, place.timeouts),
    async close() {
      const endTurn = await takeTurn();
      reader.discard();
      file.discard();
      endTurn();
    },
  };
}
