// One input of a form: its label, its boxes, its hint and its errors.
import type { ActionInput, Draft, Option } from '../../../transitions/document.js';
import { checkValue } from '../../../transitions/inputs/rules.js';
import { createSandbox, timedMatcher } from '../../../transitions/inputs/timed-pattern.js';
import { labelOf, type Phrases, say } from '../../../transitions/phrases/catalogue.js';
import { readAs } from '../../../transitions/values/read-as-type.js';
import type { Theme } from '../theme.js';
import { type Attributes, type Box, selectBox, textBox } from './box.js';
import { textsOf } from './hidden.js';

export interface FieldContext {
  readonly id: string;
  readonly options: readonly Option[] | undefined;
  readonly errors: readonly string[];
  readonly isRequired: boolean;
  /** In a GET form, where a blank means "any". */
  readonly isSearch: boolean;
  /** A password or a file that is kept when left blank. */
  readonly isKept: boolean;
  readonly isEdit: boolean;
  /** A password or a file in a refused form, which cannot be sent back to the browser. */
  readonly isDropped: boolean;
  /** In a line or an optional group, which may be left blank as a whole. Only the server can tell. */
  readonly mayBeBlank: boolean;
  readonly hasFocus: boolean;
  /** What was typed into a searched select. */
  readonly typed: Draft['texts'][string] | undefined;
}

/** How many empty boxes follow the values of a list. */
const SPARE_BOXES = 3;

/** The most options that a multiple select shows at once. */
const LIST_ROWS = 8;

/** How long one field's values may be matched against its pattern. A link can put any text into a form. */
const PATTERN_MS = 10;

function booleanText(text: string): string {
  const reading = readAs('boolean', text);
  return 'value' in reading ? String(reading.value) : text;
}

function booleanBoxes({ multiple }: ActionInput, texts: readonly string[], isSearch: boolean, phrases: Phrases): Box[] {
  const values = texts.map(booleanText);
  const [value = 'false'] = values;
  if (!isSearch && !multiple && (value === 'true' || value === 'false'))
    return [{ attributes: { type: 'checkbox', value: 'true', checked: value === 'true' } }];
  const options = [
    { value: true, text: phrases['page.yes'] },
    { value: false, text: phrases['page.no'] },
  ];
  const blank = phrases[isSearch ? 'page.any' : 'page.none'];
  const chosen = multiple ? [...values.map((entry) => [entry]), []] : [values];
  return chosen.map((entry) => selectBox(options, entry, blank));
}

/** A browser refuses a whole form for one value that breaks a rule, even a stored one that nobody touched. */
function rulesKeptBy(input: ActionInput, context: FieldContext, theme: Theme): (text: string) => ActionInput {
  if (!context.isEdit || context.errors.length > 0) return () => input;
  const matches = timedMatcher(PATTERN_MS, () => theme.keep(theme, createSandbox));
  return (text) =>
    text === '' || 'value' in checkValue(input, text, { options: undefined, matches })
      ? input
      : { ...input, pattern: undefined, min: undefined, max: undefined, minLength: undefined, maxLength: undefined };
}

function boxesOf(input: ActionInput, texts: readonly string[], context: FieldContext, theme: Theme): Box[] {
  const { phrases } = theme;
  const { type, multiple, readOnly } = input;
  const { id, options, isRequired, isSearch } = context;
  if (type === 'file') return [{ attributes: { type, multiple, accept: input.accept } }];
  if (type === 'boolean') return booleanBoxes(input, texts, isSearch, phrases);
  if (type === 'select' && options) {
    // A browser would show four rows, and hide what is chosen below them.
    const size = options.length > 4 ? Math.min(options.length, LIST_ROWS) : undefined;
    if (multiple) return [{ ...selectBox(options, texts, undefined), attributes: { multiple, size } }];
    return [selectBox(options, texts, phrases[isRequired ? 'page.choose' : isSearch ? 'page.any' : 'page.none'])];
  }
  const spare =
    multiple && !readOnly && !isSearch ? SPARE_BOXES : texts.length === 0 || (multiple && !readOnly) ? 1 : 0;
  const list = options?.length && !readOnly ? `${id}--list` : undefined;
  const rulesFor = rulesKeptBy(input, context, theme);
  return [...texts, ...Array<string>(spare).fill('')].map((text) => textBox(rulesFor(text), text, list, theme));
}

/** In a search, several options are ticked in a list that drops down, which takes no more room than one box. */
function isPicked({ type, multiple, readOnly }: ActionInput, { isSearch, options }: FieldContext): boolean {
  return isSearch && type === 'select' && multiple === true && !readOnly && Boolean(options?.length);
}

