// The variables of a path, as the user's functions get them.

import type { ActionInput } from '../../../transitions/document.js';
import { optionsOf } from '../../../transitions/inputs/fill.js';
import { checkValue } from '../../../transitions/inputs/rules.js';
import { createSandbox, timedMatcher } from '../../../transitions/inputs/timed-pattern.js';
import { own } from '../../../transitions/row.js';
import { splitParts } from '../../../transitions/template.js';
import type { Runtime } from '../../setup/runtime.js';
import type { Target } from '../stages.js';

/** A variable in its declared type, or undefined if it breaks a rule. */
function readParam(runtime: Runtime, param: ActionInput, text: string): unknown {
  if (param.multiple) {
    const parts = splitParts(text)?.map((part) => readParam(runtime, { ...param, multiple: false }, part));
    return parts?.includes(undefined) ? undefined : parts;
  }
  const options = Array.isArray(param.suggest)
    ? { get: (value: string) => optionsOf({ related: {} }, param)?.find((option) => String(option.value) === value) }
    : undefined;
  const matches = timedMatcher(runtime.limits.patternTime, () => runtime.memo(runtime, createSandbox));
  const reading = checkValue(param, text, { options, matches });
  return 'value' in reading ? reading.value : undefined;
}

export function keepsRules(runtime: Runtime, { endpoint, params }: Target): boolean {
  return endpoint.params.every(
    (param) => !Object.hasOwn(params, param.name) || readParam(runtime, param, params[param.name] ?? '') !== undefined,
  );
}

/** The seam where the table's types meet a runtime that knows only text: `Params` has told the user which is which. */
export function typedParams(runtime: Runtime, { endpoint, params }: Target): Target['params'] {
  if (endpoint.params.length === 0) return params;
  const typed: Record<string, unknown> = { ...params };
  for (const param of endpoint.params) {
    const text = own(params, param.name);
    // Its pattern and its lengths have been looked at, or else concern only a link.
    if (text !== undefined) typed[param.name] = readParam(runtime, { ...param, pattern: undefined }, text) ?? text;
  }
  return typed as Target['params'];
}
