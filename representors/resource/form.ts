// Jansen's form resource ("Form Definition Language" in his RESTful API design).
import type { Action, ActionInput, RuntimeDocument } from '../../transitions/document.js';
import { fieldsOf as constrainedBy } from '../../transitions/inputs/presence.js';
import type { Constraint, Row } from '../../transitions/model.js';
import { methodOf } from '../../transitions/transition.js';
import { EXTENSION } from '../../transitions/wstl/keys.js';
import { abilitiesOf, ifAny, rulesOf } from '../common/extension.js';
import { fieldsOf, type OptionsOf, optionsIn } from '../common/fields.js';

function typeOf(input: ActionInput, optionsOf: OptionsOf): string {
  if (input.type === 'number' || input.type === 'integer') return 'number';
  if (input.type === 'boolean') return 'boolean';
  const types = new Set(input.type === 'select' ? optionsOf(input)?.map(({ value }) => typeof value) : []);
  return (types.size === 1 && [...types][0]) || 'string';
}

function fieldFor(input: ActionInput, optionsOf: OptionsOf): Row {
  const { name, minLength, maxLength, pattern, multiple } = input;
  const type = typeOf(input, optionsOf);
  const bounds = (['min', 'max'] as const).filter((bound) => typeof input[bound] === 'number');
  return {
    name,
    type,
    ...Object.fromEntries(bounds.map((bound) => [bound, input[bound]])),
    minlen: minLength,
    maxlen: maxLength,
    regex: pattern,
    multiple,
    [EXTENSION]: rulesOf(input, optionsOf, 'name', 'minLength', 'maxLength', 'pattern', 'multiple', ...bounds),
  };
}

/** His algorithm refuses a field that no constraint names, so each gets one. */
function constraintsOf(action: Action): Constraint[] {
  const { constraints = [] } = action;
  const constrained = new Set(constrainedBy(constraints));
  const simple = fieldsOf(action).flatMap(({ name, required, readOnly, inputs, within }): Constraint[] => {
    // A group comes either whole or as its parts, so neither can be demanded.
    if (required && !inputs && !within && !readOnly && action.action !== 'diff')
      return [{ sense: 'mandatory', field: name }];
    return constrained.has(name) ? [] : [{ sense: 'optional', field: name }];
  });
  return [...simple, ...constraints];
}

/** `type` is that of the resource to submit. His table calls the target `url` and his example `action`. */
export function formResource(document: RuntimeDocument, action: Action, type: string): Row {
  const optionsOf = optionsIn(document);
  return {
    href: document.links.self,
    method: methodOf(action),
    url: action.href,
    action: action.href,
    type,
    fields: fieldsOf(action).map((input) => fieldFor(input, optionsOf)),
    constraints: constraintsOf(action),
    [EXTENSION]: ifAny({ name: action.name, title: document.title, ...abilitiesOf(action) }),
  };
}
