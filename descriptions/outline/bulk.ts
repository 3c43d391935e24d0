// A write for several rows, as an operation of its own at `/_bulk/NAME`.
import type { Action } from '../../transitions/document.js';
import type { Design, Kind } from '../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { encodeValue } from '../../transitions/template.js';
import { type Operation, operationWith, type Surroundings } from './operation.js';
import type { Parameter } from './parameters.js';
import { type Sample, samplesOf } from './samples.js';

function freeName(name: string, taken: readonly string[]): string {
  return taken.includes(name) ? freeName(`${name}_`, taken) : name;
}

/** The kind of the rows that answer such a write, under a name that the design does not use. */
export function resultKind({ kinds = {} }: Design, phrases: Phrases): [name: string, kind: Kind] {
  const fields = (['href', 'status', 'detail', 'outcome', 'retryAfter'] as const).map((name) => ({
    name,
    type: name === 'status' || name === 'retryAfter' ? ('integer' as const) : ('text' as const),
    required: name !== 'outcome' && name !== 'retryAfter',
    description: phrases[`reference.bulk-${name}`],
  }));
  const kind = { description: phrases['reference.bulk-result'], id: 'href', fields };
  return [freeName('bulkResult', Object.keys(kinds)), kind];
}

/** A sample of the write for one row, whose URL moves into the body. */
function forRows(sample: Sample, rows: Parameter, path: string, variables: readonly string[], base: string): Sample {
  const urls = [base + sample.url];
  const hasFile = sample.values.some(([{ type }]) => type === 'file');
  return {
    description: sample.description,
    url: path,
    values: [[rows, urls], ...sample.values],
    json: hasFile ? undefined : { [rows.name]: urls, ...sample.json },
    unknown: [...new Set(sample.unknown.map((name) => (variables.includes(name) ? rows.name : name)))],
  };
}

/** `single` is the write for one row. What its guards refuse is a row's status here, and not the request's. */
export function bulkOperation(single: Operation, kind: string, surroundings: Surroundings): Operation {
  const { design, phrases, limits, url } = surroundings;
  const { constraints, once, requestHeaders } = single.action;
  const path = `/_bulk/${encodeValue(single.name)}`;
  const names = design.transitions.map(({ name }) => name);
  const rows: Parameter = {
    name: '_rows',
    in: 'body',
    description: phrases['reference.bulk-rows'],
    required: true,
    multiple: true,
    minItems: 1,
    maxItems: limits?.bulk,
  };
  const inPath = single.parameters.filter((parameter) => parameter.in === 'path');
  const inputs = single.parameters.flatMap((parameter): Parameter[] =>
    parameter.in === 'path' ? [] : [{ ...parameter, in: 'body' }],
  );
  const action: Action = {
    name: freeName(`${single.name}InBulk`, names),
    href: path,
    action: 'append',
    type: 'unsafe',
    prompt: say(phrases['reference.bulk-title'], { prompt: labelOf(single.action) }),
    description: say(phrases['reference.bulk'], { name: single.name }),
    kind,
    returns: 'collection',
    inputs: [],
    constraints,
    once,
    formats: single.action.formats,
    requestHeaders,
    statuses: {
      200: phrases['reference.bulk-200'],
      413: phrases['reference.bulk-413'],
      422: phrases['reference.bulk-422'],
    },
  };
  const { authentication, hasPages } = single;
  const circumstances = {
    action,
    behaviour: {},
    parameters: [rows, ...inputs],
    authentication,
    hasPages,
    isBulk: true,
  };
  const variables = inPath.map(({ name }) => name);
  const samples = samplesOf(single.action, [...inPath, ...inputs], design).map((sample) =>
    forRows(sample, rows, path, variables, url),
  );
  return operationWith(circumstances, { path, query: '' }, samples, surroundings);
}
