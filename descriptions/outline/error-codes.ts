// The codes that the errors of a 422 can have, as far as they follow from the rules of the inputs.
import { fieldsOf } from '../../transitions/inputs/presence.js';
import type { Constraint } from '../../transitions/model.js';
import { withScale } from '../../transitions/values/decimal.js';
import type { ErrorCode } from '../../transitions/values/read-as-type.js';
import { type FlatParameter, flattened, prefixIn } from './groups.js';
import type { Operation } from './operation.js';

type Conditions = readonly (readonly [ErrorCode, unknown])[];

const holding = (conditions: Conditions): ErrorCode[] => conditions.flatMap(([code, holds]) => (holds ? [code] : []));

function valueCodes(parameter: FlatParameter): ErrorCode[] {
  const { type = 'text', min, max, minLength, maxLength, pattern, suggest, multiple } = parameter;
  const isText = ['text', 'textarea', 'password', 'hidden', 'select'].includes(type);
  const isTime = type === 'date' || type === 'datetime';
  return holding([
    [isText ? 'text' : (type as ErrorCode), true],
    ['character', isText],
    ['inexact', type === 'number' || type === 'integer' || type === 'decimal'],
    ['repeated', !multiple],
    ['option', type === 'select' && suggest],
    ['scale', type === 'decimal' && withScale(parameter).scale !== undefined],
    [isTime ? 'too-early' : 'min', min !== undefined],
    [isTime ? 'too-late' : 'max', max !== undefined],
    ['min-length', minLength],
    ['max-length', maxLength !== undefined],
    ['accept', parameter.accept],
    ['pattern', pattern],
    ['pattern-timeout', pattern],
  ]);
}

function constraintCodes(constraints: readonly Constraint[] = []): ErrorCode[] {
  return constraints.flatMap((constraint) => {
    const isNeeded = constraint.sense === 'mandatory';
    if ('field' in constraint) return holding([['required', isNeeded]]);
    const own = holding([
      ['exclusive', constraint.exclusive],
      ['one-of', isNeeded],
      ['incomplete', !constraint.exclusive],
    ]);
    return [...own, ...constraintCodes(constraint.constraints)];
  });
}

function codesOf(parameter: FlatParameter): ErrorCode[] {
  const { name, required, neededIn, nullable, readOnly, inputs, multiple, minItems, maxItems } = parameter;
  if (name === '_sort' || name === '_cursor' || name === '_rows')
    return [({ _sort: 'sort', _cursor: 'cursor', _rows: 'rows' } as const)[name]];
  if (readOnly) return ['read-only'];
  const parent = parameter.above.at(-1);
  return [
    ...holding([
      ['required', required || neededIn || nullable === false],
      ['object', inputs || name.slice(parent ? prefixIn(parent).length : 0).includes('.')],
      ['list', inputs && multiple],
      ['min-items', minItems],
      ['max-items', maxItems !== undefined],
    ]),
    ...(inputs ? [] : valueCodes(parameter)),
  ];
}

/** Each code with the names that it may be given for. A handler, a schema and a database may add codes of their own. */
export function errorCodes({ parameters, action }: Operation): Map<ErrorCode, string[]> {
  const names = new Map<ErrorCode, Set<string>>();
  const add = (codes: readonly ErrorCode[], given: readonly string[]): void => {
    for (const code of codes) names.set(code, new Set([...(names.get(code) ?? []), ...given]));
  };
  const addConstraints = (constraints: readonly Constraint[] | undefined, prefix: string): void => {
    for (const constraint of constraints ?? [])
      add(
        constraintCodes([constraint]),
        fieldsOf([constraint]).map((name) => prefix + name),
      );
  };
  for (const parameter of flattened(parameters).filter((one) => one.in !== 'path')) {
    add(codesOf(parameter), [parameter.name]);
    addConstraints(parameter.constraints, prefixIn(parameter));
  }
  addConstraints(action.constraints, '');
  return new Map(Array.from(names, ([code, given]) => [code, [...given]]));
}
