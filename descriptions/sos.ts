// The SimpleRest Open Standard (SOS) 1.0.

import { fieldsOf } from '../transitions/inputs/presence.js';
import type { Design, Field, Header, Row } from '../transitions/model.js';
import { say } from '../transitions/phrases/catalogue.js';
import { toJson } from '../transitions/row.js';
import type { DescribeContext } from './context.js';
import { jsonText } from './notation/json-schema.js';
import { sampleRequest } from './notation/raw-request.js';
import { answerFields, sampleAnswer } from './outline/answers.js';
import { carriesCredentials } from './outline/credentials.js';
import { errorCodes } from './outline/error-codes.js';
import { type FlatParameter, flattened, prefixIn } from './outline/groups.js';
import { mergeHeaders } from './outline/headers.js';
import type { Operation } from './outline/operation.js';
import { hasJson } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import {
  choicesOf,
  explain,
  explainField,
  jsonTypeOf,
  meaningOf,
  sentences,
  typeOfField,
} from './outline/rules-in-words.js';
import { type Status, showsResource } from './outline/statuses.js';

const LOCATIONS = { path: 'BaseUri', query: 'Querystring', body: 'Body' } as const;

function statusCodes(statuses: readonly Status[]): Row[] {
  return statuses.map(({ status, meaning }) => ({ StatusCode: status, Description: meaning }));
}

/** After the 422, which stands for any error, comes one more for each code that the inputs' rules can give. */
function statusesWithCodes(operation: Operation, { phrases }: Outline): Row[] {
  const coded = Array.from(errorCodes(operation), ([code, names]) => ({
    StatusCode: 422,
    ErrorCode: code,
    Description: say(phrases['reference.code'], { names }),
  }));
  return statusCodes(operation.statuses).flatMap((one) => (one.StatusCode === 422 ? [one, ...coded] : [one]));
}

function parameterOf(parameter: FlatParameter, { action }: Operation, { phrases }: Outline): Row {
  const { name, type, inputs, multiple, required, above, neededIn } = parameter;
  const parent = above.at(-1);
  const prefix = parent ? prefixIn(parent) : '';
  const isConditional = neededIn || fieldsOf((parent ?? action).constraints ?? []).includes(name.slice(prefix.length));
  const one = inputs ? 'object' : type === 'file' ? 'file' : (jsonTypeOf(parameter) ?? 'string');
  return {
    Name: name,
    Type: one + (multiple ? '[]' : ''),
    Description: explain(parameter, phrases),
    Usage: required ? 'Required' : isConditional ? 'Conditional' : 'Optional',
    Location: LOCATIONS[parameter.in],
    AcceptedValues: choicesOf(parameter)?.map(String),
  };
}

function headerOf(header: Header, usage: string): Row {
  return { Name: header.name, Type: 'string', Description: meaningOf(header), Usage: usage, Location: 'Header' };
}

/** The name of the cookie that a header stands for, if it is the one that signs a caller in. */
function cookieIn(header: string, { schemes }: Outline): string | undefined {
  return schemes.find((scheme) => scheme.header === header)?.cookie;
}

function requestHeaderOf(header: Header, { authentication }: Operation, outline: Outline): Row {
  const isAlternative = authentication === 'required' && carriesCredentials(header, outline.schemes);
  const parameter = headerOf(header, header.required ? 'Required' : isAlternative ? 'Conditional' : 'Optional');
  const cookie = cookieIn(header.name, outline);
  return cookie ? { ...parameter, Name: cookie, Location: 'Cookie' } : parameter;
}

function fieldOf(field: Field, { phrases }: Outline): Row {
  const { name, kind, type = 'json' } = field;
  const one = kind ?? (type === 'json' ? 'any' : ['number', 'integer', 'boolean'].includes(type) ? type : 'string');
  return {
    Name: name,
    Type: typeOfField(field, one),
    Description: explainField(field, phrases),
    Usage: 'OutboundOnly',
    Location: 'Body',
  };
}

