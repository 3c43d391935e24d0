// SPORE: one method for each transition.
import type { Design, Row } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import { jsonText } from './notation/json-schema.js';
import { requiredHeaders } from './notation/raw-request.js';
import { answerInWords } from './outline/answers.js';
import { flattened } from './outline/groups.js';
import { headersInWords } from './outline/headers.js';
import { hasJson, JSON_TYPE, type Operation, parametersIn } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import type { Parameter } from './outline/parameters.js';
import { spellVariables } from './outline/paths.js';
import { explain } from './outline/rules-in-words.js';

/** A placeholder is a colon and a name, with no way to escape one. So a colon of the path itself is encoded. */
function withPlaceholders(path: string): string {
  return spellVariables(path.replaceAll(':', '%3A'), (name) => `:${name}`);
}

/** `parameters` are all that a caller gives by name, wherever their placeholders put them. */
function requestOf(operation: Operation, parameters: readonly Pick<Parameter, 'name' | 'required'>[], base = ''): Row {
  const { method, path, query, title, description } = operation;
  const required = new Set(parameters.filter((parameter) => parameter.required).map(({ name }) => name));
  // The specification forbids a name in both lists.
  return {
    method,
    path: withPlaceholders((path.slice(base.length) || '/') + query),
    required_params: [...required],
    optional_params: parameters.map(({ name }) => name).filter((name) => !required.has(name)),
    description: title,
    documentation: description || undefined,
  };
}

function methodOf(operation: Operation, outline: Outline): Row {
  const { description, bodyTypes, statuses, authentication } = operation;
  const body = flattened(parametersIn(operation, 'body'));
  const fields = body.filter(({ inputs }) => inputs === undefined);
  const isJson = bodyTypes.includes(JSON_TYPE);
  // A header that has to be sent becomes a parameter of its name. Credentials are a middleware's business.
  const headers = requiredHeaders(operation, outline).map(
    ({ name }) => [name, name.toLowerCase().replace(/\W/g, '_')] as const,
  );
  // A body is the payload, unless it needs a file: then its inputs are parameters, which `form-data` places.
  const parameters = [
    ...operation.parameters.filter((parameter) => parameter.in !== 'body'),
    ...(isJson ? [] : fields),
    ...headers.map(([, name]) => ({ name, required: true })),
  ];
  // A parameter is a bare name, so all its rules are in words.
  const inputs = flattened(operation.parameters).map((input) => `${input.name}: ${explain(input, outline.phrases)}`);
  return {
    ...requestOf(operation, parameters),
    documentation:
      [description, ...inputs, ...headersInWords(operation), ...answerInWords(operation, outline)]
        .filter(Boolean)
        .join('\n') || undefined,
    headers: {
      ...(operation.returns !== 'file' && hasJson(operation) && { Accept: JSON_TYPE }),
      ...(isJson && { 'Content-Type': JSON_TYPE }),
      ...Object.fromEntries(headers.map(([name, parameter]) => [name, `:${parameter}`])),
    },
    ...(isJson && { [body.some(({ required }) => required) ? 'required_payload' : 'optional_payload']: true }),
    ...(body.length > 0 &&
      !isJson && { 'form-data': Object.fromEntries(fields.map(({ name }) => [name, `:${name}`])) }),
    expected_status: statuses.map(({ status }) => status).filter((status) => status < 400),
    // Middlewares send credentials only where this is true, and a guard that may ask for them needs them.
    authentication: authentication !== 'none',
  };
}

/** A link to another site is a method with a base URL of its own. */
function outsideMethod(operation: Operation): (readonly [string, Row])[] {
  const [origin] = /^https?:\/\/[^/{]+(?=\/|$)/i.exec(operation.path) ?? [];
  if (origin === undefined) return [];
  return [
    [
      operation.name,
      { base_url: origin, ...requestOf(operation, operation.parameters, origin), authentication: false },
    ],
  ];
}

export function describe(design: Design, context: DescribeContext): string {
  const outline = outlineOf(design, context);
  const methods = outline.operations.map((operation) => [operation.name, methodOf(operation, outline)] as const);
  return jsonText({
    name: outline.title,
    version: outline.version,
    description: [design.description, ...headersInWords(outline.design)].filter(Boolean).join('\n') || undefined,
    base_url: context.base,
    formats: ['json'],
    authentication: design.authentication ?? false,
    methods: Object.fromEntries([...methods, ...outline.outside.flatMap(outsideMethod)]),
  });
}
