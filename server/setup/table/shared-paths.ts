// Safe transitions on one path: a list and its search forms. One handler answers them all.
import type { Action, ActionInput } from '../../../transitions/document.js';
import type { Input, Transition } from '../../../transitions/model.js';

/** A search form's inputs are optional to the handler, since the plain link does not send them. */
export function withSiblingInputs(action: Action, siblings: readonly Action[]): Action {
  if (siblings.every((sibling) => sibling === action)) return action;
  const inputs = new Map(action.inputs.map((input) => [input.name, input]));
  const others = siblings.flatMap((sibling) => sibling.inputs);
  const isHidden = ({ type }: ActionInput): number => Number(type === 'hidden');
  for (const input of others.toSorted((a, b) => isHidden(a) - isHidden(b))) {
    if (!inputs.has(input.name))
      inputs.set(input.name, { ...input, required: false, readOnly: false, value: undefined });
  }
  return { ...action, inputs: [...inputs.values()] };
}

function rulesOf({ type = 'text', multiple = false, pattern, min, max, minLength, maxLength, suggest }: Input): string {
  return JSON.stringify([type, multiple, pattern, min, max, minLength, maxLength, type === 'select' && suggest]);
}

/** Whether one check serves both. A hidden input only carries a value for a field that the handler knows. */
function agree(checked: Input, other: Input, isHandlers: boolean): boolean {
  if (isHandlers && checked.readOnly && (!other.readOnly || other.value !== checked.value)) return false;
  return other.type === 'hidden' || (checked.type === 'hidden' && !isHandlers) || rulesOf(checked) === rulesOf(other);
}

/** The ways in which the service would refuse or misread a form of its own. */
export function* sharingFaults(owner: Transition, siblings: readonly Transition[]): Generator<string> {
  const seen = (owner.inputs ?? []).map((input) => ({ input, of: owner }));
  for (const sibling of siblings) {
    const { name, href = '', inputs = [] } = sibling;
    const both = ({ name: first }: Transition): string => `Transitions "${first}" and "${name}" share a path`;
    for (const input of inputs) {
      for (const { input: earlier, of } of seen) {
        if (earlier.name === input.name && !agree(earlier, input, of === owner))
          yield `${both(of)}, but give "${input.name}" different rules. Declare it alike, or rename one.`;
        if (earlier.name.startsWith(`${input.name}.`) || input.name.startsWith(`${earlier.name}.`))
          yield `${both(of)}, so they cannot have both "${earlier.name}" and "${input.name}". Rename one.`;
      }
    }
    seen.push(...inputs.map((input) => ({ input, of: sibling })));
    const sent = [...inputs.map((input) => input.name), ...(href.split('?')[1]?.split(/[^\w.-]+/) ?? [])];
    for (const { name: needed, required, value } of owner.inputs ?? []) {
      if (required && value === undefined && !sent.includes(needed))
        yield `${both(owner)}, but only the one with the handler sends "${needed}", which it requires. Make it optional there, or move the handler.`;
    }
    for (const key of ['paging', 'authentication', 'schema', 'sort', 'export'] as const) {
      if (sibling[key] !== undefined && sibling[key] !== owner[key])
        yield `${both(owner)}, so the one with the handler decides ${key}. Move it to "${owner.name}".`;
    }
  }
}
