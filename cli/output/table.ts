// Text for a terminal: wrapped, or in columns. `room` is the width to keep within.
import { Help } from 'commander';
import stringWidth from 'string-width';
import { oneLine } from './print.js';

const GAP = '  ';
const NARROWEST_CELL = 12;
const NARROWEST_TEXT = 24;

/** What goes into a pipe or a file is neither cut nor wrapped. */
export function roomOf({ isTTY, columns }: NodeJS.WriteStream): number {
  return (isTTY && columns) || Number.POSITIVE_INFINITY;
}

export function cut(text: string, room: number): string {
  if (stringWidth(text) <= room) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (stringWidth(kept + segment) >= room) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** Breaks a line between words. The lines after the first start with `indent`. */
export function wrap(text: string, room: number, indent = ''): string[] {
  if (stringWidth(text) <= room) return [text];
  const help = Object.assign(new Help(), { minWidthToWrap: 1, displayWidth: stringWidth });
  return help
    .boxWrap(text, room - indent.length)
    .replaceAll('\n', `\n${indent}`)
    .split('\n');
}

function widthsOf(cells: readonly (readonly string[])[]): number[] {
  return (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, stringWidth(row[column] ?? '')), 0),
  );
}

function aligned(row: readonly string[], widths: readonly number[]): string {
  const padded = (width: number, column: number): string => {
    const text = cut(row[column] ?? '', width);
    return text + ' '.repeat(Math.max(0, width - stringWidth(text)));
  };
  return widths.map(padded).join(GAP);
}

/** Narrows the widest columns, and then drops the last. The first stays whole, because it holds what is typed next. */
function fitted(natural: readonly number[], room: number): number[] {
  const capped = (cap: number): number[] => natural.map((width, index) => (index === 0 ? width : Math.min(width, cap)));
  const fits = (cap: number): boolean =>
    capped(cap).reduce((sum, width) => sum + width + GAP.length, -GAP.length) <= room;
  if (natural.length > 1 && !fits(NARROWEST_CELL)) return fitted(natural.slice(0, -1), room);
  let cap = Math.min(Math.max(0, ...natural), room);
  while (cap > NARROWEST_CELL && !fits(cap)) cap--;
  return capped(cap);
}

/** One line a row, under the headings in the first. `dropped` are the headings that there was no room for. */
export function table(rows: readonly (readonly string[])[], room: number): { lines: string[]; dropped: string[] } {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = fitted(widthsOf(cells), room);
  return { lines: cells.map((row) => aligned(row, widths).trimEnd()), dropped: cells[0]?.slice(widths.length) ?? [] };
}

/** The lines of each row, with nothing cut: its last cell wraps beside the others, or below them if room is short. */
export function listing(rows: readonly (readonly string[])[], room: number, indent = ''): string[][] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = widthsOf(cells);
  const last = widths.pop() ?? 0;
  const margin = ' '.repeat(widths.reduce((sum, width) => sum + width + GAP.length, indent.length));
  const below = `${indent}    `;
  return cells.map((row) => {
    const [heads, text = ''] = [row.slice(0, -1), row.at(-1)];
    if (room - margin.length >= Math.min(last, NARROWEST_TEXT)) {
      const head = indent + aligned(heads, widths) + GAP;
      return wrap(text, room - margin.length).map((line, index) => ((index === 0 ? head : margin) + line).trimEnd());
    }
    const head = heads.filter(Boolean).join(GAP);
    return [
      ...(head ? wrap(indent + head, room, below) : []),
      ...(text ? wrap(text, room - below.length).map((line) => below + line) : []),
    ];
  });
}
