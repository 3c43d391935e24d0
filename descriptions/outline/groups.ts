// Groups of inputs, for the formats and the bodies that cannot hold them as they are.
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { defined } from '../../transitions/row.js';
import type { Parameter } from './parameters.js';

/** An input under the name that a form gives it, in the first line of each list: `lines.0.quantity`. */
export interface FlatParameter extends Parameter {
  /** The groups that it is in, from the outermost. */
  readonly above: readonly Parameter[];
  /** The group whose objects need it, unless `required` says all. */
  readonly neededIn?: string;
}

/** What comes before the names of a group's members in a form, in its line of that index if it is a list. */
export function prefixIn({ name, multiple }: Parameter, index = 0): string {
  return multiple ? `${name}.${index}.` : `${name}.`;
}

/** Each input, and after a group its members. `required` is now said of the whole request. */
export function flattened(parameters: readonly Parameter[], parent?: FlatParameter): FlatParameter[] {
  return parameters.flatMap((parameter) => {
    const { name, required, inputs = [] } = parameter;
    const flat: FlatParameter = parent
      ? defined({
          ...parameter,
          name: prefixIn(parent) + name,
          prompt: labelOf(parameter),
          required: required && parent.required,
          neededIn: required && (parent.multiple || !parent.required) ? parent.name : undefined,
          above: [...parent.above, parent],
        })
      : { ...parameter, above: [] };
    return [flat, ...flattened(inputs, flat)];
  });
}

/** Whether it cannot be sent without a file. */
export function needsFile({ type, inputs = [] }: Parameter): boolean {
  return type === 'file' || inputs.some((member) => member.required && needsFile(member));
}

/** What a body can have that is not multipart. */
export function withoutFiles(parameters: readonly Parameter[]): Parameter[] {
  return parameters
    .filter((parameter) => !needsFile(parameter))
    .map((parameter) => (parameter.inputs ? { ...parameter, inputs: withoutFiles(parameter.inputs) } : parameter));
}
