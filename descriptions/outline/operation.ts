// One transition as an HTTP request with its answers: everything that any format says about it.
import type { Action, RuntimeDocument } from '../../transitions/document.js';
import { optionsUrl } from '../../transitions/inputs/fill.js';
import type { Design, Header } from '../../transitions/model.js';
import { labelOf, type Phrases } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import { isOutside, methodOf, textInputOf } from '../../transitions/transition.js';
import { type DescribeContext, formatsNamed, type ServedFormat } from '../context.js';
import { schemesOf } from './credentials.js';
import { needsFile } from './groups.js';
import { type ResponseHeader, requestHeadersOf, responseHeadersOf } from './headers.js';
import {
  inputParameters,
  listParameters,
  type Parameter,
  pagingParameters,
  type SearchOf,
  templateVariable,
} from './parameters.js';
import { type Address, addressOf } from './paths.js';
import { constraintRule, sentences } from './rules-in-words.js';
import { type Sample, samplesOf } from './samples.js';
import { type Circumstances, type Status, statusesOf } from './statuses.js';

export const JSON_TYPE = 'application/json';
export const PLAIN_TEXT = 'text/plain';
export const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

export interface Operation extends Address, Circumstances {
  readonly name: string;
  readonly title: string;
  /** The transition's own description, and then how its inputs go together. It may be empty. */
  readonly description: string;
  /** That without the transition's own words. */
  readonly remarks: string;
  readonly method: ReturnType<typeof methodOf>;
  /** The whole URI template, with every parameter of the query. */
  readonly template: string;
  readonly kind: RuntimeDocument['kind'];
  /** The shape of the answer's data, where it is certain. */
  readonly returns: Action['returns'];
  /** That, or else the shape that the path suggests. */
  readonly likely: NonNullable<Action['returns']>;
  readonly bodyTypes: readonly string[];
  /** The formats of its answers that are described, and the one that is given when none is asked for. */
  readonly formats: readonly ServedFormat[];
  readonly byDefault: ServedFormat | undefined;
  readonly statuses: readonly Status[];
  readonly requestHeaders: readonly Header[];
  readonly responseHeaders: readonly ResponseHeader[];
  readonly samples: readonly Sample[];
}

export interface Surroundings extends DescribeContext {
  /** With the kinds and the general headers that the library adds. */
  readonly design: Design;
  /** The context's base or, for formats that cannot do without one, where `westl serve` listens. */
  readonly url: string;
  readonly phrases: Phrases;
  /** Every format, where `formats` has those that the service serves and that are described. */
  readonly known: readonly ServedFormat[];
  /** Picks the formats to describe from those that are served. */
  readonly described: (served: readonly ServedFormat[]) => readonly ServedFormat[];
}

function servedBy({ formats }: Action, { known, design }: Surroundings): readonly ServedFormat[] {
  return formatsNamed(known, formats ?? design.formats);
}

export function hasJson({ formats }: Pick<Operation, 'formats'>): boolean {
  return formats.some(({ mediaTypes }) => mediaTypes.includes(JSON_TYPE));
}

function templateOf({ path, query }: Address, parameters: readonly Parameter[]): string {
  const names = parameters.filter((parameter) => parameter.in === 'query').map(templateVariable);
  return path + query + (names.length > 0 ? `{${query ? '&' : '?'}${names.join(',')}}` : '');
}

function bodyTypesOf(write: Action, parameters: readonly Parameter[], formats: readonly ServedFormat[]): string[] {
  const body = parameters.filter((parameter) => parameter.in === 'body');
  if (body.length === 0) return [];
  if (body.some((parameter) => parameter.required && needsFile(parameter))) return [MULTIPART];
  return [
    JSON_TYPE,
    ...(write.action === 'diff' ? ['application/merge-patch+json'] : []),
    URLENCODED,
    MULTIPART,
    ...formats.flatMap(({ read, mediaTypes }) => (read ? mediaTypes.slice(0, 1) : [])),
    ...(textInputOf(write) ? [PLAIN_TEXT] : []),
  ].filter((type, index, all) => all.indexOf(type) === index);
}

/** All that follows once it is known what a request carries and what guards it. */
export function operationWith(
  circumstances: Circumstances,
  address: Address,
  samples: readonly Sample[],
  surroundings: Surroundings,
): Operation {
  const { design, phrases, challenge } = surroundings;
  const { action, parameters } = circumstances;
  const declared = own(design.kinds, action.kind ?? '');
  const returns = action.paging ? 'collection' : action.returns;
  const isOne = action.type === 'unsafe' || action.rel?.includes('item') || address.path.endsWith('}');
  const statuses = statusesOf(circumstances, phrases);
  const isPatch = action.action === 'diff' ? action.inputs.length > 0 : parameters.some(({ nullable }) => nullable);
  const remarks = sentences([
    returns === 'file' ? phrases['reference.file'] : undefined,
    isPatch ? phrases['reference.patch'] : undefined,
    constraintRule(action.constraints, phrases),
    action.formats && `${phrases['reference.formats']}: ${action.formats.join(', ')}.`,
  ]);
  const served = servedBy(action, surroundings);
  const formats = surroundings.described(served);
  const codes = statuses.map(({ status }) => status);
  return {
    ...address,
    ...circumstances,
    name: action.name,
    title: labelOf(action),
    description: sentences([action.description, remarks]),
    remarks,
    method: methodOf(action),
    template: templateOf(address, parameters),
    kind: declared && { name: action.kind ?? '', ...declared },
    returns,
    likely: returns ?? (isOne ? 'resource' : 'collection'),
    bodyTypes: bodyTypesOf(action, parameters, formats),
    formats,
    byDefault: served[0],
    statuses,
    requestHeaders: requestHeadersOf(circumstances, schemesOf(challenge), phrases),
    responseHeaders: responseHeadersOf(circumstances, codes, phrases),
    samples,
  };
}

/** `inPath` are the variables of the address. `answeredBy` names the transition whose guards apply. */
export function operationOf(
  action: Action,
  inPath: readonly Parameter[],
  answeredBy: string,
  surroundings: Surroundings,
  address: Address = addressOf(action.href ?? ''),
): Operation {
  const { design, phrases, behaviours, challenge, limits, searched, base = '' } = surroundings;
  const behaviour = behaviours?.get(answeredBy) ?? {};
  const searchOf: SearchOf = ({ related }, path) =>
    searched?.has(related) && !isOutside(address.path) ? optionsUrl(base + address.path, action.name, path) : undefined;
  const parameters = [
    ...inPath,
    ...inputParameters(action, searchOf),
    ...listParameters(action, phrases),
    ...pagingParameters(action.paging, limits, phrases),
  ];
  const mayAsk = (behaviour.allow || action.statuses?.[401]) && challenge !== undefined ? 'optional' : 'none';
  const circumstances: Circumstances = {
    action,
    behaviour,
    parameters,
    authentication: (action.authentication ?? design.authentication) ? 'required' : mayAsk,
    hasPages: surroundings
      .described(servedBy(action, surroundings))
      .some(({ mediaTypes }) => mediaTypes.includes('text/html')),
  };
  return operationWith(circumstances, address, samplesOf(action, parameters, design), surroundings);
}

export function parametersIn({ parameters }: Pick<Operation, 'parameters'>, place: Parameter['in']): Parameter[] {
  return parameters.filter((parameter) => parameter.in === place);
}
