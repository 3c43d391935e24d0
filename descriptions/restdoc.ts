// RestDoc 1, which is also the answer to OPTIONS.
import type { Design, Header, Row } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import { anchoredPattern, decimalPattern, escaped, jsonBodySchema } from './notation/input-schema.js';
import { arrayOf, jsonText, type Schema } from './notation/json-schema.js';
import { standaloneSchema } from './notation/kind-schema.js';
import { sampleRequest } from './notation/raw-request.js';
import { kindId } from './notation/unique-names.js';
import { withoutFiles } from './outline/groups.js';
import { JSON_TYPE, type Operation, parametersIn } from './outline/operation.js';
import { type Outline, outlineOf, type Resource } from './outline/outline.js';
import { type Parameter, templateVariable } from './outline/parameters.js';
import { beginsWith, routeOf, variableName } from './outline/paths.js';
import { choicesOf, explain, meaningOf, sentences } from './outline/rules-in-words.js';
import { showsResource, withGeneral } from './outline/statuses.js';

/** Enters a schema in the document's set and gives its URI. */
type Register = (name: string, schema: Schema) => string;

const TYPE_PATTERNS: Readonly<Partial<Record<NonNullable<Parameter['type']>, string>>> = {
  integer: '^[+-]?\\d+$',
  number: '^[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?$',
  boolean: '^(?:true|false|on|off|yes|no|1|0)$',
  date: '^\\d{4}-\\d{2}-\\d{2}$',
};

/** Section 2.3: a value has to match any one of them. */
function validationsOf(parameter: Parameter): Row[] | undefined {
  const literal = (value: unknown): string => `^${escaped(String(value))}$`;
  const { type = 'text', isJoined } = parameter;
  if (isJoined) {
    const one = `(?:${choicesOf(parameter)
      ?.map((value) => escaped(String(value)))
      .join('|')})`;
    return [{ type: 'match', pattern: `^${one}(?:,${one})*$` }];
  }
  const pattern =
    type === 'decimal' ? decimalPattern(parameter) : (anchoredPattern(parameter.pattern) ?? TYPE_PATTERNS[type]);
  const patterns = choicesOf(parameter)?.map(literal) ?? (pattern === undefined ? undefined : [pattern]);
  return patterns?.map((source) => ({ type: 'match', pattern: source }));
}

function headersOf(headers: readonly Header[] = []): Row {
  return Object.fromEntries(
    headers.map((header) => [header.name, { description: meaningOf(header), required: header.required ?? false }]),
  );
}

function rowsSchema(
  { kind, returns, action }: Operation,
  { design, phrases }: Outline,
  register: Register,
): string | undefined {
  if (kind === undefined || returns === 'file' || (action.type === 'unsafe' && returns === undefined)) return undefined;
  const enter = (name: string, around: (row: Schema) => Schema): string =>
    register(name, standaloneSchema(kind, design.kinds, phrases, around));
  if (returns === undefined) return enter(`westl-data-${kind.name}`, (row) => ({ anyOf: [row, arrayOf(row)] }));
  return returns === 'resource' ? enter(kindId(kind.name), (row) => row) : enter(`westl-rows-${kind.name}`, arrayOf);
}

function methodOf(operation: Operation, outline: Outline, mount: string, register: Register): Row {
  const { name, title, description, statuses, bodyTypes, samples } = operation;
  const inJson = withoutFiles(parametersIn(operation, 'body'));
  const isFile = operation.returns === 'file';
  const offered = isFile ? ['*/*'] : operation.formats.flatMap(({ mediaTypes }) => mediaTypes);
  const types = statuses.some(({ status }) => showsResource(status)) ? offered : [];
  const general = outline.statuses.filter(({ status }) => !isFile || status !== 406);
  return {
    description: sentences([title, description]),
    statusCodes: Object.fromEntries(withGeneral(statuses, general).map((s) => [s.status, s.meaning])),
    accepts: bodyTypes.map((type) => ({
      type,
      schema: type === JSON_TYPE ? register(name, jsonBodySchema(inJson, outline.phrases)) : undefined,
    })),
    headers: headersOf(operation.requestHeaders),
    response: {
      types: types.map((type) => ({
        type,
        schema: type === JSON_TYPE ? rowsSchema(operation, outline, register) : undefined,
      })),
      headers: headersOf(operation.responseHeaders),
    },
    examples: samples.map((sample) => {
      const { headers, body } = sampleRequest(sample, operation, outline);
      return { path: mount + sample.url, headers: Object.fromEntries(headers), body: body ?? '' };
    }),
  };
}

function resourceOf({ name, path, operations }: Resource, outline: Outline, mount: string, register: Register): Row {
  const inUrl = operations.flatMap(({ parameters }) => parameters.filter((parameter) => parameter.in !== 'body'));
  const parameters = inUrl.filter((one, index) => inUrl.findIndex((other) => other.name === one.name) === index);
  const inQuery = parameters.filter((parameter) => parameter.in === 'query');
  const variables = inQuery.map(templateVariable);
  return {
    id: name,
    description: operations[0]?.action.description ?? operations[0]?.title,
    path: mount + path + (variables.length > 0 ? `{?${variables.join(',')}}` : ''),
    params: Object.fromEntries(
      parameters.map((parameter) => [
        parameter.in === 'path' ? parameter.name : variableName(parameter.name),
        { description: explain(parameter, outline.phrases), validations: validationsOf(parameter) },
      ]),
    ),
    methods: Object.fromEntries(operations.map((one) => [one.method, methodOf(one, outline, mount, register)])),
  };
}

/** The resources whose paths begin with `asked` (section 3.2). The one at `route`, if any, comes first. */
export function describeBelow(outline: Outline, asked: string, route?: string): string {
  const { design, url } = outline;
  const mount = new URL(url).pathname.replace(/\/$/, '');
  const schemas = new Map<string, Row>();
  const register: Register = (name, schema) => {
    const uri = `${url}/_description#${encodeURIComponent(name)}`;
    schemas.set(uri, { type: 'inline', schema });
    return uri;
  };
  const isAsked = ({ path }: Resource): boolean => route !== undefined && routeOf(path) === routeOf(route);
  const below = outline.resources.filter((resource) => !isAsked(resource) && beginsWith(resource.path, asked));
  const resources = [...outline.resources.filter(isAsked), ...below].map((resource) =>
    resourceOf(resource, outline, mount, register),
  );
  return jsonText({
    schemas: Object.fromEntries(schemas),
    headers: { request: headersOf(design.requestHeaders), response: headersOf(design.responseHeaders) },
    resources,
  });
}

export function describe(design: Design, context: DescribeContext): string {
  return describeBelow(outlineOf(design, context), '/');
}
