// Long work, drawn on one line of a terminal.
import type { CallOptions } from '../../client/index.js';
import type { Progress } from '../../transitions/document.js';
import { oneLine } from './print.js';
import { cut, roomOf } from './table.js';

const WIDEST_BAR = 24;

export function progressLine({ state, completed, total, detail }: Progress, room: number): string {
  const share = state === 'done' ? 1 : total ? Math.min(Math.max((completed ?? 0) / total, 0), 1) : undefined;
  const width = Math.min(WIDEST_BAR, Math.floor(room / 3));
  const parts =
    share === undefined
      ? [state === 'failed' ? 'Failed' : 'Working…', completed]
      : [
          `[${'#'.repeat(Math.floor(share * width)).padEnd(width, '-')}] ${Math.floor(share * 100)}%`,
          total && `${completed ?? total * share}/${total}`,
        ];
  return cut(oneLine([...parts, detail].filter(Boolean).join(' ')), room);
}

/** Makes a call, and draws the progress of any long work that it starts. */
export async function withProgressBar<Result>(call: (options: CallOptions) => Promise<Result>): Promise<Result> {
  const { stderr } = process;
  let isDrawn = false;
  const onProgress = (progress: Progress): void => {
    // A line that wraps could not be drawn over.
    stderr.write(`\r${progressLine(progress, roomOf(stderr) - 1)}\x1b[K`);
    isDrawn = true;
  };
  try {
    return await call(stderr.isTTY ? { onProgress } : {});
  } finally {
    if (isDrawn) stderr.write('\n');
  }
}
