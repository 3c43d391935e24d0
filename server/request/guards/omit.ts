// The guard `omit`: a transition as one caller has it, with fewer inputs.

import { shownFields } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { isRow } from '../../../transitions/row.js';
import { isEdit } from '../../../transitions/transition.js';
import type { Guards } from '../../setup/handler-types.js';
import type { Endpoint } from '../../setup/table/endpoints.js';
import { synchronous } from './thenable.js';

type Context = Parameters<NonNullable<Guards['omit']>>[0];

/** What `omit` gave, by input name. Where it gave names alone, the values are undefined. */
export function omitted(given: ReturnType<NonNullable<Guards['omit']>> = []): Row {
  return isRow(given) ? synchronous(given) : Object.fromEntries(given.map((name) => [name, undefined]));
}

/** Without the inputs that `omit` names for any of these rows. An edit that would change one of them is refused. */
export function narrowed(endpoint: Endpoint, contexts: readonly Context[]): Endpoint {
  const { omit } = endpoint.guards;
  const names = new Set(omit ? contexts.flatMap((context) => Object.keys(omitted(omit(context)))) : []);
  if (names.size === 0) return endpoint;
  const inputs = endpoint.action.inputs.filter(({ name }) => !names.has(name));
  const action = { ...endpoint.action, inputs };
  const checked = endpoint.checked.inputs.flatMap((input) => {
    if (!names.has(input.name)) return input;
    return isEdit(action) && !input.inputs ? { ...input, readOnly: true } : [];
  });
  return {
    ...endpoint,
    action,
    checked: { ...endpoint.checked, inputs: checked },
    shown: shownFields(action),
    last: {},
  };
}
