// OpenAPI 3.0 and 3.1.
import type { Header } from '../../model.js';
import { defined, isRow } from '../../row.js';
import type { Api } from '../api.js';
import { child, type Node, textAt } from '../source/node.js';
import { refusal } from '../source/notes.js';
import { readAnswer } from './content.js';
import { bodyOf, contentsOf, parametersOf, securityOf } from './openapi-parameters.js';
import { checkCount, type Draft, type Reading, settled } from './reading.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'];
const ROOT_KEYS = ['openapi', 'info', 'servers', 'paths', 'components', 'security', 'webhooks'];
const OPERATION_KEYS = [
  ...['operationId', 'summary', 'description', 'parameters', 'requestBody', 'responses', 'security', 'servers'],
  'callbacks',
];

function checkVersion(root: Node): void {
  if (textAt(root, 'openapi')?.match(/^3(?:\.|$)/)) return;
  const key = child(root, 'swagger').value === undefined ? 'openapi' : 'swagger';
  const what = key === 'swagger' ? 'Swagger 2.0' : `OpenAPI ${textAt(root, key) ?? 'with no version'}`;
  const advice = key === 'swagger' ? ' Convert it first, for instance with swagger2openapi.' : '';
  throw refusal(child(root, key), `This is ${what}, and only OpenAPI 3 is read.${advice}`);
}

/** The first server, with each variable at its default. */
function serverOf(holder: Node, { notes }: Reading): Api['server'] {
  const [at, second] = notes.entries(child(holder, 'servers'));
  if (second) notes.design(second, 'Only the first server is used.');
  const url = at && textAt(at, 'url');
  if (at === undefined || url === undefined) return undefined;
  const filled = url.replace(/\{([^{}]*)\}/g, (whole, name: string) => {
    const variable = child(at, 'variables', name);
    if (child(variable, 'default').value === undefined)
      return notes.fault(child(at, 'url'), `The server's variable "${name}" has no default.`) ?? whole;
    return notes.design(variable, "A server's variable is fixed at its default.") ?? textAt(variable, 'default') ?? '';
  });
  return { url: filled, at };
}

function responsesOf(request: Pick<Draft, 'at' | 'method' | 'path'>, reading: Reading): Partial<Draft> {
  const { notes, follow } = reading;
  const responses = notes.members(child(request.at, 'responses')).flatMap(([status, given]) => {
    const at = status.startsWith('x-') ? notes.design(given, 'An extension is left out.') : follow(given);
    if (at) notes.unread(at, ['description', 'content', 'headers'], ['links', 'summary']);
    const meaning = textAt(given, 'description') ?? (at && textAt(at, 'description')) ?? '';
    return at ? { status, at, meaning, hasContent: child(at, 'content').value !== undefined } : [];
  });
  const successes = responses.filter(({ status }) => status.startsWith('2'));
  const main =
    successes.find(({ hasContent }) => hasContent) ??
    successes[0] ??
    responses.find(({ status }) => status === 'default');
  for (const { at } of responses.filter((one) => one !== main && (one.hasContent || !/^\d+$/.test(one.status))))
    notes.design(at, 'Of any answer but the first success, only a numbered status and its meaning are kept.');
  const headers = (main ? notes.members(child(main.at, 'headers')) : []).map(([name, given]): Header => {
    return defined({ name, description: textAt(follow(given) ?? given, 'description') });
  });
  const numbered = responses.filter(({ status }) => /^[1-5]\d\d$/.test(status));
  return {
    ...(main && readAnswer(contentsOf(main.at, reading), request, reading)),
    statuses: numbered.length > 0 ? Object.fromEntries(numbered.map((one) => [one.status, one.meaning])) : undefined,
    responseHeaders: headers.length > 0 ? headers : undefined,
  };
}

function operationOf(root: Node, item: Node, key: string, method: string, reading: Reading): Draft | undefined {
  const { notes } = reading;
  const at = child(item, method.toLowerCase());
  if (!isRow(at.value)) return notes.fault(at, 'An operation must be an object.');
  notes.unread(at, OPERATION_KEYS, ['tags', 'externalDocs', 'deprecated']);
  for (const [, callback] of notes.members(child(at, 'callbacks'))) notes.lost(callback, 'A callback is left out.');
  // A query or a fragment in the key is a common way to have two operations on one path.
  const [, path = '', query] = /^([^?#]*)(?:\?([^#]+))?/.exec(key) ?? [];
  const [security, content] = [securityOf(root, at, reading), bodyOf(at, reading)];
  const own = parametersOf([item, at], reading);
  const keys = security.parameters.filter((one) => !own.some(({ input }) => input.name === one.input.name));
  return {
    at,
    method,
    path,
    query,
    name: textAt(at, 'operationId')?.trim() || undefined,
    prompt: textAt(at, 'summary') ?? textAt(item, 'summary'),
    description: textAt(at, 'description') ?? textAt(item, 'description'),
    server: (serverOf(at, reading) ?? serverOf(item, reading))?.url,
    authentication: security.authentication,
    body: content.body,
    parameters: [...own, ...content.parameters, ...keys],
    ...responsesOf({ at, method, path }, reading),
  };
}

export function readOpenApi(root: Node, reading: Reading): Api {
  const { notes, follow, kinds } = reading;
  checkVersion(root);
  notes.unread(root, ROOT_KEYS, ['tags', 'externalDocs', 'jsonSchemaDialect', '$schema']);
  const info = child(root, 'info');
  notes.unread(info, ['title', 'version', 'description'], ['summary', 'termsOfService', 'contact', 'license']);
  for (const [, hook] of notes.members(child(root, 'webhooks'))) notes.lost(hook, 'A webhook is left out.');
  const drafts: Draft[] = [];
  for (const [key, given] of notes.members(child(root, 'paths'))) {
    const item = key.startsWith('x-') ? notes.design(given, 'An extension is left out.') : follow(given);
    if (item === undefined) continue;
    notes.unread(item, [...METHODS, 'summary', 'description', 'parameters', 'servers']);
    for (const [method] of notes.members(item).filter(([name]) => METHODS.includes(name))) {
      const draft = operationOf(root, item, key, method.toUpperCase(), reading);
      if (draft) drafts.push(draft);
    }
    checkCount(drafts, item);
  }
  return defined({
    title: textAt(info, 'title'),
    version: textAt(info, 'version'),
    description: textAt(info, 'description'),
    server: serverOf(root, reading),
    operations: settled(drafts, notes),
    kinds: kinds.all(),
  });
}
