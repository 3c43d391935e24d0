// One method of a SPORE description, in either spelling of its keys.
import type { Row } from '../../../transitions/model.js';
import { isScalar } from '../../../transitions/row.js';
import { asRow, asText, entriesWhere } from '../../../transitions/wstl/read-transition.js';

/** A method as a SPORE description writes it. */
export interface SporeMethod {
  /** The HTTP method. */
  readonly method: string;
  /** With `:name` placeholders. It may be a whole URL. */
  readonly path: string;
  /** Parameters fill the placeholders, and the rest go into the query. */
  readonly required_params?: readonly string[];
  /** A placeholder of one of these is dropped if it has no value. */
  readonly optional_params?: readonly string[];
  /** The statuses that mean success; any 2xx when absent. */
  readonly expected_status?: readonly (number | string)[];
  /** Whether the input `payload`, which is the whole body, has to be given. */
  readonly required_payload?: boolean;
  /** Request headers, whose values may hold placeholders. */
  readonly headers?: Readonly<Record<string, string>>;
  /** The fields of a multipart body, whose values may hold placeholders. */
  readonly 'form-data'?: Readonly<Record<string, string>>;
  /** SPORE's other keys, and the early spellings of these. */
  readonly [key: string]: unknown;
}

export interface Method {
  readonly method: string;
  readonly path: string;
  readonly base: string | undefined;
  readonly description: string | undefined;
  readonly authentication: true | undefined;
  readonly required: readonly string[];
  readonly optional: readonly string[];
  readonly expected: readonly number[] | undefined;
  readonly formats: readonly string[];
  readonly headers: Readonly<Record<string, string>>;
  readonly formData: Readonly<Record<string, string>> | undefined;
  readonly payload: 'required' | 'optional' | undefined;
  /** It takes parameters that it does not list. */
  readonly isOpen: boolean;
}

const words = (value: unknown): string[] => [value ?? []].flat().filter(isScalar).map(String);
const scalarText = (value: unknown): string | undefined => (isScalar(value) ? String(value) : undefined);
const expectedIn = (source: Row): unknown => source.expected_status ?? source.expected;
const formatsIn = (source: Row): unknown => source.formats ?? source.api_format ?? source.format;

export const baseIn = (source: Row): string | undefined => asText(source.base_url ?? source.api_base_url) || undefined;

/** `api` is the whole description, whose settings hold wherever the method has none of its own. */
export function readMethod(name: string, given: unknown, api: Row): Method {
  const source = asRow(given) ?? {};
  const [method, path] = [asText(source.method)?.toUpperCase(), asText(source.path)];
  if (method === undefined || !/^[A-Z-]+$/.test(method) || path === undefined)
    throw new TypeError(`The SPORE method "${name}" needs a "method", such as "GET", and a "path".`);
  const expected = words(expectedIn(source) ?? expectedIn(api)).map(Number);
  const formData = entriesWhere(source['form-data'], scalarText);
  const mayHaveBody = source.optional_payload || (['POST', 'PUT', 'PATCH'].includes(method) && !formData);
  return {
    method,
    path,
    base: baseIn(source),
    description: asText(source.description),
    authentication: (source.authentication ?? api.authentication) ? true : undefined,
    required: words(source.required_params ?? source.required),
    optional: words(source.optional_params ?? source.params),
    expected: expected.length > 0 ? expected : undefined,
    formats: words(formatsIn(source) ?? formatsIn(api)),
    headers: entriesWhere(source.headers, scalarText) ?? {},
    formData,
    payload: source.required_payload ? 'required' : mayHaveBody ? 'optional' : undefined,
    isOpen: Boolean(source.unattended_params ?? api.unattended_params),
  };
}
