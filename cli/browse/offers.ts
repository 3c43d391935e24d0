// What can be done next, on a page and on its rows.
import type { OfferedAction, OfferedInput, Page, Resource } from '../../client/index.js';
import { listing } from '../output/table.js';

/** Links that lead to a description, not to a page. */
export const DESCRIPTION_LINKS = ['service-desc', 'service-doc'];

/** The inputs that a person can give. */
export function askedInputs({ inputs }: OfferedAction): OfferedInput[] {
  return inputs.filter(({ type, readOnly }) => type !== 'hidden' && !readOnly);
}

/** Each of them as `spell` writes it, in brackets unless the transition cannot go without it. */
export function usageOf(action: OfferedAction, spell: (input: OfferedInput) => string): string[] {
  const isNeeded = ({ required, value }: OfferedInput): boolean =>
    required === true && value === undefined && action.action !== 'diff';
  return askedInputs(action).map((input) => (isNeeded(input) ? spell(input) : `[${spell(input)}]`));
}

function actionCells(action: OfferedAction): string[] {
  return [action.name, action.method, action.prompt ?? '', usageOf(action, ({ name }) => `${name}=`).join(' ')];
}

/** `hasAll` says that the rows are those of every page. */
export function offerLines(page: Page, rows: readonly Resource[], room: number, hasAll = false): string[] {
  const skipped = ['self', ...DESCRIPTION_LINKS, ...(hasAll ? ['next'] : [])];
  const links = Object.keys(page.links).filter((name) => !skipped.includes(name));
  const promptOf = (link: string): string => page.document.kind?.fields.find(({ name }) => name === link)?.prompt ?? '';
  const own = [...page.actions.map(actionCells), ...links.map((name) => [name, 'GET', promptOf(name), ''])];
  const perRow = new Map(rows.flatMap(({ actions }) => actions.map((action) => [action.name, actionCells(action)])));
  const entries = listing([...own, ...perRow.values()], room, '  ');
  return [
    ...(own.length > 0 ? ['', 'On offer:', ...entries.slice(0, own.length).flat()] : []),
    ...(perRow.size > 0 ? ['', 'On rows, with --item ID:', ...entries.slice(own.length).flat()] : []),
  ];
}
