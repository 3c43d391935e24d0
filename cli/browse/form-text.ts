// The help of one transition, from its live form.
import type { OfferedAction, OfferedInput } from '../../client/index.js';
import type { Constraint } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import { oneLine } from '../output/print.js';
import { listing, wrap } from '../output/table.js';
import { usageOf } from './offers.js';

const MAX_CHOICES = 12;

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  date: 'YYYY-MM-DD',
  datetime: 'YYYY-MM-DDThh:mmZ',
  boolean: 'true|false',
  select: 'CHOICE',
  file: '@PATH',
  textarea: 'TEXT',
};

export function placeholderOf({ type = 'text' }: OfferedInput): string {
  return PLACEHOLDERS[type] ?? type.toUpperCase();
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

function rulesOf(input: OfferedInput): string {
  const { required, readOnly, multiple, min, max, minLength, maxLength, pattern, value, example, type } = input;
  const rules = [
    required && 'required',
    readOnly && 'read-only',
    multiple && 'may be repeated',
    min !== undefined && `from ${min}`,
    max !== undefined && `up to ${max}`,
    minLength !== undefined && `at least ${minLength} characters`,
    maxLength !== undefined && `at most ${maxLength} characters`,
    pattern && `matching ${pattern}`,
    choiceList(input),
    textOf(value) !== '' && type !== 'password'
      ? `now "${textOf(value).replace(/(?<=^.{60}).+/su, '…')}"`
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

/** `command` is the command line up to and with the transition's name. */
export function formHelp(command: string, action: OfferedAction, room: number): string {
  const { prompt, description, method, href, template, constraints } = action;
  const inputs = action.inputs.filter(({ type }) => type !== 'hidden');
  const assignment = (input: OfferedInput): string => `${input.name}=${placeholderOf(input)}`;
  const rows = inputs.map((input) => [assignment(input), input.prompt ?? '', rulesOf(input)]);
  const prose = (text: string | undefined, indent = ''): string[] => (text ? wrap(oneLine(text), room, indent) : []);
  const blocks = [
    prose(['Usage:', command, ...usageOf(action, assignment)].join(' '), '  '),
    [prompt, description, `${method} ${href ?? template ?? ''}`.trim()].flatMap((text) => prose(text)),
    inputs.length > 0 ? ['Inputs:', ...listing(rows, room, '  ').flat()] : ['It takes no input.'],
    prose(constraints && `Together: ${constraints.map(spell).join(' ')}`, '  '),
  ];
  return blocks.flatMap((block) => (block.length > 0 ? block.join('\n') : [])).join('\n\n');
}
