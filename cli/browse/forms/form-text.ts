// The help of one transition, from its live form.
import type { OfferedAction, OfferedInput } from '../../../client/index.js';
import { pathOfField } from '../../../transitions/inputs/field-names.js';
import type { Constraint } from '../../../transitions/model.js';
import { textOf } from '../../../transitions/row.js';
import { counted, oneLine } from '../../output/print.js';
import { listing, wrap } from '../../output/table.js';
import { inputsHolding, usageOf } from '../offers.js';

const MAX_CHOICES = 12;

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  date: 'YYYY-MM-DD',
  datetime: 'YYYY-MM-DDThh:mmZ',
  boolean: 'true|false',
  select: 'CHOICE',
  file: '@PATH',
  textarea: 'TEXT',
};

export function placeholderOf({ type = 'text', options }: OfferedInput): string {
  return options === undefined ? (PLACEHOLDERS[type] ?? type.toUpperCase()) : 'CHOICE';
}

/** What an input holds. A searched option is known by its label, and a list of objects by its count. */
export function heldText({ value, options, suggest, inputs, multiple, rows }: OfferedInput): string {
  if (inputs) return multiple && rows ? counted(rows.length, 'line') : '';
  const labelOf = (held: unknown): unknown =>
    suggest?.find((option) => String(option.value) === String(held))?.text ?? held;
  return textOf(options === undefined ? value : [value ?? []].flat().map(labelOf));
}

export function choiceList(input: OfferedInput): string | undefined {
  const choices = input.suggest ?? [];
  if (choices.length === 0) return undefined;
  const names = choices
    .slice(0, MAX_CHOICES)
    .map(({ value, text }) => (text === String(value) ? text : `${value} (${text})`));
  const isWhole = choices.length <= MAX_CHOICES && !input.partial;
  return `${input.type === 'select' ? 'one of' : 'such as'} ${names.join(', ')}${isWhole ? '' : ', …'}`;
}

function countOf({ multiple, inputs, minItems, maxItems }: OfferedInput): string | undefined {
  if (!multiple) return undefined;
  const noun = inputs ? 'line' : 'value';
  if (maxItems === undefined) return minItems ? `at least ${counted(minItems, noun)}` : inputs && 'any number of lines';
  if (minItems === maxItems) return counted(maxItems, noun);
  return `${minItems ? `${minItems} to` : 'at most'} ${counted(maxItems, noun)}`;
}

/** `isNew` says that its value is only what a new line starts from. */
function rulesOf(input: OfferedInput, isNew: boolean): string {
  const { required, readOnly, multiple, min, max, minLength, maxLength, pattern, example, type } = input;
  const { inputs, scale, currency, options, constraints } = input;
  const held = type === 'password' ? '' : heldText(input).replace(/(?<=^.{60}).+/su, '…');
  const rules = [
    required && 'required',
    readOnly && 'read-only',
    multiple && !inputs && 'may be repeated',
    countOf(input),
    constraints && `together: ${constraints.map(spell).join(' ')}`,
    currency && `in ${currency}`,
    scale !== undefined && `at most ${counted(scale, 'decimal place')}`,
    min !== undefined && `from ${min}`,
    max !== undefined && `up to ${max}`,
    minLength !== undefined && `at least ${minLength} characters`,
    maxLength !== undefined && `at most ${maxLength} characters`,
    pattern && `matching ${pattern}`,
    input.accept && `of type ${input.accept}`,
    options === undefined ? choiceList(input) : 'searched',
    held !== ''
      ? `${isNew ? 'default' : 'now'} ${inputs ? held : `"${held}"`}`
      : example !== undefined && `e.g. "${textOf(example)}"`,
    input.description,
  ];
  return rules.filter(Boolean).join('; ');
}

function spell(constraint: Constraint): string {
  const text =
    'field' in constraint
      ? constraint.field
      : constraint.constraints.map(spell).join(constraint.exclusive ? ' | ' : ' ');
  if (constraint.sense === 'optional') return `[${text}]`;
  return 'field' in constraint ? text : `(${text})`;
}

/** Each input under its whole name, with a group before its parts. Those of a list hold what a new line starts from. */
function fieldsIn(inputs: readonly OfferedInput[], prefix = ''): OfferedInput[] {
  return inputs
    .filter(({ type }) => type !== 'hidden')
    .flatMap((input) => {
      const name = prefix + input.name;
      const parts = inputsHolding(input, input.multiple ? undefined : input.rows?.[0]);
      return [{ ...input, name }, ...fieldsIn(parts, `${name}${input.multiple ? '.N' : ''}.`)];
    });
}

/** `command` is the command line up to and with the transition's name. */
export function formHelp(command: string, action: OfferedAction, room: number): string {
  const { prompt, description, method, href, template, constraints } = action;
  const inputs = fieldsIn(action.inputs);
  const assignment = (input: OfferedInput): string => `${input.name}=${placeholderOf(input)}`;
  const rows = inputs.map((input) => [
    input.inputs ? input.name : assignment(input),
    input.prompt ?? '',
    rulesOf(input, input.name.includes('.N.')),
  ]);
  const list = inputs.find((input) => input.inputs && input.multiple)?.name;
  const searched = inputs.find(({ options }) => options !== undefined)?.name;
  const prose = (text: string | undefined, indent = ''): string[] => (text ? wrap(oneLine(text), room, indent) : []);
  const blocks = [
    prose(['Usage:', command, ...usageOf(action, assignment)].join(' '), '  '),
    [prompt, description, `${method} ${href ?? template ?? ''}`.trim()].flatMap((text) => prose(text)),
    inputs.length > 0 ? ['Inputs:', ...listing(rows, room, '  ').flat()] : ['It takes no input.'],
    prose(constraints && `Together: ${constraints.map(spell).join(' ')}`, '  '),
    [
      list && `N counts lines from 0. ${list}.N:=null removes a line, and ${list}:=JSON gives them all.`,
      searched &&
        `Give a searched choice by its name as ${searched}~=NAME, or find its value with --options ${pathOfField(searched.replaceAll('.N.', '.0.'))}=TEXT.`,
      action.sort && `Sort with _sort=[-]FIELD,… by ${action.sort.join(', ')}. _limit=COUNT sets the size of a page.`,
      action.export ? '"westl get" with --export csv or --export json gives every page as one file.' : undefined,
      action.returns === 'file'
        ? 'It gives a file. Save it with -o FILE, or with -o FOLDER under its own name.'
        : undefined,
      action.bulk ? 'For several rows at once, give --rows ID,… in place of --item.' : undefined,
    ].flatMap((text) => prose(text)),
  ];
  return blocks.flatMap((block) => (block.length > 0 ? block.join('\n') : [])).join('\n\n');
}
