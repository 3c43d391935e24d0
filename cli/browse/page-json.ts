// What `--json` prints. Scripts rely on these shapes, so each key is named here.
import { ClientError, type OfferedAction, type Page, type Resource } from '../../client/index.js';
import { isRow } from '../../transitions/row.js';
import { jsonText } from '../output/print.js';
import { bulkNames } from './offers.js';
import { idOf } from './walk.js';

export function actionJson(action: OfferedAction): object {
  const { name, method, href, template, prompt, description, inputs, constraints, sort, bulk, once } = action;
  const abilities = {
    sort,
    export: action.export,
    returns: action.returns === 'file' ? 'file' : undefined,
    bulk,
    once,
  };
  return { name, method, href, template, prompt, description, inputs, constraints, ...abilities };
}

export function pageJson(page: Page, rows: readonly Resource[]): object {
  const { url, status, title, total, progress, links, document, body } = page;
  const single =
    document.items.length > 0 ? page.data : body instanceof Uint8Array || isRow(body) ? null : (body ?? null);
  const items = rows.map((row) => ({
    id: idOf(page, row) || undefined,
    url: row.url,
    actions: row.actions.map(({ name }) => name),
  }));
  const held = document.collection ? { data: rows.map(({ data }) => data), items } : { data: single };
  const { content, sort } = document;
  const bulk = bulkNames(rows);
  const listing = { sort, export: document.export, bulk: bulk.length > 0 ? bulk : undefined };
  return {
    url,
    status,
    title,
    content,
    total,
    progress,
    ...listing,
    ...held,
    links,
    actions: page.actions.map(actionJson),
  };
}

/** A script gets the problem details of a failure as its output. */
export async function reportingProblems(json: boolean | undefined, run: () => Promise<void>): Promise<void> {
  try {
    await run();
  } catch (error) {
    if (json && error instanceof ClientError && error.problem) console.log(jsonText(error.problem));
    throw error;
  }
}
