// Presence constraints, after "Checking Constraints" in forms.rst of Geert Jansen's RESTful API design.
import type { Constraint } from '../model.js';

export interface Breach {
  readonly name: string;
  readonly code: 'required' | 'one-of' | 'exclusive' | 'incomplete';
  /** The other fields that the message names. */
  readonly others: readonly string[];
}

/** Every field that some constraints name. */
export function fieldsOf(constraints: readonly Constraint[]): string[] {
  return constraints.flatMap((constraint) =>
    'field' in constraint ? [constraint.field] : fieldsOf(constraint.constraints),
  );
}

/** The given fields that a constraint accounts for, or undefined when it does not match. */
function match(constraint: Constraint, given: ReadonlySet<string>): string[] | undefined {
  const referenced = matchBody(constraint, given);
  return referenced ?? (constraint.sense === 'optional' ? [] : undefined);
}

function matchBody(constraint: Constraint, given: ReadonlySet<string>): string[] | undefined {
  if ('field' in constraint) return given.has(constraint.field) ? [constraint.field] : undefined;
  const results = constraint.constraints.map((member) => match(member, given));
  if (!constraint.exclusive) return results.includes(undefined) ? undefined : results.flatMap((names) => names ?? []);
  // An optional member that is absent matches too, but must not shut out a later one that was given.
  return results.find((names) => names?.length) ?? results.find((names) => names !== undefined);
}

/** What would have to be added for a constraint to match. */
function missing(constraint: Constraint, given: ReadonlySet<string>): Breach[] {
  if (matchBody(constraint, given)) return [];
  if ('field' in constraint) return [{ name: constraint.field, code: 'required', others: [] }];
  const members = constraint.constraints;
  if (!constraint.exclusive)
    return members.filter(({ sense }) => sense === 'mandatory').flatMap((member) => missing(member, given));
  const begun = members.find((member) => fieldsOf([member]).some((name) => given.has(name)));
  if (begun) return missing(begun, given);
  const others = members.flatMap((member) => fieldsOf([member]).slice(0, 1));
  return others.slice(0, 1).map((name) => ({ name, code: 'one-of', others }));
}

/** Why a given field is not accounted for: a rival was chosen, or its own group lacks something. */
function explain(name: string, constraints: readonly Constraint[], given: ReadonlySet<string>): Breach {
  const group = constraints.find((constraint) => fieldsOf([constraint]).includes(name));
  if (group === undefined || 'field' in group) return { name, code: 'incomplete', others: [] };
  const chosen = matchBody(group, given);
  if (chosen === undefined) return { name, code: 'incomplete', others: missing(group, given).flatMap(namesOf) };
  const member = group.constraints.find((constraint) => fieldsOf([constraint]).includes(name));
  const isRival =
    group.exclusive && member !== undefined && chosen.some((other) => !fieldsOf([member]).includes(other));
  return isRival ? { name, code: 'exclusive', others: chosen } : explain(name, group.constraints, given);
}

function namesOf(breach: Breach): readonly string[] {
  return breach.code === 'one-of' ? breach.others : [breach.name];
}

/** Checks which fields were given together. A field that no constraint names is free to come or not. */
export function checkPresence(constraints: readonly Constraint[], given: ReadonlySet<string>): Breach[] {
  const breaches: Breach[] = [];
  const settled = new Set<string>();
  for (const constraint of constraints) {
    const referenced = match(constraint, given);
    if (referenced === undefined) breaches.push(...missing(constraint, given));
    for (const name of referenced ?? fieldsOf([constraint])) settled.add(name);
  }
  for (const name of new Set(fieldsOf(constraints))) {
    if (given.has(name) && !settled.has(name)) breaches.push(explain(name, constraints, given));
  }
  return breaches;
}
