// A list's search and filters: their inputs, and the conditions that those come to.

import type { Input, Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { defined, fieldOf, listOf } from '../../transitions/row.js';
import { isPlainDay, timeOn } from '../../transitions/values/read-as-type.js';
import { choiceFrom, choiceOf, isListed } from '../model/relations.js';
import { digitsFor, type Slot } from '../model/slots.js';
import type { Many, Table } from '../model/table.js';
import type { Caller } from '../options.js';
import type { Condition } from '../store.js';
import { boundsOf } from './access.js';
import { joinedFor } from './items.js';
import { inTypeOf } from './keys.js';
import { plainTitleOf } from './lookups.js';

/** Each word of a search is a condition of its own. */
const MOST_WORDS = 12;

function filterName({ name }: Slot | Many): string {
  return ['q', 'from', 'to'].includes(name) ? `is.${name}` : name;
}

function isRanged({ field, input, column }: Slot): boolean {
  const isChosen = input?.type === 'select' || column.options !== undefined || field.text !== undefined;
  return !isChosen && ['integer', 'number', 'decimal', 'date', 'datetime'].includes(field.type ?? '');
}

export function searchInputs({ search, host }: Table): Input[] {
  return search.length === 0 ? [] : [{ name: 'q', prompt: host.say('resource.search') }];
}

export function filterInputs({ filter, references, host: { say } }: Table): Input[] {
  return filter.flatMap((slot): Input[] => {
    if ('through' in slot) return [{ ...choiceFrom(slot), name: filterName(slot), multiple: true }];
    const { field, column, input } = slot;
    const [name, label] = [filterName(slot), labelOf(field)];
    const type = field.type === 'json' || field.type === 'textarea' ? 'text' : field.type;
    const reference = references.find(
      (each) => each.label && each.slots[0] === slot && isListed(each.target, each.key.keys),
    );
    const yesOrNo = [true, false].map((value) => ({ value, text: say(value ? 'page.yes' : 'page.no') }));
    if (type === 'boolean') return [{ name, prompt: label, type: 'select', suggest: yesOrNo }];
    const suggest = reference
      ? choiceOf(reference.target, reference.key.keys[0] ?? '')
      : input?.type === 'select'
        ? input.suggest
        : column.options;
    const equal: Input = defined({ name, prompt: label, type: suggest ? 'select' : type, suggest, multiple: true });
    if (!isRanged(slot)) return [equal];
    const also = (day: Input['alsoTakes']): Input['alsoTakes'] => (type === 'datetime' ? day : digitsFor(column, type));
    // A person has the two bounds, which can say the same.
    return [
      { name, prompt: label, type: 'hidden', multiple: true },
      defined({
        name: `from.${slot.name}`,
        prompt: say('resource.from', { label }),
        type,
        alsoTakes: also('day-start'),
      }),
      defined({ name: `to.${slot.name}`, prompt: say('resource.to', { label }), type, alsoTakes: also('day-end') }),
    ];
  });
}

/** Each word has to be in one of the columns or, where that is a foreign key, in the title that stands for it. */
export function searching({ references }: Table, caller: Caller, names: readonly string[], text: string): Condition[] {
  const labelled = references.flatMap(({ key, target, label }) => {
    const [column = '', there = ''] = [key.columns[0], key.keys[0]];
    const title = label && names.includes(column) && plainTitleOf(target);
    return title ? { column, there, title, store: target.store, bounds: boundsOf(target, caller) } : [];
  });
  const columns = names.filter((name) => !labelled.some(({ column }) => column === name));
  const holding = (word: string): Condition => {
    const own = { columns, text: word };
    const others = labelled.map(({ column, there, title, store, bounds }) => ({
      column,
      among: { store, column: there, where: [{ columns: [title], text: word }, ...bounds] },
    }));
    return others.length === 0 ? own : { any: columns.length > 0 ? [own, ...others] : others };
  };
  const words = text.split(/\s+/).filter((word) => word !== '');
  return (words.length > MOST_WORDS ? [text.trim()] : words).map(holding);
}

/** The rows that have any of these in their list. The input's options have refused what the caller may not know. */
function having(many: Many, caller: Caller, given: readonly unknown[]): Condition[] {
  if (given.length === 0) return [];
  const { through, here, ours, theirs, entry } = many;
  const where = [{ column: theirs, values: given.map((value) => inTypeOf(entry, value)) }, ...joinedFor(many, caller)];
  return [{ column: here, among: { store: through, column: ours, where } }];
}

export function conditionsOf(table: Table, caller: Caller, input: Row): Condition[] {
  const { search, filter } = table;
  const filters = filter.flatMap((slot): Condition[] => {
    if ('through' in slot) return having(slot, caller, listOf(fieldOf(input, filterName(slot))));
    const { column } = slot;
    const values = listOf(fieldOf(input, filterName(slot))).map((value) => inTypeOf(column, value));
    const day = column.type === 'datetime' && values.length === 1 && isPlainDay(values[0]) && String(values.pop());
    const [from, to] = ['from', 'to'].map((bound) => fieldOf(input, `${bound}.${slot.name}`));
    return [
      ...(values.length > 0 ? [{ column: column.name, values }] : []),
      ...(day ? [{ column: column.name, from: timeOn(day, 'day-start'), to: timeOn(day, 'day-end') }] : []),
      ...(from !== undefined || to !== undefined ? [{ column: column.name, from, to }] : []),
    ];
  });
  const columns = search.map(({ column }) => column.name);
  return [
    ...filters,
    ...(typeof input.q === 'string' && columns.length > 0 ? searching(table, caller, columns, input.q) : []),
  ];
}
