// The WeSTL files that `validate`, `render`, `describe` and `serve` read.

import type { Design } from '../../transitions/model.js';
import { parseSource, type Source } from '../../transitions/syntax/parse-text.js';
import { designIn } from '../../transitions/wstl/design-file.js';
import { printWarning } from '../output/print.js';
import { nameOf, readBytes } from './files.js';

export async function readSource(file: string): Promise<Source> {
  return parseSource(await readBytes(file), nameOf(file));
}

/** The design in a text, once its warnings are printed. */
export function designOf(source: Source, name: string): Design {
  const { design, warnings } = designIn(source, name);
  for (const warning of warnings) printWarning(warning);
  return design;
}
