// What the fields of HAL-FORMS and of Siren share: HTML's types, and the version as a hidden field.

import { INPUT_TYPES, type Row } from '../../../transitions/model.js';
import { defined, isScalar } from '../../../transitions/row.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { asRow, asText, oneOf } from '../../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientInput } from '../../document.js';
import { declaredAction } from './links.js';
import { fromMethod } from './method.js';

export const VERSION_FIELD = '_version';

export const oursIn = (source: Row): Row => asRow(source[EXTENSION]) ?? {};

/** `said` is the field in WeSTL's words, but for its type, which is still HTML's. */
export function inputFrom(said: Row & { readonly name: string }, ours: Row): ClientInput {
  const html = said.type === 'range' ? 'number' : said.type === 'checkbox' ? 'boolean' : said.type;
  const [input = { name: said.name }] = declaredAction(
    '',
    { inputs: [{ ...said, type: oneOf(INPUT_TYPES, html), ...ours }] },
    {},
  ).inputs;
  const { value } = said;
  const isObject = value !== undefined && value !== null && ![value].flat().every(isScalar);
  const untyped =
    (ours.type ?? said.type) === undefined || isObject || (input.type === 'hidden' && typeof value !== 'string');
  return defined({
    ...input,
    type: input.type === 'text' ? undefined : input.type,
    untyped: untyped || undefined,
    held: isObject ? value : undefined,
  });
}

/** A HAL-FORMS template or a Siren action, with its inputs read already. */
export function formAction(
  name: string,
  form: Row,
  href: string,
  encoding: string,
  inputs: readonly ClientInput[],
): ClientAction {
  const version = inputs.find((input) => input.name === VERSION_FIELD && input.type === 'hidden')?.value;
  return defined({
    ...declaredAction(name, { prompt: asText(form.title) }, oursIn(form)),
    ...fromMethod(form.method),
    href,
    encoding,
    inputs,
    version: isScalar(version) && /^[!#-~]+$/.test(String(version)) ? String(version) : undefined,
  });
}
