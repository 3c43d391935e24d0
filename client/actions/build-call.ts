// Turns an action and its checked input into one request.

import type { ActionInput } from '../../transitions/document.js';
import { byInput, sentValue } from '../../transitions/inputs/field-names.js';
import { inputsOfLine } from '../../transitions/inputs/fill.js';
import { isSpare, keyOf } from '../../transitions/inputs/lines.js';
import type { Row } from '../../transitions/model.js';
import type { InputError } from '../../transitions/problem.js';
import { isRow, listOf, textOf } from '../../transitions/row.js';
import { compileTemplate, expandTemplate } from '../../transitions/template.js';
import { leavesOf, methodOf } from '../../transitions/transition.js';
import type { Call, ClientAction } from '../document.js';
import { ClientError, invalidInput } from '../error.js';
import { encodeFor, flattened, hasFile, isSentAsForm, type Values, withQuery } from './encode.js';

/** A URL would resolve these away, and the request would reach some other resource. */
export function refuseDots(action: string, name: string, value: unknown): void {
  if ([value].flat().some((entry) => /(?:^|\/)\.\.?(?:\/|$)/.test(textOf(entry))))
    throw invalidInput(action, [{ name, code: 'segment', detail: 'A path cannot hold "." or "..".' }]);
}

/** The action's URL, and the values that are left once its template has taken its own. */
function locate(action: ClientAction, values: Values): [url: string, rest: Values] {
  if (action.href !== undefined) return [action.href, values];
  if (action.template === undefined) throw new ClientError('bad-answer', `"${action.name}" is offered without a URL.`);
  const template = compileTemplate(action.template);
  for (const name of template.pathVariables) refuseDots(action.name, name, values.get(name));
  const variables = [...template.pathVariables, ...template.queryVariables];
  const isTaken = (name: string): boolean =>
    action.type === 'safe'
      ? variables.includes(name)
      : action.inputs.some((input) => input.name === name && input.inUrl);
  return [
    expandTemplate(template, Object.fromEntries(values)),
    new Map([...values].filter(([name]) => !isTaken(name))),
  ];
}

/** `etag` is that of the page, given only if the action leads to the page's own URL. */
function precondition({ action, version }: ClientAction, etag: string | undefined): Record<string, string> {
  if (action === 'read') return {};
  if (version !== undefined) return { 'if-match': `"${version}"` };
  // A weak tag never matches (RFC 9110, section 13.1.1), and an append overwrites nobody's change.
  return etag?.startsWith('"') && action !== 'append' ? { 'if-match': etag } : {};
}

/** A form cannot tell a line that has only its defaults from a spare one, which its server leaves out. */
function spareLines(inputs: readonly ActionInput[], values: Row, prefix = ''): InputError[] {
  return inputs.flatMap((group) => {
    const { name, inputs: inner, multiple, rows = [] } = group;
    if (inner === undefined) return [];
    const isKeyed = keyOf(group, rows) !== undefined;
    return listOf(sentValue(values, name))
      .filter(isRow)
      .flatMap((line, index) => {
        const at = multiple ? `${prefix}${name}.${index}` : prefix + name;
        const sent = { index: '', sent: byInput(inner, line), stored: isKeyed ? undefined : rows[index] };
        if (!(multiple && isSpare(group, sent))) return spareLines(inputsOfLine(group, sent.stored), line, `${at}.`);
        return {
          name: at,
          code: 'required',
          detail: 'A form takes this line for a spare one. Fill it in, or leave it out.',
        };
      });
  });
}

function plainCall(action: ClientAction, values: Values): Call {
  const method = action.method ?? methodOf(action);
  const [url, rest] = locate(action, values);
  const isGroup = (name: string): boolean => action.inputs.some((input) => input.name === name && input.inputs);
  const isSecret = action.inputs.some(
    (input) => rest.has(input.name) && leavesOf([input]).some(([, { type }]) => type === 'password'),
  );
  const hasLines = action.inputs.some(({ name }) => isGroup(name) && rest.has(name));
  // Many servers and proxies drop the body of a DELETE.
  const isQuery = action.type === 'safe' || (method === 'DELETE' && !isSecret && !hasFile(rest) && !action.bodyOf);
  if (hasLines && (isQuery || isSentAsForm(rest, action.encoding))) {
    const spare = spareLines(action.inputs, Object.fromEntries(rest));
    if (spare.length > 0) throw invalidInput(action.name, spare);
  }
  if (isQuery) return { method, url: withQuery(url, flattened(rest, isGroup)) };
  const hasBody = rest.size > 0 || action.inputs.some(({ inUrl }) => !inUrl);
  return { method, url, ...(hasBody && encodeFor(action, rest, isGroup)) };
}

export function callFor(action: ClientAction, values: Values, page: { url?: string; etag?: string }): Call {
  const call = action.prepare ? action.prepare(values, (rest) => plainCall(action, rest)) : plainCall(action, values);
  const condition = precondition(action, call.url === page.url ? page.etag : undefined);
  return { ...call, headers: { ...condition, ...call.headers } };
}
