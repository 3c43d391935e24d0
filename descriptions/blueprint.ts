// API Blueprint 1A, with the `Relation:` and the attributes from which a client can derive hypermedia controls.
import type { Design, Kind } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import {
  fieldAttributes,
  heading,
  indented,
  inputAttributes,
  oneLine,
  paragraphs,
  parameterLines,
} from './notation/mson.js';
import { sampleRequest } from './notation/raw-request.js';
import { typeName, uniqueNames } from './notation/unique-names.js';
import { headersInWords, mergeHeaders } from './outline/headers.js';
import { hasJson, JSON_TYPE, type Operation, parametersIn } from './outline/operation.js';
import { type Outline, outlineOf, type Resource } from './outline/outline.js';
import { routeOf } from './outline/paths.js';
import { type Status, showsResource, withStated } from './outline/statuses.js';

/** Words that a heading or a type's name cannot be. */
const KEYWORDS = ['Group', 'Model', 'Array', 'Object', 'String', 'Number', 'Boolean', 'Enum', 'Members', 'Items'];

interface Blueprint extends Outline {
  /** The names of the kinds' types. */
  readonly types: ReadonlyMap<string, string>;
  readonly relationFor: (name: string) => string;
  readonly titleFor: (name: string) => string;
}

/** The parser drops a relation that is not spelt in `[a-z0-9.-]`. */
function relationName(name: string): string {
  return typeName(name)
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, '-')
    .toLowerCase();
}

function dataType({ kind, likely }: Operation, { types }: Blueprint): string | undefined {
  const type = kind && likely !== 'file' ? types.get(kind.name) : undefined;
  return type && (likely === 'collection' ? `array[${type}]` : type);
}

function headerLines(headers: readonly (readonly [name: string, value: string])[]): string[] {
  const lines = headers.map((pair) => oneLine(pair.join(': ')));
  return lines.length > 0 ? ['+ Headers', '', ...indented(lines, 2), ''] : [];
}

function answerType(operation: Operation): string {
  return (hasJson(operation) ? undefined : operation.byDefault?.mediaTypes[0]) ?? JSON_TYPE;
}

function requestLines(operation: Operation, blueprint: Blueprint): string[] {
  return operation.samples.flatMap((sample, index) => {
    const { headers, body } = sampleRequest(sample, operation, blueprint);
    // A JSON body's type stands in the request's own line.
    const others = headers.filter(([name]) => !(sample.json && name === 'Content-Type'));
    return [
      `+ Request${index > 0 ? ` ${index + 1}` : ''}${sample.json ? ` (${JSON_TYPE})` : ''}`,
      '',
      ...indented([
        ...paragraphs(sample.description),
        ...headerLines([['Accept', operation.returns === 'file' ? '*/*' : answerType(operation)], ...others]),
        ...(body ? ['+ Body', '', ...indented(body.trimEnd().split(/\r\n?|\n/), 2), ''] : []),
      ]),
    ];
  });
}

function responseLines({ status, meaning }: Status, operation: Operation, blueprint: Blueprint): string[] {
  const type =
    showsResource(status) && answerType(operation) === JSON_TYPE ? dataType(operation, blueprint) : undefined;
  const stated = status < 400 ? mergeHeaders(blueprint.design.responseHeaders, operation.action.responseHeaders) : [];
  const headers = headerLines(
    stated.filter(({ name }) => !/^content-type$/i.test(name)).map(({ name, example }) => [name, example || 'VALUE']),
  );
  // A status that can have no body can have no text either.
  if (status === 204 || status === 304 || status < 200) return [`+ Response ${status}`, '', ...indented(headers)];
  const shown = operation.returns === 'file' ? 'application/octet-stream' : answerType(operation);
  const mediaType = status >= 400 ? ' (application/problem+json)' : showsResource(status) ? ` (${shown})` : '';
  const body = type ? `+ Attributes (${type})` : status >= 400 ? '+ Attributes (Problem)' : '+ Body';
  return [`+ Response ${status}${mediaType}`, '', ...indented([...paragraphs(meaning), ...headers, body, ''])];
}

