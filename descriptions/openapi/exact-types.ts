// One type for each input that the service reads in several: an id is sent as it was received.
import type { Field, Kind, RelatedSuggestion } from '../../transitions/model.js';
import { fieldOf, own } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import type { Operation } from '../outline/operation.js';
import type { Outline } from '../outline/outline.js';
import { fieldNamed, type Parameter } from '../outline/parameters.js';

type JsonType = Parameter['jsonType'];

/** Gives an input's type, or undefined to leave it as it is. `field` is the one of its name in the kind. */
type TypeOf = (parameter: Parameter, field: Field | undefined) => JsonType;

function typeOfField({ type = 'json' }: Partial<Field> = {}): JsonType {
  if (type === 'json') return undefined;
  return type === 'integer' || type === 'number' || type === 'boolean' ? type : 'string';
}

function typeOfValues(values: readonly unknown[]): JsonType {
  const given = values.filter((value) => value !== undefined && value !== null);
  if (given.length === 0) return undefined;
  if (given.every(Number.isInteger)) return 'integer';
  return (['string', 'number', 'boolean'] as const).find((type) => given.every((value) => typeof value === type));
}

function retyped({ design, resources }: Outline, typeOf: TypeOf): Outline['resources'] {
  const within = (parameters: readonly Parameter[], kind: Kind | undefined, prefix = ''): Parameter[] =>
    parameters.map((parameter) => {
      const { name, inputs } = parameter;
      const field = fieldNamed(kind, prefix + name);
      if (inputs === undefined) return { ...parameter, jsonType: typeOf(parameter, field) };
      const nested = own(design.kinds, field?.kind ?? '');
      return { ...parameter, inputs: nested ? within(inputs, nested) : within(inputs, kind, `${prefix}${name}.`) };
    });
  const exact = (one: Operation): Operation => ({ ...one, parameters: within(one.parameters, one.kind) });
  return resources.map((resource) => ({ ...resource, operations: resource.operations.map(exact) }));
}

/**
 * A select's values have the type that they have in its list's rows. Where those are not at hand, it is the type of the
 * field that stores the choice, here or wherever else the list is used, or else that of an example.
 */
export function withExactTypes(outline: Outline): Outline {
  const { related = outline.design.related } = outline;
  const keyOf = (suggest: RelatedSuggestion): string => JSON.stringify([suggest.related, suggest.value]);
  const byList = new Map<string, JsonType>();
  const typeOf: TypeOf = ({ type, suggest, example }, field) => {
    if (type === 'file') return 'bytes';
    if (type === 'hidden') return typeOfField(field);
    if (type !== 'select' || !isRelatedSuggestion(suggest)) return undefined;
    const found =
      typeOfValues((own(related, suggest.related) ?? []).map((row) => fieldOf(row, suggest.value))) ??
      typeOfField(field) ??
      byList.get(keyOf(suggest));
    byList.set(keyOf(suggest), found);
    return found ?? typeOfValues([example].flat());
  };
  // The first round only learns the lists, since an input may come before the one that tells its type.
  retyped(outline, typeOf);
  return { ...outline, resources: retyped(outline, typeOf) };
}
