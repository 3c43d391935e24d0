// Presence constraints in words.
import type { Action } from '../../../transitions/document.js';
import { fieldsOf } from '../../../transitions/inputs/presence.js';
import type { Constraint } from '../../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../../transitions/phrases/catalogue.js';

/** The fields that are needed whatever else is filled in. */
export function mandatoryFields(constraints: readonly Constraint[] = []): string[] {
  return constraints.flatMap((constraint) => {
    if (constraint.sense !== 'mandatory') return [];
    if ('field' in constraint) return [constraint.field];
    return constraint.exclusive ? [] : mandatoryFields(constraint.constraints);
  });
}

export function presenceHints(
  { inputs, constraints = [] }: Pick<Action, 'inputs' | 'constraints'>,
  phrases: Phrases,
): string[] {
  const label = (name: string): string => labelOf(inputs.find((input) => input.name === name) ?? { name });
  const join = (texts: readonly string[], phrase: 'page.and' | 'page.or'): string =>
    texts.reduce((first, second) => (first === '' ? second : say(phrases[phrase], { first, second })), '');
  const isMandatory = ({ sense }: Constraint): boolean => sense === 'mandatory';

  /** The least that satisfies a constraint. */
  const spell = (constraint: Constraint): string => {
    if ('field' in constraint) return label(constraint.field);
    const { constraints: members, exclusive } = constraint;
    const needed = exclusive || !members.some(isMandatory) ? members : members.filter(isMandatory);
    const text = join(needed.map(spell), exclusive || !members.some(isMandatory) ? 'page.or' : 'page.and');
    return exclusive && members.length > 1 ? `(${text})` : text;
  };

  const hints = (constraint: Constraint, isReached: boolean): string[] => {
    if ('field' in constraint) return [];
    const { constraints: members, exclusive } = constraint;
    const isNeeded = isReached && isMandatory(constraint);
    const inner = members.flatMap((member) => hints(member, isNeeded && !exclusive));
    if (members.length < 2) return inner;
    if (exclusive) {
      const phrase = isNeeded && members.every(isMandatory) ? 'page.one-of' : 'page.at-most-one';
      return [say(phrases[phrase], { choices: join(members.map(spell), 'page.or') }), ...inner];
    }
    if (isMandatory(constraint) || !members.some(isMandatory)) return inner;
    const all = join(fieldsOf(members).map(label), 'page.and');
    return [say(phrases['page.together'], { all, needed: spell(constraint) }), ...inner];
  };
  return constraints.flatMap((constraint) => hints(constraint, true));
}
