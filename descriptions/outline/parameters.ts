// What a request can carry in its path, its query and its body.
import type { Action, ActionInput } from '../../transitions/document.js';
import { placeholdersOf } from '../../transitions/inputs/fill.js';
import type { Field, Kind } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { defined, isScalar } from '../../transitions/row.js';
import type { DescribeContext } from '../context.js';

/** An input as a request has it: `required` means that it has to be sent, and `value` is a plain default. */
export interface Parameter extends ActionInput {
  readonly in: 'path' | 'query' | 'body';
  /** Under PATCH, whether null may clear the stored value. */
  readonly nullable?: boolean;
}

/** A variable of a path, which takes its words and its example from the field that fills it. */
export function pathParameter(name: string, field: Field | undefined): Parameter {
  return defined({
    name,
    in: 'path',
    required: true,
    type: field?.type === 'integer' ? 'integer' : undefined,
    prompt: field?.prompt,
    description: field?.description,
    example: isScalar(field?.example) ? field.example : undefined,
  });
}

export function fieldNamed(kind: Kind | undefined, name: string | undefined): Field | undefined {
  return kind?.fields.find((field) => field.name === name);
}

export function inputParameters({ action, inputs }: Action): Parameter[] {
  const isPatch = action === 'diff';
  // A DELETE often cannot have a body, and the service reads its inputs from the query as well.
  const isQuery = action === 'read' || (action === 'remove' && !inputs.some(({ type }) => type === 'file'));
  return inputs.map((input) => {
    const hasDefault = input.value !== undefined && input.value !== '';
    return defined({
      ...input,
      in: isQuery ? 'query' : 'body',
      required: Boolean(input.required) && !isPatch && !hasDefault && !input.readOnly,
      nullable: isPatch && input.type !== 'file' ? !input.required : undefined,
      value: hasDefault && !isPatch && placeholdersOf(input).length === 0 ? input.value : undefined,
    });
  });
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
