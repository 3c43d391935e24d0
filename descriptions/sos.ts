// The SimpleRest Open Standard (SOS) 1.0.

import { fieldsOf } from '../transitions/inputs/presence.js';
import type { Design, Header, Row } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import { jsonText } from './notation/json-schema.js';
import { sampleRequest } from './notation/raw-request.js';
import { type FlatParameter, flattened, prefixIn } from './outline/groups.js';
import { mergeHeaders } from './outline/headers.js';
import type { Operation } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import { choicesOf, explain, jsonTypeOf, meaningOf, sentences } from './outline/rules-in-words.js';
import { type Status, showsResource } from './outline/statuses.js';

const LOCATIONS = { path: 'BaseUri', query: 'Querystring', body: 'Body' } as const;

function statusCodes(statuses: readonly Status[]): Row[] {
  return statuses.map(({ status, meaning }) => ({ StatusCode: status, Description: meaning }));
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

function returnType({ kind, likely, statuses }: Operation): string {
  if (!statuses.some(({ status }) => showsResource(status))) return 'void';
  if (likely === 'file') return 'file';
  return kind === undefined ? 'object' : kind.name + (likely === 'collection' ? '[]' : '');
}

function samplesOf(operation: Operation, outline: Outline): Row[] {
  const common = { Type: 'PlainText', Direction: 'Request', Format: 'String' };
  return operation.samples.flatMap((sample) => {
    const { headers, body } = sampleRequest(sample, operation, outline);
    return [
      { ...common, Source: 'Uri', Value: sample.url },
      ...headers.map(([name, value]) => ({ ...common, Source: 'Header', Name: name, Value: value })),
      ...(body ? [{ ...common, Source: 'Body', Format: sample.json ? 'Json' : 'String', Value: body }] : []),
    ];
  });
}

function methodOf(operation: Operation, outline: Outline): Row {
  const { design, base, isServed } = outline;
  const page = `${base}/_description?_format=html#${encodeURIComponent(operation.name)}`;
  const query = operation.parameters.flatMap((one) =>
    one.in === 'query' ? [`${encodeURIComponent(one.name)}={${one.name}}`] : [],
  );
  return {
    Verb: operation.method,
    FullUri: operation.path + (query.length > 0 ? `?${query.join('&')}` : ''),
    Description: sentences([operation.title, operation.description]),
    ReturnType: returnType(operation),
    Links: isServed ? [{ Uri: page, Description: outline.phrases['reference.title'] }] : undefined,
    Parameters: [
      ...flattened(operation.parameters).map((parameter) => parameterOf(parameter, operation, outline)),
      ...mergeHeaders(design.requestHeaders, operation.requestHeaders).map((header) =>
        headerOf(header, header.required ? 'Required' : 'Optional'),
      ),
      ...mergeHeaders(design.responseHeaders, operation.responseHeaders).map((one) => headerOf(one, 'OutboundOnly')),
    ],
    HttpStatusCodes: statusCodes(operation.statuses),
    Samples: samplesOf(operation, outline),
  };
}

export function describe(design: Design, context: DescribeContext): string {
  const outline = outlineOf(design, context);
  return jsonText({
    HostUri: outline.url,
    Version: outline.version,
    Description: sentences([design.title, design.description]) || undefined,
    MediaTypeFormatters: context.formats.map(({ name, mediaTypes }) => ({
      Description: name,
      SupportedMediaTypes: mediaTypes,
    })),
    Resources: outline.resources.map(({ path, operations }) => ({
      BaseUri: path,
      HttpMethods: operations.map((operation) => methodOf(operation, outline)),
    })),
    HttpStatusCodes: statusCodes(outline.statuses),
    Links: outline.outside.map(({ path, query, title }) => ({ Uri: path + query, Description: title })),
  });
}
