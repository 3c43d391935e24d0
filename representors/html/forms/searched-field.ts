// A select whose options are searched: a box for a name, beside the value that it stands for.

import type { ActionInput, Option } from '../../../transitions/document.js';
import { REDRAW, SHOWN, TEXT } from '../../../transitions/inputs/field-names.js';
import { labelOf, type Phrases, say } from '../../../transitions/phrases/catalogue.js';
import { textOf } from '../../../transitions/row.js';
import type { Theme } from '../theme.js';
import { formUrl } from '../url.js';
import { type Box, selectBox } from './box.js';
import { attributesHtml, describedBy, type FieldContext } from './field.js';
import { textsOf } from './hidden.js';

/** Two options of one name are told apart by their values. */
function distinct(options: readonly Option[]): Option[] {
  return options.map(({ value, text }) => ({
    value,
    text: options.some((other) => other.text === text && other.value !== value) ? `${text} (${value})` : text,
  }));
}

/** What stands after the box: the values that are chosen, and the matches to choose from. */
function choiceBoxes(
  { name, multiple }: ActionInput,
  label: string,
  held: readonly Option[],
  context: FieldContext,
  phrases: Phrases,
): Box[] {
  const matches = context.typed?.matches ?? [];
  const options = distinct([...(multiple ? held : []), ...matches]);
  const select = selectBox(
    options,
    multiple ? held.map(({ value }) => String(value)) : [],
    multiple ? undefined : phrases['page.choose'],
  );
  const attributes = {
    name,
    multiple,
    'aria-label': say(phrases[multiple ? 'page.chosen' : 'page.matches'], { label }),
  };
  // Enter saves, so adding several names in turn takes a button of its own.
  const find = { type: 'submit', name: REDRAW, value: phrases['page.find'], formnovalidate: true };
  return [
    ...(multiple && !context.isSearch ? [{ attributes: find }] : []),
    ...(options.length > 0 ? [{ ...select, attributes }] : []),
  ];
}

export function searchedFieldHtml(input: ActionInput, context: FieldContext, origin: string, theme: Theme): string {
  const { phrases } = theme;
  const { name, multiple, readOnly } = input;
  const { id, errors, typed } = context;
  const label = labelOf(input);
  const values = textsOf(input);
  const held = values.map((value) => ({
    value,
    text: context.options?.find((option) => String(option.value) === value)?.text || value,
  }));
  // A box drops line breaks, and the text has to come back as it was shown.
  const text = (typed?.text ?? (multiple && !readOnly ? '' : textOf(held.map((option) => option.text)))).replace(
    /[\r\n]+/g,
    ' ',
  );
  const advice =
    typed?.matches?.length === 0 && errors.length === 0
      ? 'page.no-matches'
      : multiple
        ? 'page.hint-search-several'
        : 'page.hint-search';
  const hint = [
    input.description,
    !readOnly && (!context.mayBeBlank || advice === 'page.no-matches') && phrases[advice],
  ]
    .filter(Boolean)
    .join(' ');
  const isRequired = context.isRequired && !readOnly;
  const search = {
    name: TEXT + name,
    autocomplete: 'off',
    required: isRequired && !multiple && !context.mayBeBlank,
    autofocus: context.hasFocus,
    'data-options': formUrl(input.options, origin),
    'data-multiple': multiple,
    'data-count': phrases['page.match-count'],
    'data-none': phrases['page.no-matches'],
    'data-failed': phrases['page.search-failed'],
    'data-remove': multiple && phrases['page.remove-named'],
  };
  const box = {
    type: 'text',
    id,
    value: text || undefined,
    ...(readOnly ? { readonly: true } : search),
    ...describedBy(context, hint),
  };
  const others = readOnly
    ? []
    : [
        { attributes: { type: 'hidden', name: SHOWN + name, value: text } },
        ...choiceBoxes(input, label, held, context, phrases),
      ];
  const hidden = readOnly ? values : multiple ? [''] : typed?.matches?.length ? [] : [values[0] ?? ''];
  return theme.render('field', {
    id,
    name,
    label,
    type: 'searched',
    isMultiple: multiple,
    isRequired,
    hint,
    errors,
    hidden,
    boxes: [{ attributes: box }, ...others].map((each) => ({
      ...each,
      attributes: attributesHtml(each.attributes, theme),
    })),
    phrases,
  });
}
