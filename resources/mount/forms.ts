// The kinds and the inputs of a resource.

import type { Field, Input, Kind } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { defined } from '../../transitions/row.js';
import { choiceFrom, idType } from '../model/relations.js';
import type { Slot } from '../model/slots.js';
import type { Child, Shape, Table } from '../model/table.js';

/** The lines of one row, unless its `maxItems` says otherwise. */
const MOST_LINES = 1000;

function fieldsOf({ slots, references }: Shape): Field[] {
  return slots.flatMap((slot): Field[] => {
    if (slot.options)
      return [
        slot.field,
        defined({ name: slot.options.label, type: 'text', multiple: slot.field.multiple, show: 'never' }),
      ];
    const label = references.find((each) => each.label && each.slots[0] === slot)?.label;
    return label ? [slot.field, { name: label, type: 'text', show: 'never' }] : [slot.field];
  });
}

export function kindsOf(table: Table): [string, Kind][] {
  const { options, key, slots, children, many, title } = table;
  const kindOf = (child: Child): string => `${options.name}-${child.name}`;
  const fields: Field[] = [
    ...(key.length > 1 ? [{ name: 'id', type: 'text', show: 'never' } as const] : []),
    ...fieldsOf(table).map((field) =>
      field.name === title?.name && !title.given.show ? defined({ ...field, show: undefined }) : field,
    ),
    ...children.map(
      (child): Field =>
        defined({
          name: child.name,
          prompt: child.options.prompt,
          kind: kindOf(child),
          multiple: true,
          required: true,
          show: 'detail',
        }),
    ),
    ...many.flatMap((each): Field[] => {
      const ids = { name: each.name, prompt: each.prompt, type: idType(each), multiple: true } as const;
      if (each.target === undefined) return [{ ...ids, show: 'detail' }];
      return [
        defined({ ...ids, list: each.list, show: 'never' }),
        { name: each.label, prompt: each.prompt, type: 'text', multiple: true, show: 'detail' },
      ];
    }),
  ];
  const id = key.length > 1 ? 'id' : key.length === 1 ? slots.find(({ isKey }) => isKey)?.name : undefined;
  const lines = children.map((child): [string, Kind] => {
    const own = fieldsOf(child).map(
      (field): Field => (field.name === child.hidden ? { ...field, show: 'never' } : field),
    );
    const hidden: Field[] = own.some(({ name }) => name === child.hidden)
      ? []
      : [{ name: child.hidden, show: 'never' }];
    return [kindOf(child), { id: child.hidden, fields: [...hidden, ...own] }];
  });
  const kind = defined({
    prompt: labelOf({ name: options.name }),
    description: options.description,
    id,
    title: title?.name,
    fields,
  });
  return [[options.name, kind], ...lines];
}

/** In an edit a default means nothing, and JSON is shown as the text that is stored. */
function forEdit({ input, asText }: Slot, keepsDefault = false): Input[] {
  if (input === undefined) return [];
  return [defined({ ...input, value: asText ? `{${asText}}` : keepsDefault ? input.value : undefined })];
}

function groupOf({ name, options, slots, hidden }: Child): Input {
  const { store: _, fields: __, by: ___, ...given } = options;
  // A line's form shows the default in place of a null, which saving it would then store.
  const inputs = slots.flatMap((slot) => forEdit(slot, slot.column.required));
  return {
    maxItems: MOST_LINES,
    ...given,
    name,
    multiple: true,
    inputs: [{ name: hidden, type: 'hidden' }, ...inputs],
  };
}

function isTaken({ options }: Table, operation: 'add' | 'edit', name: string): boolean {
  return options.transitions?.[operation]?.inputs?.includes(name) ?? true;
}

export function inputsOf(table: Table, operation: 'add' | 'edit'): Input[] {
  const takes = ({ name }: { name: string }): boolean => isTaken(table, operation, name);
  const { slots, children, many } = table;
  return [
    ...slots
      .filter(({ column }) => takes(column))
      .flatMap((slot) => (operation === 'add' ? (slot.input ?? []) : slot.isKey ? [] : forEdit(slot))),
    ...children.filter(takes).map(groupOf),
    ...many.filter(takes).map((each) => ({ ...choiceFrom(each), multiple: true })),
  ];
}

/** A required column that no caller can fill would make every new row fail. */
export function requireFillable(table: Table): void {
  const { options, what, has } = table;
  if (options.beforeSave) return;
  const shapes = [
    ...(has.has('add') && !options.scope ? [table] : []),
    ...(has.has('add') || has.has('edit') ? table.children : []),
  ];
  for (const shape of shapes) {
    const given = [
      ...shape.slots
        .filter(({ input, column }) => input && (shape !== table || isTaken(table, 'add', column.name)))
        .map(({ column }) => column.name),
      ...('parent' in shape ? shape.parent.columns : [table.under?.column.name, options.versionColumn]),
    ];
    const lacking = shape.store.columns.find(
      ({ name, required, hasDefault, generated }) => required && !hasDefault && !generated && !given.includes(name),
    );
    if (lacking)
      throw new TypeError(
        `${what}: nothing fills the required column "${lacking.name}" of "${shape.store.name}". List it in fields, set it in beforeSave, or leave "add" out with only.`,
      );
  }
}