function hintOf(
  input: ActionInput,
  boxes: readonly Box[],
  context: FieldContext,
  { phrases, timeZone: zone = 'UTC' }: Theme,
): string {
  const hints = [
    input.description,
    input.currency,
    input.type === 'datetime' && (zone === 'UTC' ? phrases['page.hint-utc'] : say(phrases['page.hint-zone'], { zone })),
    context.isDropped && context.errors.length === 0 && phrases['page.hint-again'],
    context.isKept && phrases['page.hint-keep'],
    input.partial && phrases['page.hint-partial'],
    !input.readOnly && boxes.length > 1 && phrases['page.hint-boxes'],
    !input.readOnly &&
      boxes[0]?.attributes.multiple &&
      boxes[0].isSelect &&
      !isPicked(input, context) &&
      phrases['page.hint-several'],
  ];
  return hints.filter(Boolean).join(' ');
}

export function attributesHtml(attributes: Attributes, theme: Theme): string {
  let html = '';
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) html += ` ${name}`;
    else if (value !== undefined && value !== false) html += ` ${name}="${theme.escape(String(value))}"`;
  }
  return html;
}

/** Ties a box to its errors and its hint. */
export function describedBy({ id, errors }: Pick<FieldContext, 'id' | 'errors'>, hint: string): Attributes {
  return {
    'aria-invalid': errors.length > 0 ? 'true' : undefined,
    'aria-describedby':
      [errors.length > 0 && `${id}--error`, hint && `${id}--hint`].filter(Boolean).join(' ') || undefined,
  };
}

/** What is sent ahead of the boxes, since a disabled control, an unticked box and an empty list send nothing. */
function hiddenValues(input: ActionInput, texts: string[], isDisabled: boolean, isCheckbox: boolean): string[] {
  if (isDisabled) return texts;
  if (isCheckbox) return ['false'];
  return input.multiple && input.type !== 'file' ? [''] : [];
}

export function fieldHtml(input: ActionInput, context: FieldContext, theme: Theme): string {
  const { phrases } = theme;
  const { name, type = 'text', readOnly = false, multiple: isMultiple } = input;
  const { id, errors, options } = context;
  const label = labelOf(input);
  const texts = type === 'password' || type === 'file' ? [] : textsOf(input);
  const boxes = boxesOf(input, texts, context, theme);
  const hint = hintOf(input, boxes, context, theme);
  const isCheckbox = boxes[0]?.attributes.type === 'checkbox';
  // `readonly` has no effect on these.
  const isDisabled = readOnly && (isCheckbox || type === 'file' || boxes[0]?.isSelect === true);
  // A required boolean may be false, and a required list may lose any one of its values.
  const isRequired = context.isRequired && !readOnly && !isCheckbox;
  const common = {
    name: isDisabled ? undefined : name,
    // Otherwise a browser would put the person's own password into the row that they are editing.
    autocomplete: type === 'password' && (context.isEdit ? 'new-password' : 'current-password'),
    readonly: readOnly && !isDisabled,
    disabled: isDisabled,
    ...describedBy(context, hint),
  };
  // A browser quotes the title when a value does not match the pattern.
  const title = input.description ?? say(phrases['input.pattern'], { label, pattern: input.pattern });
  const own = (index: number): Attributes =>
    index === 0
      ? {
          id,
          required: isRequired && !context.mayBeBlank && (boxes.length === 1 || texts.length === 0),
          autofocus: context.hasFocus,
        }
      : { 'aria-label': say(phrases['page.entry'], { label, number: index + 1 }) };
  // Closed, the list shows what is ticked, and so stands for the button's value.
  const described = describedBy(context, hint)['aria-describedby'];
  const picker = isPicked(input, context) && {
    text: phrases[isRequired || texts.length > 0 ? 'page.choose' : 'page.any'],
    attributes: attributesHtml(
      { id, popovertarget: `${id}--list`, 'aria-describedby': [`${id}--list`, described ?? []].flat().join(' ') },
      theme,
    ),
  };
  return theme.render('field', {
    id,
    name,
    label,
    type,
    isMultiple,
    isRequired,
    hint,
    errors,
    hidden: hiddenValues(input, texts, isDisabled, isCheckbox),
    boxes: boxes.map((box, index) => ({
      ...box,
      attributes: attributesHtml(
        { ...box.attributes, title: box.attributes.pattern && title, ...common, ...own(index) },
        theme,
      ),
    })),
    picker,
    suggestions: boxes.some(({ attributes }) => attributes.list)
      ? options?.map(({ value, text }) => ({ value: String(value), text }))
      : undefined,
    phrases,
  });
}
