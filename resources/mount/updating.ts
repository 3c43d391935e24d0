// Lets the handler of a write on a resource's row call `update`, which asks that write's guards again under the lock.

import type { Row, Transition } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { problem } from '../../transitions/problem.js';
import { textOf } from '../../transitions/row.js';
import type { Table } from '../model/table.js';
import { notAllowed } from '../read/access.js';
import { noteWrite } from '../write/update.js';
import type { Entry, RowGuards } from './entry.js';

type Handler = NonNullable<Entry['handler']>;

export function updating(
  table: Table,
  transition: Transition,
  { allow, when, version }: RowGuards,
  handler: Handler,
): Handler {
  const refused = table.host.say('refuse.state', { prompt: labelOf(transition) });
  return (context) => {
    const { user, request, params, conditional } = context;
    const about = (item: Row) => ({ user, request, params, item });
    const seen = textOf(version?.(about(context.item)));
    const recheck = (locked: Row): void => {
      if (allow && !allow(about(locked))) throw notAllowed(table, context);
      if (conditional && textOf(version?.(about(locked))) !== seen) throw problem(412);
      if (when && !when(about(locked))) throw problem(409, refused);
    };
    noteWrite(table, { ...context, recheck });
    return handler(context);
  };
}