function returnType({ kind, likely, statuses }: Operation): string {
  if (!statuses.some(({ status }) => showsResource(status))) return 'void';
  if (likely === 'file') return 'file';
  return kind === undefined ? 'object' : kind.name + (likely === 'collection' ? '[]' : '');
}

function requestSamples(operation: Operation, outline: Outline): Row[] {
  const common = { Type: 'PlainText', Direction: 'Request', Format: 'String' };
  return operation.samples.flatMap((sample) => {
    const { headers, body } = sampleRequest(sample, operation, outline);
    return [
      { ...common, Source: 'Uri', Value: sample.url },
      ...headers.map(([name, value]) => {
        const cookie = cookieIn(name, outline);
        return { ...common, Source: cookie ? 'Cookie' : 'Header', Name: cookie ?? name, Value: value };
      }),
      ...(body ? [{ ...common, Source: 'Body', Format: sample.json ? 'Json' : 'String', Value: body }] : []),
    ];
  });
}

function responseSamples(operation: Operation, { design }: Outline): Row[] {
  const common = { Type: 'PlainText', Direction: 'Response' };
  const body = hasJson(operation) ? sampleAnswer(operation, design) : undefined;
  const headers = mergeHeaders<Header>(design.responseHeaders, operation.responseHeaders);
  return [
    ...headers.flatMap(({ name, example }) =>
      example ? [{ ...common, Format: 'String', Source: 'Header', Name: name, Value: example }] : [],
    ),
    ...(body ? [{ ...common, Format: 'Json', Source: 'Body', Value: toJson(body) }] : []),
  ];
}

function methodOf(operation: Operation, outline: Outline): Row {
  const { design, base, isServed } = outline;
  const page = `${base}/_description?_format=html#${encodeURIComponent(operation.name)}`;
  const query = operation.parameters.flatMap((one) =>
    one.in === 'query' ? [`${encodeURIComponent(one.name)}={${one.name}}`] : [],
  );
  const inputs = flattened(operation.parameters);
  // What is OutboundOnly is never accepted, so a field that is also an input of the body is listed as that alone.
  const taken = new Set(inputs.flatMap((one) => (one.in === 'body' ? one.name : [])));
  return {
    Verb: operation.method,
    FullUri: operation.path + (query.length > 0 ? `?${query.join('&')}` : ''),
    Description: sentences([operation.title, operation.description]),
    ReturnType: returnType(operation),
    Links: isServed ? [{ Uri: page, Description: outline.phrases['reference.title'] }] : undefined,
    Parameters: [
      ...inputs.map((parameter) => parameterOf(parameter, operation, outline)),
      ...mergeHeaders(design.requestHeaders, operation.requestHeaders).map((header) =>
        requestHeaderOf(header, operation, outline),
      ),
      ...mergeHeaders(design.responseHeaders, operation.responseHeaders).map((one) => headerOf(one, 'OutboundOnly')),
      ...answerFields(operation, design).flatMap((field) => (taken.has(field.name) ? [] : fieldOf(field, outline))),
    ],
    HttpStatusCodes: statusesWithCodes(operation, outline),
    Samples: [...requestSamples(operation, outline), ...responseSamples(operation, outline)],
  };
}

export function describe(design: Design, context: DescribeContext): string {
  const outline = outlineOf(design, context);
  return jsonText({
    HostUri: outline.url,
    Version: outline.version,
    Description: sentences([design.title, design.description]) || undefined,
    MediaTypeFormatters: [...new Set([outline, ...outline.operations].flatMap(({ formats }) => formats))].map(
      ({ name, mediaTypes }) => ({
        Description: name,
        SupportedMediaTypes: mediaTypes,
      }),
    ),
    Resources: outline.resources.map(({ path, operations }) => ({
      BaseUri: path,
      HttpMethods: operations.map((operation) => methodOf(operation, outline)),
    })),
    HttpStatusCodes: statusCodes(outline.statuses),
    Links: outline.outside.map(({ path, query, title }) => ({ Uri: path + query, Description: title })),
  });
}
