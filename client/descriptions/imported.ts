// OpenAPI, RestDoc and the tree schema: every operation is on offer on every page, and rows get their own.
import { isOnce, type Operation } from '../../transitions/import/api.js';
import type { Imported } from '../../transitions/import/index.js';
import { defined, isRow, own } from '../../transitions/row.js';
import { compileTemplate } from '../../transitions/template.js';
import { type ClientAction, type ClientDocument, EMPTY_DOCUMENT } from '../document.js';
import { isWebUrl } from '../links/url.js';
import { readJson } from '../readers/json.js';
import { fromMethod } from '../readers/parts/method.js';
import { withRows } from './design.js';
import { baseOf, type Entrance, type Setting } from './entrance.js';
import { formOf } from './imported/request.js';
import { rowFinder } from './imported/rows.js';

function mainBase({ language, api }: Imported, setting: Setting): string {
  // A tree names no server, and a service of ours has it just below its mount path.
  const isOurs = language === 'tree' && /\/_description(?:\?|$)/.test(setting.from ?? '');
  const base = baseOf(isOurs ? '.' : api.server?.url, setting);
  // RestDoc's paths start at the host, so they may hold the base URL's own path already.
  const { origin, pathname } = new URL(base);
  const isWithin = language === 'restdoc' && api.operations.every(({ path }) => `${path}/`.startsWith(`${pathname}/`));
  return isWithin ? origin : base;
}

export function enterImported(imported: Imported, setting: Setting): Entrance {
  const { api } = imported;
  const base = mainBase(imported, setting);
  const named = api.server?.url.replace(/\/+$/, '');
  /** `baseUrl` takes the place of an operation's own server too. */
  const baseFor = ({ server }: Operation): string => {
    if (server === undefined) return base;
    if (server.startsWith(`${named}/`)) return baseOf(base + server.slice(named?.length), {});
    if (setting.baseUrl !== undefined || server === named) return base;
    return isWebUrl(server) || !/[{:]/.test(server) ? baseOf(server, { from: setting.from ?? base }) : base;
  };
  const rowsOf = rowFinder(api.operations, baseFor);

  function actionOf(operation: Operation): ClientAction {
    const { name, method, path, prompt, description, kind, authentication } = operation;
    const { prepare, ...form } = formOf(operation);
    return defined({
      name,
      ...fromMethod(method),
      template: compileTemplate(baseFor(operation) + path).source,
      prompt,
      description,
      kind,
      authentication,
      once: isOnce(operation) || undefined,
      ...form,
      prepare: (values, usual) => {
        const call = prepare?.(values, usual) ?? usual(values);
        return { ...call, readPlain: (body, url) => read(operation, call.url, body, url) };
      },
    });
  }
  const actions = new Map(api.operations.map((operation) => [operation, actionOf(operation)]));
  const all = [...actions.values()];

  function read(source: Operation, asked: string, body: unknown, url: string): ClientDocument {
    const { rowsAt = '' } = source;
    const inner = isRow(body) ? own(body, rowsAt) : undefined;
    const plain =
      isRow(body) && Array.isArray(inner)
        ? { ...readJson(inner, url), properties: defined({ ...body, [rowsAt]: undefined }) }
        : readJson(body, url);
    const { operations, self, urlsOf } = rowsOf(source, asked, plain.collection);
    const itemActions = operations.flatMap((operation) => actions.get(operation) ?? []);
    return withRows(plain, { itemActions, self, urlsOf }, all);
  }

  const content = api.description === undefined ? undefined : { type: 'markdown' as const, text: api.description };
  return { base, document: defined({ ...EMPTY_DOCUMENT, title: api.title, content, actions: all }) };
}
