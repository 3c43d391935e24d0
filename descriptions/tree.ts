// The service as a YAML tree of literal and variable path segments, with the methods at each.
import type { Design, Row } from '../transitions/model.js';
import { yamlWriter } from '../transitions/syntax/write-yaml.js';
import type { DescribeContext } from './context.js';
import { answerInWords } from './outline/answers.js';
import { flattened } from './outline/groups.js';
import { headersInWords } from './outline/headers.js';
import { type Operation, parametersIn } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import type { Parameter } from './outline/parameters.js';
import { decoded, routeOf, variablesOf } from './outline/paths.js';
import { choicesOf, explain, sentences } from './outline/rules-in-words.js';

interface Branch {
  /** The segment as the first path through it spells it. */
  readonly segment: string;
  readonly variable: Parameter | undefined;
  readonly operations: Operation[];
  readonly children: Map<string, Branch>;
}

/** An untyped value is any string. */
function typeOf(parameter: Parameter): string | undefined {
  const { type } = parameter;
  if (parameter.inputs) return parameter.multiple ? 'list' : 'object';
  if (choicesOf(parameter)) return 'enumeration';
  if (type === 'number' || type === 'integer' || type === 'decimal') return 'numeric';
  return type === 'boolean' || type === 'date' || type === 'datetime' || type === 'file' ? type : undefined;
}

function methodOf(operation: Operation, outline: Outline): Row {
  const { phrases } = outline;
  const { title, description, parameters } = operation;
  const listed = flattened(parameters)
    .filter((parameter) => parameter.in !== 'path')
    .map((parameter) => ({
      [parameter.name]: {
        required: parameter.required ?? false,
        desc: explain(parameter, phrases),
        type: typeOf(parameter),
        values: choicesOf(parameter),
      },
    }));
  return {
    desc: [sentences([title, description, ...headersInWords(operation)]), ...answerInWords(operation, outline)].join(
      '\n',
    ),
    parameters: listed.length > 0 ? listed : undefined,
  };
}

function nodeOf({ variable, operations, children }: Branch, outline: Outline): Row {
  return {
    kind: variable ? 'variable' : 'literal',
    type: variable && typeOf(variable),
    values: variable && choicesOf(variable),
    desc: variable ? explain(variable, outline.phrases) : operations[0]?.title,
    ...Object.fromEntries(operations.map((operation) => [operation.method, methodOf(operation, outline)])),
    children: children.size > 0 ? childrenOf(children, outline) : undefined,
  };
}

/** A variable goes by its bare name, unless a literal beside it has that name or it is only part of its segment. */
function childrenOf(children: ReadonlyMap<string, Branch>, outline: Outline): Map<string, Row> {
  return new Map(
    Array.from(children.values(), (branch) => {
      const bare = /^\{([^+}]*)\}$/.exec(branch.segment)?.[1];
      const key = bare !== undefined && !children.has(bare) ? bare : decoded(branch.segment) || '/';
      return [key, nodeOf(branch, outline)];
    }),
  );
}

export function describe(design: Design, context: DescribeContext): string {
  const outline = outlineOf(design, context);
  const top = new Map<string, Branch>();
  for (const { path, operations } of outline.resources) {
    const variables = operations.flatMap((operation) => parametersIn(operation, 'path'));
    let [siblings, branch]: [Map<string, Branch>, Branch | undefined] = [top, undefined];
    for (const segment of path.replace(/^\/|\/$/g, '').split('/')) {
      const variable = variables.find(({ name }) => name === variablesOf(segment)[0]);
      branch = siblings.get(routeOf(segment)) ?? { segment, variable, operations: [], children: new Map() };
      siblings.set(routeOf(segment), branch);
      siblings = branch.children;
    }
    branch?.operations.push(...operations);
  }
  const { nodeOf, write } = yamlWriter();
  return write(nodeOf(childrenOf(top, outline)));
}
