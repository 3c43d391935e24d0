// The listed columns of a store, each as a field to send and an input to take.

import type { Host } from '../../server/setup/resources.js';
import { FIELD_TYPES, type Field, type Input } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { defined } from '../../transitions/row.js';
import { MAX_DIGITS } from '../../transitions/values/decimal.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import type { FieldOptions, ResourceOptions } from '../options.js';
import type { Column, Store } from '../store.js';
import { aliasesOf } from './names.js';

export interface Slot {
  /** The column's name, or its alias. */
  readonly name: string;
  readonly column: Column;
  readonly given: FieldOptions;
  readonly isKey: boolean;
  field: Field;
  /** Undefined if no caller writes it. */
  input: Input | undefined;
  /** For JSON: the item's property that holds it as the text that its form shows. */
  readonly asText: string | undefined;
  /** It is a list, which the store holds as JSON text. `column` is then as if it held the list itself. */
  readonly isPacked: boolean;
  /** Where its options have texts of their own: those by value, and the field that holds the text of a row's. */
  options?: { readonly label: string; readonly texts: ReadonlyMap<string, string> };
}

/** Text that may be longer than this is typed in a box of several lines. */
const ONE_LINE = 255;
const PROSE = /(?:body|description|notes?|comments?|content|summary|bio|text|message)$/i;

export function columnIn(store: Store, name: string, what: string): Column {
  const column = store.columns.find((each) => each.name === name);
  if (column === undefined && !store.isOpen)
    throw new TypeError(
      `${what}: there is no column "${name}". ${didYouMean(
        String(name),
        store.columns.map((each) => each.name),
      )}`,
    );
  return column ?? { name, type: 'text' };
}

export function hasOrder({ column }: Slot): boolean {
  return !column.multiple && !['json', 'binary', 'unknown'].includes(column.type);
}

function typeOf({ type, name, maxLength, options, multiple }: Column): NonNullable<Input['type']> {
  if (options) return 'select';
  if (type === 'json') return 'textarea';
  if (type === 'binary') return 'file';
  if (type !== 'text' && type !== 'unknown') return type;
  return !multiple && PROSE.test(name) && (maxLength ?? ONE_LINE + 1) > ONE_LINE ? 'textarea' : 'text';
}

/** What the store says of a column's values, as far as an input of that type can say it too. */
function rulesOf(column: Column, type: Input['type']): Partial<Input> {
  const bound = (value: Input['min']): Input['min'] =>
    value !== undefined && 'value' in readAs(type, value) ? value : undefined;
  if (['number', 'integer', 'decimal', 'date', 'datetime'].includes(type ?? ''))
    return { min: bound(column.min), max: bound(column.max), scale: scaleOf(column, type) };
  if (type === 'select') return { suggest: column.options };
  return type === 'boolean' || type === 'file' ? {} : { maxLength: column.maxLength, pattern: column.pattern };
}

function scaleOf({ scale }: Column, type: string | undefined): number | undefined {
  return type === 'decimal' && scale !== undefined && scale >= 0 && scale <= MAX_DIGITS ? scale : undefined;
}

/** An integer column may hold more than a number does, unless its bounds say otherwise. */
export function digitsFor(column: Column, type: Input['type']): Input['alsoTakes'] {
  return type === 'integer' && column.type === 'integer' && !Number.isSafeInteger(Number(column.max))
    ? 'digits'
    : undefined;
}

function inputOf({ name, column, given, field, isKey }: Slot, isOnlyKey: boolean, say: Host['say']): Input | undefined {
  const { link: _, text: __, show: ___, type: stated, ...rest } = given;
  const isNumbered = isKey && isOnlyKey && column.hasDefault;
  const isClosed = column.generated || column.type === 'unknown' || (column.multiple && typeOf(column) === 'file');
  if (isClosed || (given.readOnly ?? isNumbered)) return undefined;
  const type = stated === 'json' ? 'textarea' : (stated ?? (given.suggest ? 'select' : typeOf(column)));
  // A checkbox has no third state.
  const isTriple = type === 'boolean' && !stated && !column.required && !column.multiple;
  const yesOrNo = [true, false].map((value) => ({ value, text: say(value ? 'page.yes' : 'page.no') }));
  const isNeeded = (column.required || isKey) && !column.hasDefault && !column.multiple && given.value === undefined;
  // V8 is many times slower at a literal that starts with a spread, and a database has thousands of these.
  return defined({
    description: column.description,
    ...rulesOf(column, type),
    alsoTakes: column.type === 'json' && type === 'textarea' && !column.multiple ? 'json' : digitsFor(column, type),
    multiple: (column.multiple && column.type !== 'json') || undefined,
    required: isNeeded || undefined,
    value: type === 'file' || String(column.value).includes('{') ? undefined : column.value,
    ...rest,
    name,
    prompt: column.type === 'binary' ? labelOf({ name: column.name, prompt: given.prompt }) : field.prompt,
    type: isTriple ? 'select' : type,
    ...(isTriple && { suggest: yesOrNo }),
  });
}

