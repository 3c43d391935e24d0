// One request may call a handler for many rows side by side, as JSON:API's `include` does. Those calls share queries.

import type { Table } from '../model/table.js';
import type { Caller } from '../options.js';
import { createNotes } from './notes.js';

/** `run` is given what one request has asked of one table in one moment, and answers each in order. */
export function together<Ask, Answer>(
  run: (table: Table, caller: Caller, asks: readonly Ask[]) => Promise<readonly Answer[]>,
): (table: Table, caller: Caller, ask: Ask) => Promise<Answer> {
  const waiting = createNotes<Map<Table, { asks: Ask[]; answers: Promise<readonly Answer[]> }>>();
  return async (table, caller, ask) => {
    const batches = waiting.get(caller.request) ?? new Map();
    waiting.set(caller.request, batches);
    if (!batches.has(table)) {
      const asks: Ask[] = [];
      // A tick that is asked for from a promise's callback comes after all other such callbacks.
      const moment = Promise.resolve().then(() => new Promise((resolve) => process.nextTick(resolve)));
      const answers = moment.then(() => {
        batches.delete(table);
        return run(table, caller, asks);
      });
      batches.set(table, { asks, answers });
    }
    const { asks, answers } = batches.get(table);
    const index = asks.push(ask) - 1;
    return (await answers)[index];
  };
}
