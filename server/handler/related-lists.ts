// Fetches the related lists that inputs draw on, each at most once in a request.

import type { ActionInput, RuntimeDocument } from '../../transitions/document.js';
import type { RelatedSuggestion } from '../../transitions/model.js';
import { fieldOf, isIterable, own } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Result } from '../setup/handler-types.js';

type Lists = RuntimeDocument['related'];

/** Gives the `params` that the list of that name is asked with. */
type ParamsOf = (list: string) => Visit['params'];

function fetchList(exchange: Exchange, name: string, paramsOf: ParamsOf): Promise<readonly object[]> {
  const { runtime, user, request } = exchange;
  const source = own(runtime.options.related, name);
  const fetch = async (): Promise<readonly object[]> => {
    const list = typeof source === 'function' ? await source({ params: paramsOf(name), user, request }) : source;
    if (!isIterable(list) || list instanceof Map)
      throw new TypeError(`The related list "${name}" must be an array of objects.`);
    return Array.isArray(list) ? list : [...list];
  };
  const list = exchange.lists.get(name) ?? fetch();
  exchange.lists.set(name, list);
  return list;
}

export function suggestionsOf(inputs: readonly ActionInput[]): RelatedSuggestion[] {
  return inputs.map(({ suggest }) => suggest).filter(isRelatedSuggestion);
}

/** The whole lists that some inputs draw on. */
export async function fetchLists(
  exchange: Exchange,
  inputs: readonly ActionInput[],
  paramsOf: ParamsOf,
  given?: Result['related'],
): Promise<Lists> {
  const suggestions = suggestionsOf(inputs);
  const names = [...new Set(suggestions.map(({ related }) => related))];
  const lists: Lists = Object.fromEntries(
    await Promise.all(
      names.map(async (name) => [name, own(given, name) ?? (await fetchList(exchange, name, paramsOf))]),
    ),
  );
  // WeSTL has a reader ignore such a suggestion. Here that would let any value through a select.
  for (const { related, value, text } of suggestions) {
    const list = own(lists, related) ?? [];
    const absent = [value, text].find(
      (property) => list.length > 0 && list.every((row) => fieldOf(row, property) === undefined),
    );
    if (absent !== undefined)
      throw new TypeError(`No row of the related list "${related}" has the property "${absent}" that a suggest names.`);
  }
  return lists;
}