function fieldFor(name: string, column: Column, given: FieldOptions, say: Host['say']): Field {
  const { description = column.description, currency, link, text, example } = given;
  const prompt = given.prompt ?? (name === column.name ? undefined : column.name);
  if (column.type === 'binary')
    return defined({
      name,
      type: 'integer',
      prompt: say('resource.bytes', { label: labelOf({ name, prompt }) }),
      description,
      show: given.show ?? 'detail',
    });
  const own =
    column.type === 'unknown'
      ? 'text'
      : column.type === 'text' && typeOf(column) === 'textarea'
        ? 'textarea'
        : column.type;
  const type = FIELD_TYPES.find((each) => each === given.type) ?? own;
  const show = given.show ?? (type === 'json' || type === 'textarea' ? 'detail' : undefined);
  const scale = given.scale ?? scaleOf(column, type);
  return defined({
    name,
    prompt,
    description,
    type,
    multiple: column.multiple || undefined,
    required: (column.required && type !== 'json') || undefined,
    scale,
    currency,
    link,
    text,
    example,
    show,
  });
}

function asList(
  { name, required, hasDefault, generated, description }: Column,
  { type, suggest }: FieldOptions,
): Column {
  const isNumeric =
    type === 'integer' ||
    type === 'number' ||
    (Array.isArray(suggest) && suggest.every((each) => typeof (each.value ?? each) === 'number'));
  return defined({
    name,
    type: isNumeric ? 'number' : 'text',
    multiple: true,
    required,
    hasDefault,
    generated,
    description,
  });
}

/** `reserved` are names that the row has for something else. `skipped` are columns that `'all'` does not mean. */
export function slotsOf(
  store: Store,
  fields: ResourceOptions['fields'],
  {
    what,
    say,
    reserved = [],
    skipped = [],
  }: { what: string; say: Host['say']; reserved?: readonly string[]; skipped?: readonly string[] },
): Slot[] {
  if (!Array.isArray(store?.columns) || typeof store.select !== 'function')
    throw new TypeError(`${what} needs a store, such as db.table('name') or memoryStore(rows).`);
  if (fields !== 'all' && !Array.isArray(fields))
    throw new TypeError(`${what} needs fields: the names of the columns to send and take, or 'all'.`);
  const listed: FieldOptions[] =
    fields === 'all'
      ? store.columns.filter(({ name }) => !skipped.includes(name)).map(({ name }) => ({ name }))
      : fields.map((field) => (typeof field === 'string' ? { name: field } : field));
  const keys = store.key.filter((key) => !skipped.includes(key) && !listed.some(({ name }) => name === key));
  const all = [...keys.map((name) => ({ name })), ...listed];
  const aliases = aliasesOf([...new Set([...store.columns, ...all].map(({ name }) => name))], reserved);
  return all.map((given: FieldOptions, index) => {
    const found = columnIn(store, given.name, `${what}, fields`);
    // A currency or a scale makes a number exact.
    const isMoney = (given.currency ?? given.scale) !== undefined && given.type === undefined;
    const stated: FieldOptions = isMoney ? { ...given, type: 'decimal' } : given;
    const isPacked =
      Boolean(given.multiple) && given.type !== 'json' && !found.multiple && ['text', 'json'].includes(found.type);
    const column: Column = isPacked
      ? asList(found, stated)
      : given.type === 'json'
        ? { ...found, type: 'json' }
        : found;
    const name = aliases.get(given.name) ?? given.name;
    const slot: Slot = {
      name,
      column,
      given: stated,
      isKey: store.key.includes(column.name),
      field: fieldFor(name, column, stated, say),
      input: undefined,
      isPacked,
      asText: column.type === 'json' ? `_json${index}` : undefined,
    };
    // A key that is also a foreign key is chosen, even where the database would number it.
    const isChosen = store.foreignKeys?.some(
      ({ from, columns }) => from === store.name && columns.includes(column.name),
    );
    slot.input = inputOf(slot, store.key.length === 1 && !isChosen, say);
    return slot;
  });
}
