// Text and attributes (MSON) in API Blueprint's Markdown, spelt so that no text can be taken for structure.
import type { Field } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { dimensionsOf, isScalar } from '../../transitions/row.js';
import { type Parameter, spelt } from '../outline/parameters.js';
import { variableName } from '../outline/paths.js';
import { choicesOf, explain, explainField, jsonTypeOf } from '../outline/rules-in-words.js';

interface Attribute {
  readonly name: string;
  readonly type: string | undefined;
  readonly multiple?: boolean;
  readonly dimensions?: number;
  readonly required?: boolean;
  readonly nullable?: boolean;
  readonly text: string;
  readonly example?: unknown;
  readonly value?: unknown;
  readonly choices?: readonly unknown[];
  /** The members of a group. */
  readonly inner?: readonly Attribute[];
}

const entity = (character: string): string => `&#${character.codePointAt(0)};`;

const MARKS = /[\\`*[\]<>&#|~]|(?<![a-z\d])_|_(?![a-z\d])|^[+=-]|(?<=^\d+)[.)](?= |$)|(?<=\.\.)\./gi;

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

/** Text on one line. Marks become entities, because the parser finds its keywords before it sees a backslash. */
function inline(text: string): string {
  // A plain word between backticks is harmless, and stays code.
  return oneLine(text)
    .replace(MARKS, entity)
    .replace(/(?<= )&#96;(\w+)&#96;/g, '`$1`');
}

/** The text of a heading, in which brackets of either kind are syntax, and some first words are keywords. */
export function heading(text: string): string {
  return inline(text).replace(/[()/]|^(?=[Gg]roup\b|[Dd]ata [Ss]tructure|[A-Z]{3,9}$)./g, entity);
}

export function paragraphs(text: string | undefined): string[] {
  const filled = (text ?? '').split(/\n\s*\n/).map(inline);
  return filled.flatMap((paragraph) => (paragraph === '' ? [] : [paragraph, '']));
}

export function indented(lines: readonly string[], levels = 1): string[] {
  return lines.map((line) => line && '    '.repeat(levels) + line);
}

/** A value between backticks. One that cannot stand there is left out. */
function literal(value: unknown): string | undefined {
  return isScalar(value) && /^(?!\s)[^`*\p{Cc}]+(?<!\s)$/u.test(String(value)) ? `\`${value}\`` : undefined;
}

function membersOf(choices: Attribute['choices']): string[] | undefined {
  const members = choices?.map(literal);
  return members?.every((member) => member !== undefined) ? members.map((member) => `+ ${member}`) : undefined;
}

/** A type's brackets do not nest, so an array in an array is written as its member. */
function innerArrays(type: string | undefined, depth: number): string[] {
  if (depth < 1) return [];
  if (depth === 1) return [`+ (array${type ? `[${type}]` : ''})`];
  return ['+ (array, fixed-type)', ...indented(innerArrays(type, depth - 1))];
}

function attributeLines(attribute: Attribute): string[] {
  const { name, type, multiple, required, nullable, text, example, value, choices, inner } = attribute;
  const depth = dimensionsOf(attribute);
  const members = multiple ? undefined : membersOf(choices);
  const outer = multiple ? 'array' : members && 'enum';
  const whole = outer ? outer + (type && !inner && depth < 2 ? `[${type}]` : '') : type;
  // Without `fixed-type`, the object in an array is only a sample of what it may hold.
  const traits = [
    whole,
    (depth > 1 || (inner && multiple)) && 'fixed-type',
    required && 'required',
    nullable && 'nullable',
  ];
  const inside = inner ? nestedLines(inner) : [];
  const [sample, fallback] = [example, value].map((one) =>
    !multiple && typeof one === (type ?? 'string') ? literal(one) : undefined,
  );
  const definition = traits.some(Boolean) ? ` (${traits.filter(Boolean).join(', ')})` : '';
  return [
    `+ \`${name.replaceAll('`', entity)}\`${sample && !members ? `: ${sample}` : ''}${definition} - ${inline(text)}`,
    ...indented([
      ...(inner && multiple ? ['+ (object)', ...indented(inside)] : inside),
      ...innerArrays(type, depth - 1),
      ...(members ? ['+ Members', ...indented(members)] : []),
      ...(fallback ? [`+ Default: ${fallback}`] : []),
    ]),
  ];
}

/** Dotted names nest. */
function nestedLines(attributes: readonly Attribute[]): string[] {
  const headOf = ({ name }: Attribute): string => name.split('.', 1).join('');
  return [...new Set(attributes.map(headOf))].flatMap((head) => {
    const group = attributes.filter((attribute) => headOf(attribute) === head);
    const whole = group.find(({ name }) => name === head);
    if (whole) return attributeLines(whole);
    const children = group.map((attribute) => ({ ...attribute, name: attribute.name.slice(head.length + 1) }));
    const parent = { name: head, type: 'object', required: group.some(({ required }) => required), text: head };
    return [...attributeLines(parent), ...indented(nestedLines(children))];
  });
}

/** MSON has one type for all numbers. */
function msonType(type: string | undefined): string {
  return type === 'number' || type === 'integer' ? 'number' : type === 'boolean' ? type : 'string';
}

export function inputAttributes(parameters: readonly Parameter[], phrases: Phrases): string[] {
  const attributeOf = (parameter: Parameter): Attribute => ({
    ...parameter,
    type: parameter.inputs ? 'object' : msonType(jsonTypeOf(parameter)),
    text: explain(parameter, phrases),
    choices: choicesOf(parameter),
    inner: parameter.inputs?.map(attributeOf),
  });
  return nestedLines(parameters.map(attributeOf));
}

/** `types` has the name of each kind's type. */
export function fieldAttributes(
  fields: readonly Field[],
  types: ReadonlyMap<string, string>,
  phrases: Phrases,
): string[] {
  const typeOf = ({ kind, type = 'json' }: Field): string | undefined =>
    kind === undefined ? (type === 'json' ? undefined : msonType(type)) : types.get(kind);
  return nestedLines(
    fields.map((field) => ({
      ...field,
      type: typeOf(field),
      nullable: !field.required,
      text: explainField(field, phrases),
      example: spelt(field, field.example),
    })),
  );
}

/** The variables of a URI template. Their syntax is close to MSON's, but not the same. */
export function parameterLines(parameters: readonly Parameter[], phrases: Phrases): string[] {
  const unique = parameters.filter(({ name }, index) => parameters.findIndex((one) => one.name === name) === index);
  const lines = unique.flatMap((parameter) => {
    const { name, required, example, value } = parameter;
    const [members, type] = [
      membersOf(parameter.isJoined ? undefined : choicesOf(parameter)),
      msonType(jsonTypeOf(parameter)),
    ];
    const [sample, fallback] = [literal(example), literal(value)];
    const definition = `(${members ? `enum[${type}]` : type}, ${required ? 'required' : 'optional'})`;
    const variable = parameter.in === 'path' ? name : variableName(name);
    return [
      `+ ${variable}${sample ? `: ${sample}` : ''} ${definition} - ${inline(explain(parameter, phrases))}`,
      ...indented([
        ...(fallback ? [`+ Default: ${fallback}`] : []),
        ...(members ? ['+ Members', ...indented(members)] : []),
      ]),
    ];
  });
  return lines.length > 0 ? ['+ Parameters', ...indented(lines), ''] : [];
}
