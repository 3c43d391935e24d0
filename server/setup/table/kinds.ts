// The kinds of a service, and what follows from them for its forms.

import type { Action, RuntimeDocument } from '../../../transitions/document.js';
import { placeholdersOf } from '../../../transitions/inputs/fill.js';
import type { Input } from '../../../transitions/model.js';
import { withScale } from '../../../transitions/values/decimal.js';
import type { ServiceOptions } from '../options.js';

/** Each kind under its name, with those that are nested in it at any depth. */
export function compileKinds(declared: ServiceOptions['kinds'] = {}): Record<string, RuntimeDocument['kind']> {
  const scaled = Object.entries(declared).map(
    ([name, kind]) => [name, { ...kind, fields: kind.fields.map(withScale) }] as const,
  );
  const byName = new Map(scaled);
  return Object.fromEntries(
    scaled.map(([name, kind]) => {
      const nested = new Set(kind.fields.flatMap((field) => field.kind ?? []));
      for (const each of nested)
        for (const field of byName.get(each)?.fields ?? []) if (field.kind) nested.add(field.kind);
      const kinds = Object.fromEntries(scaled.filter(([other]) => nested.has(other)));
      return [name, nested.size > 0 ? { name, ...kind, kinds } : { name, ...kind }];
    }),
  );
}

/** The fields that a form shows as JSON text if they hold an object: those that their kind sends whole anyway. */
export function sentWholeBy({ inputs }: Action, shown: readonly string[], kind: RuntimeDocument['kind']): string[] {
  const isChosen = (name: string): boolean =>
    inputs.some((input) => (input.suggest || input.inputs) && shownBy(input).includes(name));
  const shownBy = (input: Input): string[] => [input.name, ...placeholdersOf(input)];
  return (kind?.fields ?? [])
    .filter(
      ({ name, type = 'json', kind }) =>
        type === 'json' && kind === undefined && shown.includes(name) && !isChosen(name),
    )
    .map(({ name }) => name);
}
