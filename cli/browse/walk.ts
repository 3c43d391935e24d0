// Going from a page along the steps of a command line, by reads alone.
import type { Page, Resource } from '../../client/index.js';
import { hasRelation } from '../../client/links/relation.js';
import { idField } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { fieldOf, textOf } from '../../transitions/row.js';
import { Failure } from '../output/failure.js';
import { withProgressBar } from '../output/progress-bar.js';
import { searchIn } from './forms/choices.js';
import { inputOf, type Step } from './steps.js';

const MAX_ROWS = 10_000;

/** Where a walk stands, and the ids from `--item` that no step has taken yet. */
export interface Position {
  readonly page: Page;
  readonly ids: readonly string[];
}

/** What `--item` calls a row: its id, or else the end of its URL. */
export function idOf(page: Page, { data, url }: Resource): string {
  return textOf(fieldOf(data, idField(page.document)) ?? url?.match(/([^/]+)\/?$/)?.[1]);
}

/** The rows with these ids, in their order, from this page and the next ones. */
export async function findRows(page: Page, ids: readonly string[], flag = '--rows'): Promise<Resource[]> {
  if (!page.document.collection) throw new Failure(`${flag} ${ids} picks a row, and ${page.url} is not a collection.`);
  const [lacking, found] = [new Set(ids), new Map<string, Resource>()];
  const named = (): string => [...lacking].map((id) => `"${id}"`).join(' or ');
  let count = 0;
  for await (const row of page.allItems()) {
    if (lacking.delete(idOf(page, row))) found.set(idOf(page, row), row);
    if (lacking.size === 0) return ids.flatMap((id) => found.get(id) ?? []);
    if (++count >= MAX_ROWS)
      throw new Failure(`None of the first ${MAX_ROWS} rows has the id ${named()}. Search first.`);
  }
  throw new Failure(`No row of ${page.url} has the id ${named()}.`);
}

export async function findRow(page: Page, id: string): Promise<Resource> {
  const [row = page] = await findRows(page, [id], '--item');
  return row;
}

/** What offers a name: the page, or the row that `--item` names, or else that row's own page. */
export async function offererOf(
  { page, ids }: Position,
  name: string,
  isLast: boolean,
): Promise<[Resource, ids: readonly string[]]> {
  const [item, ...rest] = ids;
  const isOnPage = page.can(name) || Object.hasOwn(page.links, name);
  const isOnRows = page.items.some((row) => row.can(name));
  if (item === undefined && !isOnPage && isOnRows)
    throw new Failure(`"${name}" belongs to a row. Say which with --item ID.`, 2);
  if (item === undefined || (isOnPage && !isOnRows && !isLast)) return [page, ids];
  const row = await findRow(page, item);
  const isOnRow = row.can(name) || Object.hasOwn(row.links, name);
  if (!isOnRow && row.url !== undefined) return [await row.follow('self'), rest];
  return [row.can(name) && row.action(name).form !== undefined ? await row.withForms() : row, rest];
}

/** The input of a step that may only read. Undefined if it names a link. */
export async function readInput(offerer: Resource, step: Step): Promise<Row | undefined> {
  const { name } = step;
  if (!offerer.can(name) && Object.hasOwn(offerer.links, name)) {
    if (step.assignments.length > 0) throw new Failure(`The link "${name}" takes no input.`, 2);
    return undefined;
  }
  const action = offerer.action(name);
  if (action.type === 'safe') return Object.fromEntries(await inputOf(step, action, searchIn(offerer, name)));
  // A relation may have both a link and a template.
  if (step.assignments.length === 0 && offerer.actions.some((each) => each.type === 'safe' && hasRelation(each, name)))
    return undefined;
  const hint = action.inputs.some(({ type }) => type === 'password') ? ' If it signs in, add --sign-in.' : '';
  throw new Failure(
    `"${name}" changes something, so it can only be the last transition of "westl do". Quote a value that holds spaces.${hint}`,
    2,
  );
}

export async function read(offerer: Resource, step: Step): Promise<Page> {
  const input = await readInput(offerer, step);
  return withProgressBar((options) =>
    input ? offerer.do(step.name, input, options) : offerer.follow(step.name, options),
  );
}

export async function walk(start: Position, steps: readonly Step[]): Promise<Position> {
  let position = start;
  for (const step of steps) {
    const [offerer, ids] = await offererOf(position, step.name, false);
    position = { page: await read(offerer, step), ids };
  }
  return position;
}
