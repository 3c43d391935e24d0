// An OpenAPI 3.1 document: its operations, with their parameters, bodies and security.
import type { Header, Row } from '../../transitions/model.js';
import type { ServedFormat } from '../context.js';
import { formBodySchema, jsonBodySchema, parameterSchema, remarksOn } from '../notation/input-schema.js';
import { jsonText, type Schema, TEXT } from '../notation/json-schema.js';
import { carriesCredentials, type Scheme } from '../outline/credentials.js';
import { flattened, withoutFiles } from '../outline/groups.js';
import { mergeHeaders } from '../outline/headers.js';
import { JSON_TYPE, MULTIPART, type Operation, PLAIN_TEXT, parametersIn, URLENCODED } from '../outline/operation.js';
import type { Outline } from '../outline/outline.js';
import type { Parameter } from '../outline/parameters.js';
import { spellVariables } from '../outline/paths.js';
import { showsResource } from '../outline/statuses.js';
import { type Components, createComponents } from './components.js';
import { envelopeOf } from './envelopes/formats.js';
import { headerObject, problemResponse, responsesOf } from './responses.js';

/** OpenAPI has header parameters of these names ignored: other fields say the same. */
const IMPLIED = /^(?:accept|content-type)$/i;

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

function requestBody(
  operation: Operation,
  { phrases }: Outline,
  components: Components,
  isPlain: boolean,
): Row | undefined {
  const { samples, kind, formats } = operation;
  const all = parametersIn(operation, 'body');
  const fileless = withoutFiles(all);
  const hasFile = flattened(all).some(({ type }) => type === 'file');
  const bodyTypes = operation.bodyTypes.filter(
    (type) => !isPlain || type === JSON_TYPE || (type === MULTIPART && hasFile),
  );
  if (bodyTypes.length === 0) return undefined;
  const body = (): Schema => jsonBodySchema(fileless, phrases);
  // In a named schema, openapi-typescript takes a property with a default for one that is always there.
  const json = isPlain ? body : (): Schema => components.inputOf(operation.name, body);
  const examples = samples.flatMap(({ description, json: value, unknown }, index) =>
    value && unknown.length === 0 ? [[`example${index + 1}`, { summary: description, value }]] : [],
  );
  const mediaTypeObject = (type: string): Row => {
    if (type === MULTIPART || type === URLENCODED)
      return { schema: formBodySchema(type === MULTIPART ? all : fileless, phrases) };
    const format = formats.findLast(({ read, mediaTypes }) => read && mediaTypes.includes(type));
    if (format) return { schema: envelopeOf(format)?.request?.(json(), components.rowsOf(kind)) };
    if (type === PLAIN_TEXT) return { schema: TEXT };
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
  const any = schemes.map(({ name }) => ({ [name.toLowerCase()]: [] }));
  return { required: any, optional: [...any, {}], none: [] }[authentication];
}

/** A cookie whose name is not known can only be asked for as the whole header. */
function securityScheme({ name, header, cookie }: Scheme): Row {
  if (header === 'Authorization') return { type: 'http', scheme: name.toLowerCase() };
  return cookie ? { type: 'apiKey', in: 'cookie', name: cookie } : { type: 'apiKey', in: 'header', name: header };
}

function formatObject(formats: readonly ServedFormat[], { phrases }: Outline, required?: true): Row {
  const schema = { ...TEXT, enum: formats.map(({ name }) => name) };
  return { name: '_format', in: 'query', description: phrases['reference.format'], schema, required };
}

/** OpenAPI cannot have a client send `Accept`, so with one format `_format` is required wherever another would answer. */
function needsFormat({ returns, statuses, formats, byDefault }: Operation): boolean {
  // What a redirect leads to is asked for in the same format.
  const hasRows = returns !== 'file' && statuses.some(({ status }) => showsResource(status) || status === 303);
  return byDefault !== formats[0] && (hasRows || byDefault?.renderProblem !== undefined);
}

function formatParameter(operation: Operation, outline: Outline, isPlain: boolean): Row[] {
  if (operation.returns === 'file' && !isPlain) return [];
  const isNeeded = needsFormat(operation);
  if (operation.action.formats) return [formatObject(operation.formats, outline, isNeeded || undefined)];
  return [{ $ref: `#/components/parameters/${isNeeded ? 'json' : 'format'}` }];
}

function operationObject(operation: Operation, outline: Outline, components: Components, isPlain: boolean): Row {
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
      ...formatParameter(operation, outline, isPlain),
      ...(outline.languages ? [{ $ref: '#/components/parameters/lang' }] : []),
      ...headers
        .filter((one) => !IMPLIED.test(one.name) && !carriesCredentials(one, outline.schemes))
        .map((one) => ({ name: one.name, in: 'header', ...headerObject(one) })),
    ],
    requestBody: requestBody(operation, outline, components, isPlain),
    responses: responsesOf(operation, outline, components),
  };
}

export function documentOf(outline: Outline, isPlain = false): string {
  const { design, languages, title, version, base, resources, schemes, isSecured, formats, phrases } = outline;
  const components = createComponents(design, outline.operations, phrases);
  const paths = resources.map(({ path, operations }) => [
    spellVariables(path, (name) => `{${name}}`),
    Object.fromEntries(
      operations.map((one) => [one.method.toLowerCase(), operationObject(one, outline, components, isPlain)]),
    ),
  ]);
  const format = formatObject(formats, outline);
  const json = outline.operations.some(needsFormat) ? formatObject(formats, outline, true) : undefined;
  const lang = languages && {
    name: '_lang',
    in: 'query',
    description: phrases['reference.lang'],
    schema: { ...TEXT, enum: languages },
  };
  const responses = { Problem: problemResponse(outline, components) };
  const securitySchemes = schemes.map((scheme) => [scheme.name.toLowerCase(), securityScheme(scheme)]);
  return jsonText({
    openapi: '3.1.0',
    info: { title, version, description: design.description },
    servers: base === undefined ? undefined : [{ url: base }],
    tags: Object.entries(design.kinds ?? {}).map(([name, { description }]) => ({ name, description })),
    paths: Object.fromEntries(paths),
    components: {
      schemas: Object.fromEntries([...components.schemas].sort(([a], [b]) => (a < b ? -1 : 1))),
      parameters: { format, json, lang },
      responses,
      securitySchemes: isSecured ? Object.fromEntries(securitySchemes) : undefined,
    },
  });
}
