// A resource's rows as the options of a select.

import type { SearchedList } from '../../server/setup/options.js';
import type { Row } from '../../transitions/model.js';
import type { Table } from '../model/table.js';
import type { Condition } from '../store.js';
import { mayKnow, passes } from './access.js';
import { searching } from './filters.js';
import { knownBy, selectItems, storedOf } from './items.js';
import { inTypeOf } from './keys.js';
import { titleOf } from './labels.js';
import { foundTitles } from './lookups.js';

/** How many rows are looked at for a search whose rows `allow.read` may turn down. */
const MOST_LOOKED_AT = 1000;

interface Choice {
  readonly id: unknown;
  readonly title: string;
}

function withKey({ id, title }: Choice): Choice {
  return { id, title: `${title} (${id})` };
}

/** Rows that have the same title get their keys after it. */
function toldApart(choices: readonly Choice[]): Choice[] {
  const isShared = ({ id, title }: Choice): boolean =>
    choices.some((other) => other.title === title && other.id !== id);
  return choices.map((choice) => (isShared(choice) ? withKey(choice) : choice));
}

export function choicesOf(table: Table, column: string): SearchedList {
  const { title, search, key, store } = table;
  const type = store.columns.find(({ name }) => name === column) ?? { type: 'text' };
  const option = (item: Row): Choice => ({ id: storedOf(item)[column], title: titleOf(table, item) });
  const named = title?.column.name ?? column;
  const columns = [...new Set([named, ...search.map((slot) => slot.column.name)])];
  const order = [...new Set([named, ...key])].map((field) => ({ field, descending: false }));
  return {
    async search({ text, limit, ...caller }) {
      if (!passes(table, 'allow', 'list', caller)) return [];
      const matching = async (where: Condition[], by = order): Promise<Row[]> => {
        const query = { where, order: by, limit: table.options.allow?.read ? MOST_LOOKED_AT : limit };
        const items = await selectItems(table, caller, query, { isBare: true });
        return items.filter((item) => storedOf(item)[column] !== null && mayKnow(table, caller, item));
      };
      if (text.trim() === '') {
        // By the key, which costs the same in a table of any size. Only a short list is shown whole.
        const first = await matching(
          [],
          key.map((field) => ({ field, descending: false })),
        );
        const sorted = first
          .slice(0, limit)
          .sort((a, b) => titleOf(table, a).localeCompare(titleOf(table, b), 'en', { numeric: true }));
        return toldApart(sorted.map(option));
      }
      const whole = await matching([{ columns: [named], text: text.trim(), whole: true }]);
      const all = [...whole, ...(await matching(searching(table, caller, columns, text)))];
      const found = toldApart([...new Map(all.map((item) => [item.id, item])).values()].slice(0, limit).map(option));
      // What `toldApart` wrote is no stored text, but a person may type it.
      const [, id] = / \(([^()]+)\)$/.exec(text.trim()) ?? [];
      const keyed = id === undefined ? [] : await matching([{ column, values: [inTypeOf(type, id)] }]);
      const meant = keyed
        .map((item) => withKey(option(item)))
        .filter(({ title }) => title.toLowerCase() === text.trim().toLowerCase());
      return [...meant, ...found.filter((choice) => !meant.some((each) => each.id === choice.id))].slice(0, limit);
    },
    async find({ values, ...caller }) {
      const found = foundTitles(caller, table, column);
      const ids = values.map((value) => inTypeOf(type, value));
      const known = await knownBy(
        table,
        caller,
        column,
        ids.filter((id) => found(id) === undefined),
      );
      const titled = ids.flatMap((id) => {
        const text = found(id);
        return text === undefined ? [] : { id, title: text };
      });
      return [...titled, ...[...known.values()].map(option)];
    },
  };
}
