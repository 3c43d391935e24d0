// URLs and URI templates from other people's documents.

import type { ActionInput } from '../../transitions/document.js';
import { defined } from '../../transitions/row.js';
import { compileTemplate, expandTemplate, type Template } from '../../transitions/template.js';
import { mapLeaves } from '../../transitions/transition.js';
import type { ClientAction, ClientInput } from '../document.js';

/** A reference as an absolute URL (RFC 3986, section 5), or undefined if it is not one. */
export function absolute(href: unknown, base: string): string | undefined {
  return typeof href === 'string' && URL.canParse(href, base) ? new URL(href, base).href : undefined;
}

/** `fetch` gives each byte of a header as one character. Where they spell UTF-8, that is the text that was meant. */
function headerText(value: string): string {
  if (!/[\x80-\xFF]/.test(value)) return value;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(value, (byte) => byte.charCodeAt(0)));
  } catch {
    return value;
  }
}

/** The value of a header such as `Location` as an absolute URL. */
export function urlInHeader(value: string | null | undefined, base: string): string | undefined {
  return typeof value === 'string' ? absolute(headerText(value), base) : undefined;
}

export function isWebUrl(url: string): boolean {
  return /^https?:\/\//i.test(url) && URL.canParse(url);
}

export function tryTemplate(source: string): Template | undefined {
  try {
    return compileTemplate(source);
  } catch {
    return undefined;
  }
}

/** Makes a template absolute and leaves its expressions as they are. */
export function absoluteTemplate(source: string, base: string): string | undefined {
  if (tryTemplate(source) === undefined) return undefined;
  if (/^(?:[a-z][a-z\d+.-]*:|\{\+)/i.test(source)) return source;
  const [, head = '', tail = ''] = /^([^{]*)(.*)$/s.exec(source) ?? [];
  if (tail.startsWith('{/') && head === '') return new URL(base).origin + tail;
  if (/^\{[?#]/.test(tail)) return (absolute(head, head === '' ? base.replace(/\?.*/s, '') : base) ?? '') + tail;
  // A stand-in for the expression keeps "a/." or "" from being resolved as a whole segment.
  const resolved = absolute(`${head}_`, base)?.slice(0, -1);
  return resolved && resolved.replaceAll("'", '%27') + tail;
}

/** The same inputs, with the templates that search their options made absolute. */
export function withAbsoluteSearches(inputs: readonly ActionInput[], base: string): ActionInput[] {
  return mapLeaves(inputs, (input) =>
    input.options === undefined ? input : defined({ ...input, options: absoluteTemplate(input.options, base) }),
  );
}

/** The same action, with the URL that takes its rows in bulk made absolute. */
export function withAbsoluteBulk<Each extends ClientAction>(action: Each, base: string): Each {
  return action.bulk === undefined ? action : defined({ ...action, bulk: absolute(action.bulk, base) });
}

/** A template's variables as inputs. Those of the path are required, unless their operator lets them vanish. */
export function variablesOf({ parts, pathVariables, queryVariables }: Template): ClientInput[] {
  const needed = parts.flatMap((part) =>
    typeof part !== 'string' && (part.operator === '' || part.operator === '+')
      ? part.variables.map(({ name }) => name).filter((name) => pathVariables.includes(name))
      : [],
  );
  return [...new Set([...pathVariables, ...queryVariables])].map((name) =>
    needed.includes(name) ? { name, untyped: true, inUrl: true, required: true } : { name, untyped: true, inUrl: true },
  );
}

/** The URL that a template gives with no values, if it needs none. */
export function withoutValues(template: Template): string | undefined {
  return variablesOf(template).some(({ required }) => required) ? undefined : expandTemplate(template, {});
}

/** An action that still has a template to fill, with the variables that its inputs lack put before them. */
export function withVariables(action: ClientAction): ClientAction {
  const template = action.href === undefined ? tryTemplate(action.template ?? '') : undefined;
  if (template === undefined) return action;
  const variables = variablesOf(template);
  const missing = variables
    .filter(({ name }) => !action.inputs.some((input) => input.name === name))
    .map((variable) => {
      const rules = action.params?.find(({ name }) => name === variable.name);
      // A path spells a number and its digits alike, so only a declared type tells them apart.
      return rules ? { ...rules, ...variable, untyped: rules.type === undefined || rules.type === 'text' } : variable;
    });
  const isNeeded = (input: ClientInput): boolean =>
    variables.some(({ name, required }) => required && name === input.name);
  return {
    ...action,
    inputs: [
      ...missing,
      ...action.inputs.map((input) => (isNeeded(input) ? { ...input, required: true, needed: true } : input)),
    ],
  };
}
