// Finds what is wrong with written cases, before any is sent.

import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { isRow, isScalar, own } from '../../transitions/row.js';
import type { Path } from '../../transitions/syntax/source.js';
import { placeholdersIn } from '../case.js';
import { isHeaderName, isHeaderValue } from '../http/header-syntax.js';

interface Fault {
  readonly path: Path;
  readonly message: string;
}

type Shape = Readonly<Record<string, readonly [test: (value: unknown) => boolean, wanted: string]>>;

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isSource = (value: unknown): boolean =>
  isText(value) && (/^body(?:\..+)?$/.test(value) || isHeaderName(/^headers\.(.*)$/.exec(value)?.[1] ?? ''));
const isHeader = ([name, value]: [string, unknown]): boolean =>
  isHeaderName(name) && (value === null || (isScalar(value) && isHeaderValue(String(value))));
const HEADERS = [
  (value: unknown) => isRow(value) && Object.entries(value).every(isHeader),
  'a map from header names to single values, each in Latin-1 on one line',
] as const;

const CASE: Shape = {
  name: [isScalar, 'text'],
  path: [isText, 'text, such as /tasks'],
  method: [
    (value) => isText(value) && /^(?:GET|HEAD|OPTIONS|POST|PUT|PATCH|DELETE)$/i.test(value),
    'GET, HEAD, OPTIONS, POST, PUT, PATCH or DELETE',
  ],
  parameters: [isRow, 'a map from names to values'],
  headers: HEADERS,
  expect: [isRow, 'a map with status, headers or body'],
  save: [
    (value) => isRow(value) && Object.values(value).every(isSource),
    'a map from names to parts of the answer, such as body.id or headers.location',
  ],
};

const EXPECTATION: Shape = {
  status: [
    (value) => typeof value === 'number' && /^[2-5]\d\d$/.test(String(value)),
    'a number from 200 to 599, without quotes',
  ],
  headers: HEADERS,
  body: [() => true, 'anything'],
};

function shapeFaults(value: unknown, shape: Shape, at: Path): Fault[] {
  return Object.entries(isRow(value) ? value : {}).flatMap(([key, entry]) => {
    const [test, wanted] = own(shape, key) ?? [];
    if (test === undefined)
      return { path: [...at, key], message: `There is no key "${key}". ${didYouMean(key, Object.keys(shape))}` };
    return entry === undefined || test(entry) ? [] : { path: [...at, key], message: `"${key}" must be ${wanted}.` };
  });
}

function placeholderFault(name: string, saved: ReadonlySet<string>): string | undefined {
  if (name.startsWith('env.'))
    return own(process.env, name.slice(4)) === undefined ? `The variable ${name.slice(4)} is not set.` : undefined;
  return saved.has(name) ? undefined : `No earlier case saves "${name}". ${didYouMean(name, saved)}`;
}

export function faultsIn(cases: unknown): Fault[] {
  if (!Array.isArray(cases)) return [{ path: [], message: 'The cases must be a list, such as "- path: /tasks".' }];
  const saved = new Set<string>();
  return cases.flatMap((entry: unknown, index): Fault[] => {
    if (!isRow(entry)) return [{ path: [index], message: 'A case must be a map with at least a path.' }];
    const faults = [...shapeFaults(entry, CASE, [index]), ...shapeFaults(entry.expect, EXPECTATION, [index, 'expect'])];
    if (entry.path === undefined) faults.push({ path: [index], message: 'A case needs a path.' });
    for (const key of ['path', 'parameters', 'headers', 'expect']) {
      for (const name of placeholdersIn(entry[key])) {
        const message = placeholderFault(name, saved);
        if (message) faults.push({ path: [index, key], message });
      }
    }
    for (const name of Object.keys(isRow(entry.save) ? entry.save : {})) saved.add(name);
    return faults;
  });
}
