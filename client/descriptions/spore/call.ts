// The request of one SPORE method. Each parameter goes where a placeholder names it, and else into the query.
import { textOf } from '../../../transitions/row.js';
import { encodeValue } from '../../../transitions/template.js';
import { refuseDots } from '../../actions/build-call.js';
import { encodeBody, encodePayload, MULTIPART, type Values, withQuery } from '../../actions/encode.js';
import type { Call } from '../../document.js';
import { isWebUrl } from '../../links/url.js';
import { headerValue, PLAIN_ACCEPT } from '../entrance.js';
import type { Method } from './method.js';

const PLACEHOLDER = /:([a-z_]\w*)/gi;

export function placeholdersIn(text: string): string[] {
  return Array.from(text.matchAll(PLACEHOLDER), ([, name = '']) => name);
}

/** JSON if the API has it, because that is what the client can read into rows. */
export function formatOf({ formats }: Method): string | undefined {
  return formats.includes('json') ? 'json' : formats[0];
}

/** A path may hold these marks as they are, and some APIs need them so (RFC 3986, section 3.3). */
function encodeSegment(value: unknown): string {
  return encodeValue([value].flat().map(textOf).join(',')).replace(/%(?:3A|2C|28|29|40)/g, decodeURIComponent);
}

/** A placeholder with no value goes, and with it the slash or dot before it, or the parentheses around it. */
function fillPath(name: string, path: string, values: Values): string {
  const has = (key: string): boolean => textOf(values.get(key)) !== '';
  return path
    .replace(/\(([^()]*:[a-z_][^()]*)\)/gi, (_, group: string) => (placeholdersIn(group).every(has) ? group : ''))
    .replace(/([/.]?):([a-z_]\w*)/gi, (_, mark: string, key: string) => {
      refuseDots(name, key, values.get(key));
      return has(key) ? mark + encodeSegment(values.get(key)) : '';
    });
}

/** Headers or form fields. One whose placeholder has no value is left out. */
function fillEntries(
  templates: Readonly<Record<string, string>>,
  values: Values,
  known: readonly string[],
): [string, unknown][] {
  return Object.entries(templates).flatMap(([key, template]): [string, unknown][] => {
    const names = placeholdersIn(template).filter((name) => known.includes(name));
    const [first] = names;
    if (!names.every((name) => values.has(name))) return [];
    if (first !== undefined && template === `:${first}`) return [[key, values.get(first)]];
    return [
      [
        key,
        template.replace(PLACEHOLDER, (all, name: string) => (names.includes(name) ? textOf(values.get(name)) : all)),
      ],
    ];
  });
}

/** `known` are the names of the method's inputs. */
export function sporeCall(name: string, method: Method, base: string, values: Values, known: readonly string[]): Call {
  const { path, formData, expected } = method;
  const used = [path, ...Object.values(method.headers), ...Object.values(formData ?? {})].flatMap(placeholdersIn);
  const filled = fillPath(name, path, values);
  const url = isWebUrl(path) ? filled : base + (/^(?:[/?]|$)/.test(filled) ? filled : `/${filled}`);
  const query = new Map([...values].filter(([key]) => !used.includes(key) && !(key === 'payload' && method.payload)));

  const format = textOf(values.get('format') ?? formatOf(method));
  const type = format === 'xml' || format === 'json' ? `application/${format}` : undefined;
  const payload = method.payload && values.get('payload');
  const content =
    payload === undefined
      ? formData && encodeBody(new Map(fillEntries(formData, values, known)), MULTIPART, () => false)
      : encodePayload(payload, type);
  const headers = Object.fromEntries(
    fillEntries(method.headers, values, known).map(([key, value]) => [
      key.toLowerCase(),
      headerValue(name, key, textOf(value)),
    ]),
  );
  return {
    method: method.method,
    url: withQuery(url, query),
    accept: format === 'xml' ? 'application/xml, */*;q=0.1' : PLAIN_ACCEPT,
    headers: { ...content?.headers, ...headers },
    body: content?.body,
    expected,
  };
}
