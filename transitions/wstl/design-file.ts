// From the text of a design file to a design, with nothing dropped in silence.

import type { Design } from '../model.js';
import type { Source } from '../syntax/parse-text.js';
import { placeOf } from '../syntax/source.js';
import { lint } from './lint/document.js';
import type { Level } from './lint/shapes.js';
import { readDesign } from './read.js';

/** Throws for what would be lost. The warnings are for what reads otherwise than it was probably meant. */
export function designIn(source: Source, file: string): { design: Design; warnings: string[] } {
  const remarks = lint(source);
  const lines = (...levels: Level[]): string[] =>
    remarks
      .filter(({ level }) => levels.includes(level))
      .map((remark) => `${placeOf(file, remark)}: ${remark.message}`);
  // A misspelt key is often the reason why another is missing.
  if (lines('lost').length > 0) throw new TypeError(lines('lost', 'slip').join('\n'));
  return { design: readDesign(source.value), warnings: lines('breach', 'slip') };
}
