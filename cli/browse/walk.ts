// Going from a page along the steps of a command line, by reads alone.
import type { Page, Resource } from '../../client/index.js';
import { idField } from '../../transitions/document.js';
import { fieldOf, textOf } from '../../transitions/row.js';
import { Failure } from '../output/failure.js';
import { withProgressBar } from '../output/progress-bar.js';
import { searchIn } from './choices.js';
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

export async function findRow(page: Page, id: string): Promise<Resource> {
  if (!page.document.collection) throw new Failure(`--item ${id} picks a row, and ${page.url} is not a collection.`);
  let count = 0;
  for await (const row of page.allItems()) {
    if (idOf(page, row) === id) return row;
    if (++count >= MAX_ROWS) throw new Failure(`None of the first ${MAX_ROWS} rows has the id "${id}". Search first.`);
  }
  throw new Failure(`No row of ${page.url} has the id "${id}".`);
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
  return [isOnRow || row.url === undefined ? row : await row.follow('self'), rest];
}

export async function walk(start: Position, steps: readonly Step[]): Promise<Position> {
  let position = start;
  for (const step of steps) {
    const { name } = step;
    const [offerer, ids] = await offererOf(position, name, false);
    if (!offerer.can(name) && Object.hasOwn(offerer.links, name)) {
      if (step.assignments.length > 0) throw new Failure(`The link "${name}" takes no input.`, 2);
      position = { page: await withProgressBar((options) => offerer.follow(name, options)), ids };
      continue;
    }
    const action = offerer.action(name);
    if (action.type === 'unsafe')
      throw new Failure(
        `"${name}" changes something, so it can only be the last transition of "westl do". Quote a value that holds spaces.`,
        2,
      );
    const input = Object.fromEntries(await inputOf(step, action, searchIn(offerer, name)));
    position = { page: await withProgressBar((options) => offerer.do(name, input, options)), ids };
  }
  return position;
}
