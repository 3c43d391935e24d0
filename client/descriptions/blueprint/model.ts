// The resources and actions of an API Blueprint, out of the parser's tree.

import { defined } from '../../../transitions/row.js';
import { asRow, asRows } from '../../../transitions/wstl/read-transition.js';
import type { ClientInput } from '../../document.js';
import {
  attributeOf,
  childrenOf,
  type Element,
  hasClass,
  inputOf,
  membersOf,
  metaOf,
  structureOf,
  type Types,
  textIn,
} from './elements.js';

export interface BlueprintAction {
  readonly relation: string | undefined;
  readonly title: string | undefined;
  readonly method: string;
  readonly href: string;
  readonly parameters: readonly ClientInput[];
  /** Undefined if the Blueprint does not describe the body with attributes. */
  readonly attributes: readonly ClientInput[] | undefined;
  /** The keys of a sample JSON body, where there is one. */
  readonly sampleKeys: readonly string[];
  readonly requestTypes: readonly string[];
  readonly responseTypes: readonly string[];
  readonly response: Element | undefined;
}

export interface BlueprintResource {
  readonly name: string | undefined;
  readonly href: string;
  readonly type: Element | undefined;
  readonly actions: readonly BlueprintAction[];
}

export interface Blueprint {
  readonly title: string | undefined;
  readonly host: string | undefined;
  readonly types: Types;
  readonly resources: readonly BlueprintResource[];
}

function descendants(element: Element, kind: string): Element[] {
  return childrenOf(element).flatMap((child) => (child.element === kind ? [child] : descendants(child, kind)));
}

function pairIn(list: Element | undefined, key: string): string | undefined {
  return textIn(membersOf(list, new Map()).find(({ name }) => name.toLowerCase() === key)?.value);
}

function contentTypes(messages: readonly Element[]): string[] {
  return [...new Set(messages.flatMap((message) => pairIn(attributeOf(message, 'headers'), 'content-type') ?? []))];
}

function keysOfSample(request: Element): string[] {
  try {
    const sample = childrenOf(request, 'asset').find((asset) => hasClass(asset, 'messageBody'));
    return Object.keys(asRow(JSON.parse(textIn(sample) ?? '')) ?? {});
  } catch {
    return [];
  }
}

/**
 * The parser keeps a method on its requests, so an action with neither a request nor a response has none. It warns of
 * each such action in turn, with the line of its heading.
 */
function bareMethods(result: Element, api: Element, text: string): Map<Element, string | undefined> {
  const lines = text.split('\n');
  const headings = childrenOf(result, 'annotation')
    .filter((annotation) => textIn(annotation) === 'action is missing a response')
    .map((annotation) => descendants(attributeOf(annotation, 'sourceMap') ?? {}, 'number')[0])
    .map((start) => lines[Number(attributeOf(start, 'line')?.content) - 1] ?? '');
  const methodIn = (heading = ''): string | undefined =>
    (/\[([A-Z]+)(?:\s[^\]]*)?\][\s#]*$/.exec(heading) ?? /^[\s#]*([A-Z]+)\b/.exec(heading))?.[1];
  const bare = descendants(api, 'transition').filter((each) => descendants(each, 'httpRequest').length === 0);
  return new Map(bare.map((transition, index) => [transition, methodIn(headings[index])]));
}

function readAction(transition: Element, resource: Element, types: Types, bareMethod = 'GET'): BlueprintAction {
  const [requests, answers] = [descendants(transition, 'httpRequest'), descendants(transition, 'httpResponse')];
  const responses = answers.filter((response) => String(attributeOf(response, 'statusCode')?.content).startsWith('2'));
  const body = requests.map(structureOf).find(Boolean) ?? asRow(attributeOf(transition, 'data')?.content);
  const attributes = membersOf(body, types).map((member) => inputOf(member, types));
  const variables = [resource, transition].flatMap((owner) => membersOf(attributeOf(owner, 'hrefVariables'), types));
  return {
    relation: textIn(attributeOf(transition, 'relation')),
    title: metaOf(transition, 'title'),
    method: textIn(attributeOf(requests[0], 'method')) ?? bareMethod,
    href: textIn(attributeOf(transition, 'href')) ?? textIn(attributeOf(resource, 'href')) ?? '/',
    parameters: [...new Map(variables.map((member) => [member.name, inputOf(member, types)])).values()].map((input) =>
      defined({ ...input, untyped: input.type === undefined || undefined, inUrl: true }),
    ),
    attributes: attributes.length > 0 ? attributes : undefined,
    sampleKeys: [...new Set(requests.flatMap(keysOfSample))],
    requestTypes: contentTypes(requests),
    responseTypes: contentTypes(responses),
    response: responses.map(structureOf).find(Boolean),
  };
}

export function readBlueprint(parsed: unknown, text: string): Blueprint {
  const result = asRow(parsed) ?? {};
  const fault = childrenOf(result, 'annotation').find((annotation) => hasClass(annotation, 'error'));
  if (fault) throw new SyntaxError(`The API Blueprint cannot be read: ${textIn(fault)}`);
  const api = childrenOf(result, 'category')[0] ?? {};
  const structures = descendants(api, 'dataStructure').flatMap(({ content }): Element[] => asRows([content]) ?? []);
  const types = new Map(
    structures.flatMap((type) => (metaOf(type, 'id') ? [[metaOf(type, 'id') ?? '', type] as const] : [])),
  );
  const methods = bareMethods(result, api, text);
  const resources = descendants(api, 'resource').map((resource) => ({
    name: metaOf(resource, 'title'),
    href: textIn(attributeOf(resource, 'href')) ?? '/',
    type: structureOf(resource),
    actions: childrenOf(resource, 'transition').map((transition) =>
      readAction(transition, resource, types, methods.get(transition)),
    ),
  }));
  return { title: metaOf(api, 'title'), host: pairIn(attributeOf(api, 'metadata'), 'host'), types, resources };
}
