// The server's settings that westl works under: its timeouts, durable commits, and `readOnly`.
import type { Server } from './client.js';

/**
 * The statement that sets them. They are not start-up parameters, which poolers refuse. They go by `pg_settings`
 * because `transaction_timeout` came with PostgreSQL 17; it alone ends a transaction stalled within a statement's bytes.
 */
export function settingsFor(
  span: 'session' | 'transaction',
  { timeouts: { statement, idleTransaction }, readOnly }: Server,
): [text: string, values: unknown[]] {
  return [
    `select count(set_config(name, wanted, ${span === 'transaction'})) from pg_settings join (values
       ('statement_timeout', $1), ('idle_in_transaction_session_timeout', $2), ('transaction_timeout', $3),
       ('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on')),
       ('default_transaction_read_only', $4)
     ) as ours (name, wanted) using (name) where wanted is not null`,
    [statement, idleTransaction, statement * 3, readOnly ? 'on' : null],
  ];
}
