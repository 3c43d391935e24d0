// A sample as it goes over the wire, and as a line for a POSIX shell.
import type { Header } from '../../transitions/model.js';
import { textOf, toJson } from '../../transitions/row.js';
import { acceptedFile } from '../../transitions/values/accept.js';
import { carriesCredentials, type Scheme } from '../outline/credentials.js';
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

/** The headers that a request cannot do without. Of the ways to sign in, it takes the first. */
function neededHeaders({ requestHeaders, authentication }: Operation, { design, schemes }: Outline): Header[] {
  return mergeHeaders(design.requestHeaders, requestHeaders).filter(
    ({ name, required }) => required || (authentication === 'required' && name === schemes[0].header),
  );
}

/** The same without credentials. */
export function requiredHeaders(operation: Operation, outline: Outline): Header[] {
  return neededHeaders(operation, outline).filter((header) => !carriesCredentials(header, outline.schemes));
}

/** The value of a scheme's header. */
function presented({ name, header, cookie }: Scheme, secret: string): string {
  if (header === 'Authorization') return `${name} ${secret}`;
  return cookie ? `${cookie}=${secret}` : secret;
}

/** The parts of a multipart body. A file's name keeps only what needs no quoting anywhere. */
function partsOf({ values }: Sample): { name: string; text: string; isFile: boolean; mediaType?: string }[] {
  return values.flatMap(([{ name, type, accept }, value]) =>
    [value].flat().map((entry) => {
      const isFile = type === 'file';
      const mediaType = accept && acceptedFile('', accept).type;
      return { name, isFile, mediaType, text: isFile ? textOf(entry).replace(/[^\w.-]/g, '_') : textOf(entry) };
    }),
  );
}

function multipart(sample: Sample): string {
  const parts = partsOf(sample).map(({ name, text, isFile, mediaType }) => {
    const disposition = `Content-Disposition: form-data; name="${name}"${isFile ? `; filename="${text}"` : ''}`;
    const type = mediaType ? `\r\nContent-Type: ${mediaType}` : '';
    return `--${BOUNDARY}\r\n${disposition}${type}\r\n\r\n${isFile ? FILE_CONTENT : text}\r\n`;
  });
  return `${parts.join('')}--${BOUNDARY}--\r\n`;
}

export function sampleRequest(sample: Sample, operation: Operation, outline: Outline): SampleRequest {
  const headers = neededHeaders(operation, outline).map(({ name, example }) => {
    const scheme = outline.schemes.find(({ header }) => header.toLowerCase() === name.toLowerCase());
    return [name, example ?? (scheme ? presented(scheme, 'CREDENTIALS') : 'VALUE')] as const;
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
export function credentialsOf({ schemes: [scheme] }: Outline): { option: string; variables: string[] } {
  if (/^basic$/i.test(scheme.name)) return { option: '-u "$LOGIN:$PASSWORD"', variables: ['LOGIN', 'PASSWORD'] };
  const variable = scheme.header === 'Cookie' ? 'COOKIE' : 'TOKEN';
  return { option: `-H "${scheme.header}: ${presented(scheme, `$${variable}`)}"`, variables: [variable] };
}

export function curlLine(sample: Sample, operation: Operation, outline: Outline): string {
  const { method, authentication } = operation;
  const url = outline.url + sample.url;
  const headers = requiredHeaders(operation, outline);
  // Unlike -F, --form-string does not take a leading @ or < for the name of a file to read.
  const body = sample.json
    ? [`-H ${quoted(`Content-Type: ${JSON_TYPE}`)}`, `-d ${quoted(toJson(sample.json))}`]
    : partsOf(sample).map(({ name, text, isFile, mediaType }) =>
        isFile
          ? `-F ${quoted(`${name}=${FILE_CONTENT};filename=${text}${mediaType ? `;type=${mediaType}` : ''}`)}`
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
