// What can be done next, on a page and on its rows.

import type { OfferedAction, OfferedInput, Page, Resource } from '../../client/index.js';
import { heldIn, inputsOfLine } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { spellOrder } from '../../transitions/values/order.js';
import { listing } from '../output/table.js';

/** Links that lead to a description, not to a page. */
export const DESCRIPTION_LINKS = ['service-desc', 'service-doc'];

/** The inputs that a person can give. */
export function askedInputs({ inputs }: Pick<OfferedAction, 'inputs'>): OfferedInput[] {
  return inputs.filter(({ type, readOnly }) => type !== 'hidden' && !readOnly);
}

/** The inputs of a group, holding one of its lines. They are the group's own, so their options are listed. */
export function inputsHolding(group: OfferedInput, line: Row | undefined): readonly OfferedInput[] {
  return inputsOfLine(group, line) as readonly OfferedInput[];
}

/** A field's name with a letter for each index, as in `lines.N.trackId`. */
function withoutIndexes(name: string): string {
  return name.replace(/\.\d+(?=\.)/g, '.N');
}

/** Each of them as `spell` writes it, in brackets unless the transition cannot go without it. */
export function usageOf(action: OfferedAction, spell: (input: OfferedInput) => string): string[] {
  const isNeeded = (input: OfferedInput): boolean =>
    Boolean(input.required || input.minItems) && heldIn(input) === undefined && action.action !== 'diff';
  return askedInputs(action).map((input) => {
    const text = input.inputs ? `${input.name}${input.multiple ? '.N' : ''}.*=` : spell(input);
    return isNeeded(input) ? text : `[${text}]`;
  });
}

function actionCells(action: OfferedAction): string[] {
  const usage = [...usageOf(action, ({ name }) => `${name}=`), ...(action.returns === 'file' ? ['(a file)'] : [])];
  return [action.name, action.method, action.prompt ?? '', usage.join(' ')];
}

/** The transitions that these rows offer in bulk. */
export function bulkNames(rows: readonly Resource[]): string[] {
  return [...new Set(rows.flatMap(({ actions }) => actions.flatMap(({ name, bulk }) => (bulk ? name : []))))];
}

function listLines({ document: { sort, export: all } }: Page, rows: readonly Resource[], room: number): string[] {
  const bulk = bulkNames(rows);
  const order = sort?.by.length ? `; now ${spellOrder(sort.by)}` : '';
  const cells = [
    ...(sort ? [['get --sort [-]FIELD,…', sort.fields.join(', ') + order]] : []),
    ...(all ? [['get --export csv|json', 'every page as one file']] : []),
    ...(bulk.length > 0 ? [['do --rows ID,…', bulk.join(', ')]] : []),
  ];
  return cells.length > 0 ? ['', 'On the list:', ...listing(cells, room, '  ').flat()] : [];
}

/** `hasAll` says that the rows are those of every page. */
export function offerLines(page: Page, rows: readonly Resource[], room: number, hasAll = false): string[] {
  const skipped = ['self', ...DESCRIPTION_LINKS, ...(hasAll ? ['next'] : [])];
  const links = [...new Set(Object.keys(page.links).map(withoutIndexes))].filter((name) => !skipped.includes(name));
  const promptOf = (link: string): string => page.document.kind?.fields.find(({ name }) => name === link)?.prompt ?? '';
  const own = [...page.actions.map(actionCells), ...links.map((name) => [name, 'GET', promptOf(name), ''])];
  const perRow = new Map(rows.flatMap(({ actions }) => actions.map((action) => [action.name, actionCells(action)])));
  const entries = listing([...own, ...perRow.values()], room, '  ');
  return [
    ...(own.length > 0 ? ['', 'On offer:', ...entries.slice(0, own.length).flat()] : []),
    ...(perRow.size > 0 ? ['', 'On rows, with --item ID:', ...entries.slice(own.length).flat()] : []),
    ...listLines(page, rows, room),
  ];
}
