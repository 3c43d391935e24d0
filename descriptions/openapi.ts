// OpenAPI 3.1. `openapi/` has the responses and their schemas.
import type { Design, Header, Row } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import { formBodySchema, jsonBodySchema, parameterSchema, remarksOn } from './notation/input-schema.js';
import { jsonText, type Schema } from './notation/json-schema.js';
import { type Components, createComponents } from './openapi/components.js';
import { envelopeOf } from './openapi/envelopes/formats.js';
import { headerObject, problemResponse, responsesOf } from './openapi/responses.js';
import { withoutFiles } from './outline/groups.js';
import { mergeHeaders } from './outline/headers.js';
import { JSON_TYPE, MULTIPART, type Operation, parametersIn, URLENCODED } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import type { Parameter } from './outline/parameters.js';
import { spellVariables } from './outline/paths.js';

/** OpenAPI has header parameters of these names ignored: other fields say the same. */
const IMPLIED = /^(?:accept|content-type|authorization)$/i;

function parameterObject(parameter: Parameter, { phrases }: Outline): Row {
  return {
    name: parameter.name,
    in: parameter.in,
    description: remarksOn(parameter, phrases) ?? parameter.prompt,
    required: parameter.required || undefined,
    explode: parameter.isJoined ? false : undefined,
    schema: parameterSchema(parameter, 'form', phrases),
  };
}

function requestBody(operation: Operation, { formats, phrases }: Outline, components: Components): Row | undefined {
  const { bodyTypes, samples, kind } = operation;
  const all = parametersIn(operation, 'body');
  const plain = withoutFiles(all);
  if (bodyTypes.length === 0) return undefined;
  const json = (): Schema => components.inputOf(operation.name, () => jsonBodySchema(plain, phrases));
  const examples = samples.flatMap(({ description, json: value, unknown }, index) =>
    value && unknown.length === 0 ? [[`example${index + 1}`, { summary: description, value }]] : [],
  );
  const mediaTypeObject = (type: string): Row => {
    if (type === MULTIPART || type === URLENCODED)
      return { schema: formBodySchema(type === MULTIPART ? all : plain, phrases) };
    const format = formats.findLast(({ read, mediaTypes }) => read && mediaTypes.includes(type));
    if (format) return { schema: envelopeOf(format)?.request?.(json(), components.rowsOf(kind)) };
    return {
      schema: json(),
      examples: type === JSON_TYPE && examples.length > 0 ? Object.fromEntries(examples) : undefined,
    };
  };
  return {
    required: all.some(({ required }) => required),
    content: Object.fromEntries(bodyTypes.map((type) => [type, mediaTypeObject(type)])),
  };
}

function securityOf({ authentication }: Operation, { schemes }: Outline): Row[] {
  const any = schemes.map((scheme) => ({ [scheme.toLowerCase()]: [] }));
  return { required: any, optional: [...any, {}], none: [] }[authentication];
}

function operationObject(operation: Operation, outline: Outline, components: Components): Row {
  const { name, title, description, kind, parameters, requestHeaders } = operation;
  const headers = mergeHeaders<Header>(outline.design.requestHeaders, requestHeaders);
  return {
    operationId: name,
    summary: title,
    description: description || undefined,
    tags: kind && [kind.name],
    security: securityOf(operation, outline),
    parameters: [
      ...parameters.filter((one) => one.in !== 'body').map((one) => parameterObject(one, outline)),
      ...(operation.returns === 'file' ? [] : [{ $ref: '#/components/parameters/format' }]),
      ...(outline.languages ? [{ $ref: '#/components/parameters/lang' }] : []),
      ...headers
        .filter((one) => !IMPLIED.test(one.name))
        .map((one) => ({ name: one.name, in: 'header', ...headerObject(one) })),
    ],
    requestBody: requestBody(operation, outline, components),
    responses: responsesOf(operation, outline, components),
  };
}

export function describe(given: Design, context: DescribeContext): string {
  const outline = outlineOf(given, context);
  const { design, languages, title, version, base, resources, schemes, isSecured, formats, phrases } = outline;
  const components = createComponents(design, outline.operations, phrases);
  const paths = resources.map(({ path, operations }) => [
    spellVariables(path, (name) => `{${name}}`),
    Object.fromEntries(operations.map((one) => [one.method.toLowerCase(), operationObject(one, outline, components)])),
  ]);
  const format = {
    name: '_format',
    in: 'query',
    description: phrases['reference.format'],
    schema: { type: 'string', enum: formats.map(({ name }) => name) },
  };
  const lang = languages && {
    name: '_lang',
    in: 'query',
    description: phrases['reference.lang'],
    schema: { type: 'string', enum: languages },
  };
  const responses = { Problem: problemResponse(outline, components) };
  const securitySchemes = schemes.map((name) => [name.toLowerCase(), { type: 'http', scheme: name.toLowerCase() }]);
  return jsonText({
    openapi: '3.1.0',
    info: { title, version, description: design.description },
    servers: base === undefined ? undefined : [{ url: base }],
    tags: Object.entries(design.kinds ?? {}).map(([name, { description }]) => ({ name, description })),
    paths: Object.fromEntries(paths),
    components: {
      schemas: Object.fromEntries([...components.schemas].sort(([a], [b]) => (a < b ? -1 : 1))),
      parameters: { format, lang },
      responses,
      securitySchemes: isSecured ? Object.fromEntries(securitySchemes) : undefined,
    },
  });
}
