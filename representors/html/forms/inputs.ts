// The inputs of a form as HTML: fields, and groups with their lines.

import type { Action, ActionInput, Draft, RuntimeDocument } from '../../../transitions/document.js';
import { labelOf, say } from '../../../transitions/phrases/catalogue.js';
import type { ProblemDetails } from '../../../transitions/problem.js';
import { own } from '../../../transitions/row.js';
import { isEdit } from '../../../transitions/transition.js';
import { type OptionsOf, optionsIn } from '../../common/fields.js';
import type { Theme } from '../theme.js';
import { attributesHtml, fieldHtml } from './field.js';
import { isVisible, textsOf } from './hidden.js';
import { type Line, lineOf, type Placed, place } from './places.js';
import { mandatoryFields, presenceHints } from './presence.js';
import { searchedFieldHtml } from './searched-field.js';

/** What all the inputs of one form share. */
interface Drawing {
  readonly action: Action;
  readonly draft: Draft | undefined;
  readonly problem: ProblemDetails | undefined;
  readonly optionsOf: OptionsOf;
  readonly origin: string;
  readonly theme: Theme;
}

/** What the inputs of one line or group share. */
interface Level {
  readonly constraints: Action['constraints'];
  readonly mayBeBlank: boolean;
  /** How many lists it is in. */
  readonly depth: number;
  /** What an error there starts with, and need not say again beside its field. */
  readonly lead: string;
  readonly hasFocus: boolean;
}

function errorsOn(name: string, { problem }: Drawing, { lead }: Level): string[] {
  return (problem?.errors ?? []).flatMap((error) =>
    error.name !== name ? [] : error.detail.startsWith(lead) ? error.detail.slice(lead.length) : error.detail,
  );
}

function hiddenHtml(name: string, value: string, theme: Theme): string {
  return `<input${attributesHtml({ type: 'hidden', name, value }, theme)}>\n`;
}

function leafHtml({ input, id, key }: Placed, hasFocus: boolean, drawing: Drawing, level: Level): string {
  const { action, problem, draft, theme } = drawing;
  const isBlank = input.type === 'password' || input.type === 'file';
  const isKept = isBlank && action.action === 'diff' && level.depth === 0;
  const context = {
    id,
    options: drawing.optionsOf(input),
    errors: errorsOn(input.name, drawing, level),
    isRequired:
      !isKept &&
      (input.required === true || Boolean(input.minItems) || mandatoryFields(level.constraints).includes(key)),
    isSearch: action.type === 'safe',
    isKept,
    isEdit: isEdit(action),
    isDropped: isBlank && (problem ?? draft) !== undefined,
    mayBeBlank: level.mayBeBlank || (isEdit(action) && input.value === ''),
    hasFocus: hasFocus || draft?.focus === input.name,
    typed: own(draft?.texts, input.name),
  };
  return input.options === undefined
    ? fieldHtml(input, context, theme)
    : searchedFieldHtml(input, context, drawing.origin, theme);
}

function lineModel({ input }: Placed, line: Line, number: number, drawing: Drawing, outer: Level): object {
  const { phrases } = drawing.theme;
  const label = say(phrases['line.name'], { label: labelOf(input), number });
  const level = {
    constraints: input.constraints,
    mayBeBlank: outer.mayBeBlank || input.multiple === true || !input.required,
    depth: outer.depth + Number(input.multiple ?? false),
    lead: input.multiple ? outer.lead + say(phrases['line.error'], { line: label, detail: '' }) : outer.lead,
    hasFocus: drawing.draft?.focus === line.name,
  };
  return {
    id: line.id,
    index: line.index,
    label,
    remove: `remove:${line.name}`,
    removeLabel: say(phrases['page.remove-named'], { label }),
    errors: input.multiple ? errorsOn(line.name, drawing, outer) : [],
    fields: levelHtml(line.inputs, drawing, level),
  };
}

function groupHtml(group: Placed, drawing: Drawing, level: Level): string {
  const { input, id, lines } = group;
  const { theme, draft } = drawing;
  const { phrases } = theme;
  // The script makes a new line from this one, with an index in place of the mark.
  const mark = `{${level.depth}}`;
  const blank = input.multiple && lineOf(group, undefined, mark, undefined);
  return theme.render('group', {
    id,
    name: input.name,
    label: labelOf(input),
    isList: input.multiple,
    isRequired: input.required === true || Boolean(input.minItems),
    hints: [
      input.description ?? [],
      presenceHints({ inputs: input.inputs ?? [], constraints: input.constraints }, phrases),
    ].flat(),
    errors: errorsOn(input.name, drawing, level),
    lines: lines.map((line, position) => lineModel(group, line, position + 1, drawing, level)),
    blank: blank && lineModel(group, blank, 0, { ...drawing, problem: undefined, draft: undefined }, level),
    mark,
    maxItems: input.maxItems,
    isFull: lines.length >= (input.maxItems ?? Number.POSITIVE_INFINITY),
    free: own(draft?.indexes, input.name)?.at(-1) ?? lines.length,
    add: `add:${input.name}`,
    hasFocus: draft?.focus === input.name,
    phrases,
  });
}

function levelHtml(placed: readonly Placed[], drawing: Drawing, level: Level): string[] {
  const first = placed.find(({ input }) => isVisible(input) && !input.readOnly);
  return placed.flatMap((each) => {
    const { input } = each;
    if (input.inputs) return groupHtml(each, drawing, level);
    if (isVisible(input)) return leafHtml(each, level.hasFocus && each === first, drawing, level);
    // The form's own hidden inputs stand at its top.
    return each.key === input.name ? [] : textsOf(input).map((text) => hiddenHtml(input.name, text, drawing.theme));
  });
}

/** Whether the form has a button that does not save it. */
function hasOtherButtons(inputs: readonly ActionInput[]): boolean {
  return inputs.some(
    (input) => (input.multiple && (input.inputs ?? input.options)) || hasOtherButtons(input.inputs ?? []),
  );
}

/** Whether our script has something to add to a form. */
export function isEnhanced(inputs: readonly ActionInput[]): boolean {
  return inputs.some((input) => input.options || (input.multiple && input.inputs) || isEnhanced(input.inputs ?? []));
}

export function inputsHtml(
  action: Action,
  id: string,
  document: RuntimeDocument,
  origin: string,
  theme: Theme,
): string[] {
  const { draft, problem } = document.form === action.name ? document : {};
  const drawing = { action, draft, problem, optionsOf: optionsIn(document), origin, theme };
  const level = { constraints: action.constraints, mayBeBlank: false, depth: 0, lead: '', hasFocus: false };
  const fields = levelHtml(place(action.inputs, '', `${id}--`, draft), drawing, level);
  // Enter presses a form's first button, so that has to be one that saves.
  const save = `<input${attributesHtml({ type: 'submit', class: 'unseen', tabindex: -1, 'aria-hidden': 'true', value: labelOf(action), disabled: !action.href }, theme)}>\n`;
  return action.type === 'unsafe' && hasOtherButtons(action.inputs) ? [save, ...fields] : fields;
}
