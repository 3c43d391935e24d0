// The WeSTL file that `render` reads.

import { parseSource, type Source } from '../../transitions/syntax/parse-text.js';
import { nameOf, readBytes } from './files.js';

export async function readSource(file: string): Promise<Source> {
  return parseSource(await readBytes(file), nameOf(file));
}
