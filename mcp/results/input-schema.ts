// What an agent may give as `input`, as JSON Schema. Options are often rows, so they are values here and never words.
import type { ClientAction, ClientDocument, ClientInput } from '../../client/document.js';
import { parameterSchema, remarksOn } from '../../descriptions/notation/input-schema.js';
import { arrayOf, nestedObject, orNull, type Schema } from '../../descriptions/notation/json-schema.js';
import type { Parameter } from '../../descriptions/outline/parameters.js';
import { constraintRule, sentences } from '../../descriptions/outline/rules-in-words.js';
import { heldIn, optionsOf } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { ENGLISH } from '../../transitions/phrases/catalogue.js';
import { defined, fieldOf, textOf, toJson } from '../../transitions/row.js';
import { isEdit } from '../../transitions/transition.js';

/** A longer list is searched. */
export const MAX_OPTIONS = 25;

interface Level {
  readonly document: ClientDocument;
  readonly action: ClientAction;
  readonly prefix: string;
  /** Whether what is left out stays as it is. */
  readonly isPatch: boolean;
  /** Whether a value that the form holds is worth showing. */
  readonly isTold: (input: ClientInput) => boolean;
}

function isHeld(input: ClientInput): boolean {
  return textOf(input.held ?? heldIn(input)) !== '';
}

/** The client sends back what a form hides. The key of a line is the exception: it says which line is meant. */
function isAsked(input: ClientInput, { action, prefix }: Level): boolean {
  if (input.readOnly || input.type === 'file') return false;
  if (input.type !== 'hidden') return true;
  return (prefix !== '' && isEdit(action)) || (input.required === true && !isHeld(input));
}

function leafSchema(input: ClientInput, required: boolean, { document, prefix, isTold }: Level): Schema {
  const { name, type, multiple } = input;
  const options = optionsOf(document, input) ?? [];
  const isSearched = input.options !== undefined || input.linkedOptions !== undefined || options.length > MAX_OPTIONS;
  const isListed = type === 'select' && !isSearched && !input.partial && options.length > 0;
  const isLabelled = isListed && options.some(({ value, text }) => textOf(value) !== text);
  const parameter: Parameter = {
    ...input,
    in: 'body',
    inputs: undefined,
    required,
    // A select with no options takes any single value.
    type: type === 'hidden' ? 'select' : type,
    suggest: isListed ? options : undefined,
    value: isHeld(input) && isTold(input) ? input.value : undefined,
  };
  const schema = parameterSchema(parameter, 'json', ENGLISH);
  const labelled = { anyOf: options.map(({ value, text }) => ({ const: value, title: text })) };
  const hints = isListed || isSearched ? [] : options.map(({ value }) => (multiple ? [value] : value));
  const advice = isSearched
    ? `An option's value. To find it, read this transition with input ${toJson({ _options: prefix + name, q: 'TEXT' })}.`
    : type === 'hidden' && prefix !== ''
      ? 'As the stored line has it. Leave it out for a new line.'
      : undefined;
  return defined({
    description: sentences([remarksOn(parameter, ENGLISH), advice]) || undefined,
    ...schema,
    ...(isLabelled && (multiple ? { items: labelled } : { type: undefined, enum: undefined, ...labelled })),
    ...(hints.length > 0 && { examples: hints }),
  });
}

function groupSchema(group: ClientInput, outer: Level): Schema {
  const { name, inputs = [], multiple, minItems, maxItems, description, constraints } = group;
  const level = { ...outer, prefix: `${outer.prefix}${name}.`, isPatch: outer.isPatch && !multiple };
  const object = objectSchema(inputs, { ...level, isTold: () => true });
  const advice = multiple && isEdit(outer.action) ? 'A list that is sent replaces the stored one.' : undefined;
  return defined({
    description: sentences([description, constraintRule(constraints, ENGLISH), advice]) || undefined,
    ...(multiple ? { ...arrayOf(object), minItems, maxItems } : object),
  });
}

function objectSchema(inputs: readonly ClientInput[], level: Level): Schema {
  const members = inputs
    .filter((input) => isAsked(input, level))
    .map((input) => {
      const { name, prompt } = input;
      const isNeeded = Boolean(input.required || input.minItems);
      const required = isNeeded && !isHeld(input) && (!level.isPatch || Boolean(input.inUrl || input.needed));
      const schema = input.inputs ? groupSchema(input, level) : leafSchema(input, required, level);
      const title = prompt?.toLowerCase() === name.toLowerCase() ? undefined : prompt;
      const nullable = schema.anyOf ? { ...schema, anyOf: [schema.anyOf, { type: 'null' }].flat() } : orNull(schema);
      const isClearable =
        (level.isPatch || (isEdit(level.action) && level.prefix === '')) && !isNeeded && input.type !== 'hidden';
      return { name, required, schema: defined({ title, ...(isClearable ? nullable : schema) }) };
    });
  return nestedObject(members);
}

/** `forms` are one transition as each row has it, or as the page has it, with the data beside which it is shown. */
export function inputSchema(
  document: ClientDocument,
  action: ClientAction,
  forms: readonly (readonly [form: ClientAction, data: Row])[],
): Schema | undefined {
  const isShared = ({ name, value }: ClientInput): boolean =>
    forms.every(([{ inputs }]) => toJson(inputs.find((each) => each.name === name)?.value) === toJson(value));
  const isInData = ({ name, value }: ClientInput): boolean =>
    forms.every(([, data]) => textOf(fieldOf(data, name)) === textOf(value));
  const isTold = (input: ClientInput): boolean =>
    action.type === 'safe'
      ? input.required === true
      : action.action !== 'diff' && isShared(input) && !(isEdit(action) && isInData(input));
  const level = { document, action, prefix: '', isPatch: action.action === 'diff', isTold };
  if (!action.inputs.some((input) => isAsked(input, level))) return undefined;
  return defined({ description: constraintRule(action.constraints, ENGLISH), ...objectSchema(action.inputs, level) });
}
