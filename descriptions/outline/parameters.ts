// What a request can carry in its path, its query and its body.
import type { Action, ActionInput } from '../../transitions/document.js';
import { placeholdersOf } from '../../transitions/inputs/fill.js';
import type { Field, Kind, RelatedSuggestion } from '../../transitions/model.js';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { defined, isScalar } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import { storedDecimal, withScale } from '../../transitions/values/decimal.js';
import type { DescribeContext } from '../context.js';
import { variableName } from './paths.js';

/** An input as a request has it: `required` means that it has to be sent, and `value` is a plain default. */
export interface Parameter extends ActionInput {
  readonly in: 'path' | 'query' | 'body';
  /** Under PATCH, whether null may clear the stored value. */
  readonly nullable?: boolean;
  /** A group's members. Their `required` holds wherever the group is sent. */
  readonly inputs?: readonly Parameter[];
  /** The URI template that searches a select's options. */
  readonly search?: string;
  /** Its values go as one text, with commas between. Its description says which there are. */
  readonly isJoined?: boolean;
  /** The one type to describe it with, where the service reads several. `bytes` is a file that is no string. */
  readonly jsonType?: 'string' | 'number' | 'integer' | 'boolean' | 'bytes';
}

/** Gives the search of the select at a path such as `lines.trackId`, if its list has one. */
export type SearchOf = (suggest: RelatedSuggestion, path: string) => string | undefined;

/** A value as the service would send it: a decimal is a string at its scale. */
export function spelt<T>(declared: ActionInput | Field, value: T): T | string | string[] {
  if (declared.type !== 'decimal') return value;
  return Array.isArray(value)
    ? value.map((entry) => spelt(declared, entry))
    : storedDecimal(value, withScale(declared));
}

/** A variable of a path. What `params` does not declare, it takes from the field that fills it. */
export function pathParameter(name: string, field: Field | undefined, declared: ActionInput | undefined): Parameter {
  const parameter: Parameter = {
    type: !declared && field?.type === 'integer' ? 'integer' : undefined,
    prompt: field?.prompt,
    description: field?.description,
    example: isScalar(field?.example) ? field.example : undefined,
    ...declared,
    name,
    in: 'path',
    required: true,
    value: undefined,
    inputs: undefined,
  };
  return defined({ ...parameter, example: spelt(parameter, parameter.example) });
}

export function fieldNamed(kind: Kind | undefined, name: string | undefined): Field | undefined {
  return kind?.fields.find((field) => field.name === name);
}

export function inputParameters({ action, inputs }: Action, searchOf: SearchOf): Parameter[] {
  // A DELETE often cannot have a body, and the service reads its inputs from the query as well.
  const fitsQuery = inputs.every((input) => input.type !== 'file' && input.inputs === undefined);
  const isQuery = action === 'read' || (action === 'remove' && fitsQuery);
  const parameterOf = (input: ActionInput, isPatch: boolean, path: string): Parameter => {
    const { type, multiple, minItems, suggest } = input;
    const hasDefault = input.value !== undefined && input.value !== '';
    const isNeeded = Boolean(input.required || minItems);
    return defined({
      ...input,
      in: isQuery ? 'query' : 'body',
      required: isNeeded && !isPatch && !hasDefault && !input.readOnly,
      nullable: isPatch && type !== 'file' ? !isNeeded : undefined,
      value: hasDefault && !isPatch && placeholdersOf(input).length === 0 ? spelt(input, input.value) : undefined,
      example: spelt(input, input.example),
      minItems: minItems || (input.inputs && multiple && isNeeded ? 1 : undefined),
      // A list that is sent replaces the stored one, so its lines are never patches.
      inputs: input.inputs?.map((member) => parameterOf(member, isPatch && !multiple, `${path}.${member.name}`)),
      search: type === 'select' && isRelatedSuggestion(suggest) ? searchOf(suggest, path) : undefined,
    });
  };
  return inputs.map((input) => parameterOf(input, action === 'diff', input.name));
}

/** A parameter of the query as a URI template has it. */
export function templateVariable({ name, multiple, isJoined }: Parameter): string {
  return variableName(name) + (multiple && !isJoined ? '*' : '');
}

/** The order and the export of a collection. */
export function listParameters({ sort: fields = [], export: hasExport }: Action, phrases: Phrases): Parameter[] {
  const sort: Parameter = {
    name: '_sort',
    in: 'query',
    type: 'select',
    multiple: true,
    isJoined: true,
    suggest: fields.flatMap((field) => [field, `-${field}`]).map((value) => ({ value, text: value })),
    description: say(phrases['reference.sort'], { fields }),
  };
  const all: Parameter = { name: '_all', in: 'query', type: 'boolean', description: phrases['reference.all'] };
  return [...(fields.length > 0 ? [sort] : []), ...(hasExport ? [all] : [])];
}

export function pagingParameters(
  paging: Action['paging'],
  limits: DescribeContext['limits'],
  phrases: Phrases,
): Parameter[] {
  if (paging === undefined) return [];
  const all: Parameter[] = [
    {
      name: '_limit',
      in: 'query',
      type: 'integer',
      min: 1,
      ...(limits && { max: limits.maxPageSize, value: Math.min(limits.pageSize, limits.maxPageSize) }),
      description: phrases['reference.limit'],
    },
    { name: '_offset', in: 'query', type: 'integer', min: 0, description: phrases['reference.offset'] },
    { name: '_cursor', in: 'query', description: phrases['reference.cursor'] },
  ];
  const unused = { offset: '_cursor', cursor: '_offset', both: undefined }[paging];
  return all.filter(({ name }) => name !== unused);
}
