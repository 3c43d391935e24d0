// Turns the names that a person typed into searched selects into their values.

import type { ActionInput, Option } from '../../transitions/document.js';
import {
  AMBIGUOUS,
  addValue,
  dottedName,
  NO_MATCH,
  pathOfField,
  SHOWN,
  TEXT,
} from '../../transitions/inputs/field-names.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { listOf, textOf } from '../../transitions/row.js';
import { isRelatedSuggestion, leavesOf } from '../../transitions/transition.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import type { Attempt, Exchange, Visit } from '../request/stages.js';
import type { Endpoint } from '../setup/table/endpoints.js';
import { folded, searchList } from './related-lists.js';

/** How many matches a person is given to choose from. */
export const MATCHES_SHOWN = 25;

export function hasTypedNames(sent: Row): boolean {
  for (const key in sent) if (key.startsWith('_text')) return true;
  return false;
}

/** The options of an input that match a text. */
export async function searchOptions(
  exchange: Exchange,
  { params }: Visit,
  input: ActionInput,
  text: string,
  limit: number,
): Promise<readonly Option[]> {
  const { suggest } = input;
  // No name holds a NUL, and a database would fail on one.
  if (!isRelatedSuggestion(suggest) || 'code' in readAs('text', text)) return [];
  const rows = await searchList(exchange, suggest, () => params, text.trim(), limit);
  return optionsOf({ related: { [suggest.related]: rows } }, input) ?? [];
}

/** The selects of a form that can be searched, by their names from the top. */
export function searchableIn({ checked }: Endpoint): Map<string, ActionInput> {
  return new Map(
    leavesOf(checked.inputs).filter(([, { type, suggest }]) => type === 'select' && isRelatedSuggestion(suggest)),
  );
}

/** The values that a select ends up with. A mark among them says that its text names no one option. */
async function choose(
  { multiple }: ActionInput,
  values: readonly string[],
  text: string,
  shown: string | undefined,
  search: () => Promise<readonly Option[]>,
): Promise<{ values: readonly unknown[]; matches?: readonly Option[] }> {
  const kept = multiple ? values : [];
  if (text.trim() === '') return { values: shown?.trim() ? kept : values };
  // Text that is as the page had it only labels the value beside it.
  if (!multiple && text === shown && values.length > 0) return { values };
  const matches = await search();
  const [exact, another] = matches.filter((option) => folded(option.text) === folded(text));
  const isPicked = (shown ?? text) === text && matches.some(({ value }) => values.includes(String(value)));
  if (exact && !another) return { values: [...new Set([...kept, String(exact.value)])] };
  if (isPicked) return { values };
  const best = exact ? matches.filter((option) => folded(option.text) === folded(text)) : matches;
  return { values: [...kept, matches.length === 0 ? NO_MATCH : AMBIGUOUS], matches: best.slice(0, MATCHES_SHOWN) };
}

/** The attempt with a value in place of each text that names one. Any other text stays, with its matches. */
export async function withTypedNames(exchange: Exchange, attempt: Attempt): Promise<Attempt> {
  const searchable = searchableIn(attempt.endpoint);
  const sent = new Map<string, unknown>();
  for (const [key, value] of Object.entries(attempt.sent)) {
    const isOurs = /^_(?:text|shown)/.test(key) || searchable.has(pathOfField(key));
    addValue(sent, isOurs ? dottedName(key) : key, value);
  }
  const matches = new Map<string, readonly Option[]>();
  const searches = new Map<string, Promise<readonly Option[]>>();
  for (const [key, typed] of [...sent].filter(([each]) => each.startsWith(TEXT))) {
    const name = key.slice(TEXT.length);
    const [path, text, shown] = [pathOfField(name), textOf(typed), sent.get(SHOWN + name)];
    const input = searchable.get(path);
    const search = (): Promise<readonly Option[]> => {
      const found =
        searches.get(`${path} ${text}`) ??
        searchOptions(exchange, attempt, input ?? { name }, text, exchange.runtime.limits.options || 1);
      searches.set(`${path} ${text}`, found);
      return found;
    };
    const values = listOf(sent.get(name))
      .map(textOf)
      .filter((value) => value !== '');
    const choice =
      input && !input.readOnly
        ? await choose(input, values, text, shown === undefined ? shown : textOf(shown), search)
        : undefined;
    if (choice && (sent.has(name) || choice.values.length > 0))
      sent.set(name, input?.multiple ? ['', ...choice.values] : (choice.values[0] ?? ''));
    if (choice?.matches) matches.set(name, choice.matches);
    else sent.delete(key);
    sent.delete(SHOWN + name);
  }
  return { ...attempt, sent: Object.fromEntries(sent), matches: Object.fromEntries(matches) };
}
