// A sample as it goes over the wire, and as a line for a POSIX shell.
import type { Header } from '../../transitions/model.js';
import { textOf, toJson } from '../../transitions/row.js';
import { mergeHeaders } from '../outline/headers.js';
import { JSON_TYPE, MULTIPART, type Operation } from '../outline/operation.js';
import type { Outline } from '../outline/outline.js';
import type { Sample } from '../outline/samples.js';

const BOUNDARY = 'sample-boundary';
const FILE_CONTENT = 'Example';

export interface SampleRequest {
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly body: string | undefined;
}

const isAuthorization = ({ name }: Header): boolean => name.toLowerCase() === 'authorization';

/** The headers that a request cannot do without. */
export function requiredHeaders({ requestHeaders }: Operation, { design }: Outline): Header[] {
  return mergeHeaders(design.requestHeaders, requestHeaders).filter(({ required }) => required);
}

/** The parts of a multipart body. A file's name keeps only what needs no quoting anywhere. */
function partsOf({ values }: Sample): { name: string; text: string; isFile: boolean }[] {
  return values.flatMap(([{ name, type }, value]) =>
    [value].flat().map((entry) => {
      const isFile = type === 'file';
      return { name, isFile, text: isFile ? textOf(entry).replace(/[^\w.-]/g, '_') : textOf(entry) };
    }),
  );
}

function multipart(sample: Sample): string {
  const parts = partsOf(sample).map(({ name, text, isFile }) => {
    const disposition = `Content-Disposition: form-data; name="${name}"${isFile ? `; filename="${text}"` : ''}`;
    return `--${BOUNDARY}\r\n${disposition}\r\n\r\n${isFile ? FILE_CONTENT : text}\r\n`;
  });
  return `${parts.join('')}--${BOUNDARY}--\r\n`;
}

export function sampleRequest(sample: Sample, operation: Operation, outline: Outline): SampleRequest {
  const headers = requiredHeaders(operation, outline).map((header) => {
    const placeholder = isAuthorization(header) ? `${outline.schemes[0]} CREDENTIALS` : 'VALUE';
    return [header.name, header.example ?? placeholder] as const;
  });
  if (sample.json) return { headers: [...headers, ['Content-Type', JSON_TYPE]], body: toJson(sample.json) };
  if (sample.values.length === 0) return { headers, body: undefined };
  return { headers: [...headers, ['Content-Type', `${MULTIPART}; boundary=${BOUNDARY}`]], body: multipart(sample) };
}

/** Nothing is special between single quotes but the quote itself. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Credentials come from the shell's variables, so that no line holds any. `schemesOf` gives plain words only. */
export function credentialsOf({ schemes: [scheme = ''] }: Outline): { option: string; variables: string[] } {
  return /^basic$/i.test(scheme)
    ? { option: '-u "$LOGIN:$PASSWORD"', variables: ['LOGIN', 'PASSWORD'] }
    : { option: `-H "Authorization: ${scheme} $TOKEN"`, variables: ['TOKEN'] };
}

export function curlLine(sample: Sample, operation: Operation, outline: Outline): string {
  const { method, authentication } = operation;
  const url = outline.url + sample.url;
  const headers = requiredHeaders(operation, outline).filter((header) => !isAuthorization(header));
  // Unlike -F, --form-string does not take a leading @ or < for the name of a file to read.
  const body = sample.json
    ? [`-H ${quoted(`Content-Type: ${JSON_TYPE}`)}`, `-d ${quoted(toJson(sample.json))}`]
    : partsOf(sample).map(({ name, text, isFile }) =>
        isFile
          ? `-F ${quoted(`${name}=${FILE_CONTENT};filename=${text}`)}`
          : `--form-string ${quoted(`${name}=${text}`)}`,
      );
  return [
    // Without -g, curl takes brackets in a URL for a range of URLs.
    `curl ${/[[\]]/.test(url) ? '-g ' : ''}${method === 'GET' ? '' : `-X ${method} `}${quoted(url)}`,
    ...(authentication === 'none' ? [] : [credentialsOf(outline).option]),
    ...headers.map(({ name, example = 'VALUE' }) => `-H ${quoted(`${name}: ${example}`.replace(/\p{Cc}/gu, ' '))}`),
    ...body,
  ].join(' \\\n  ');
}