function actionLines(operation: Operation, resource: Resource, blueprint: Blueprint): string[] {
  const { name, title, description, method, template, parameters, statuses } = operation;
  const inUrl = parameters.filter((parameter) => parameter.in !== 'body');
  const attributes = inputAttributes(parametersIn(operation, 'body'), blueprint.phrases);
  const isPlain = template === resource.path;
  return [
    `### ${heading(title) || heading(name)} [${method}${isPlain ? '' : ` ${template}`}]`,
    '',
    ...[description, ...headersInWords(operation)].flatMap((text) => paragraphs(text)),
    `+ Relation: ${blueprint.relationFor(name)}`,
    '',
    ...(isPlain ? [] : parameterLines(inUrl, blueprint.phrases)),
    ...(attributes.length > 0 ? ['+ Attributes', ...indented(attributes), ''] : []),
    ...requestLines(operation, blueprint),
    ...withStated(statuses, blueprint.design).flatMap((status) => responseLines(status, operation, blueprint)),
  ];
}

/** `defines` is the kind whose rows live here: a client finds a row's controls at the resource of its type's name. */
function resourceLines(resource: Resource, defines: (Kind & { name: string }) | undefined, blueprint: Blueprint) {
  const { name, path, operations } = resource;
  const [first] = operations;
  const type = first?.method === 'GET' ? dataType(first, blueprint) : undefined;
  const actions = blueprint.operations.filter((operation) => routeOf(operation.path) === routeOf(path));
  return [
    `## ${(defines && blueprint.types.get(defines.name)) ?? blueprint.titleFor(name)} [${path}]`,
    '',
    ...paragraphs(defines?.description),
    ...parameterLines(first ? parametersIn(first, 'path') : [], blueprint.phrases),
    ...(defines
      ? ['+ Attributes', ...indented(fieldAttributes(defines.fields, blueprint.types, blueprint.phrases)), '']
      : []),
    ...(type && !defines ? [`+ Attributes (${type})`, ''] : []),
    ...actions.flatMap((operation) => actionLines(operation, resource, blueprint)),
  ];
}

const PROBLEM: Kind = {
  fields: [
    { name: 'type', type: 'url', required: true, example: 'about:blank' },
    { name: 'title', type: 'text', required: true },
    { name: 'status', type: 'integer', required: true },
    { name: 'detail', type: 'text' },
    { name: 'errors', multiple: true },
  ],
};

export function describe(given: Design, context: DescribeContext): string {
  const outline = outlineOf(given, context);
  const { design } = outline;
  const kinds = Object.entries(design.kinds ?? {});
  const titleFor = uniqueNames(typeName, [...KEYWORDS, 'Problem']);
  const types = new Map(kinds.map(([name]) => [name, titleFor(name)]));
  const blueprint = { ...outline, types, titleFor, relationFor: uniqueNames(relationName) };
  const homeOf = (name: string): Resource | undefined =>
    outline.resources.find(
      ({ operations: [one] }) => one?.method === 'GET' && one.likely === 'resource' && one.kind?.name === name,
    );
  const structure = (title: string | undefined, { description, fields }: Kind): string[] => [
    `## ${title} (object)`,
    '',
    ...(description ? [...paragraphs(description), '### Properties', ''] : []),
    ...fieldAttributes(fields, types, outline.phrases),
    '',
  ];
  return [
    'FORMAT: 1A',
    ...(context.base ? [`HOST: ${context.base}`] : []),
    `VERSION: ${oneLine(outline.version)}`,
    '',
    `# ${heading(outline.title)}`,
    '',
    ...[design.description, ...headersInWords(design)].flatMap((text) => paragraphs(text)),
    ...outline.resources.flatMap((resource) => {
      const kind = resource.operations[0]?.kind;
      return resourceLines(resource, kind && homeOf(kind.name) === resource ? kind : undefined, blueprint);
    }),
    '# Data Structures',
    '',
    ...kinds.flatMap(([name, kind]) => (homeOf(name) ? [] : structure(types.get(name), kind))),
    ...structure('Problem', PROBLEM),
  ].join('\n');
}
