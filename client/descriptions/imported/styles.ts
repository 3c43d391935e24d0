// How a list or an object is spelt in a query, a form, a header or a cookie. The styles are OpenAPI's.
import type { Parameter } from '../../../transitions/import/api.js';
import { defined, textOf, toJson } from '../../../transitions/row.js';
import { encodeValue } from '../../../transitions/template.js';
import { flattened } from '../../actions/encode.js';
import { isFields } from '../../actions/gather.js';

type Styled = Pick<Parameter, 'style' | 'explode'>;

const DELIMITERS: Readonly<Record<string, string>> = { spaceDelimited: '%20', pipeDelimited: '%7C' };

const encoded = (value: unknown): string => encodeValue(textOf(value));
const pair = ([name, value]: readonly [string, unknown]): string => `${encoded(name)}=${encoded(value)}`;

function bracketed(name: string, value: unknown): [string, unknown][] {
  if (!isFields(value) && !Array.isArray(value)) return [[name, value]];
  return Object.entries(defined(value)).flatMap(([key, entry]) => bracketed(`${name}[${key}]`, entry));
}

/** The fields of a form, where a list repeats its name. An empty one is a blank only where that clears it. */
export function fieldsOf(name: string, value: unknown, { style }: Styled): [string, unknown][] {
  const isDotted = style === 'dotted';
  return [...flattened(new Map([[name, value]]), () => isDotted)].flatMap(([key, each]) => {
    const entries: unknown[] = [each].flat();
    return (entries.length === 0 && isDotted ? [''] : entries).map((entry): [string, unknown] => [key, entry]);
  });
}

/** Percent-encoded pairs of a name and a value. */
export function pairsOf(name: string, value: unknown, styled: Styled): string[] {
  const { style = 'form', explode = true } = styled;
  if (style === 'json') return [pair([name, toJson(value)])];
  if (style === 'deepObject') return bracketed(name, value).map(pair);
  const members = isFields(value) ? Object.entries(defined(value)) : undefined;
  if (style === 'dotted' || (explode && !members)) return fieldsOf(name, value, styled).map(pair);
  if (explode && members) return members.flatMap(([key, entry]) => fieldsOf(key, entry, styled)).map(pair);
  const entries = members?.flat() ?? [value].flat();
  return [`${encoded(name)}=${entries.map(encoded).join(DELIMITERS[style] ?? ',')}`];
}

export function headerOf(value: unknown, { style, explode }: Styled): string {
  if (style === 'json') return toJson(value);
  if (!isFields(value)) return [value].flat().map(textOf).join(',');
  return Object.entries(defined(value))
    .map(([key, entry]) => `${key}${explode ? '=' : ','}${textOf(entry)}`)
    .join(',');
}
