import { readFile } from 'node:fs/promises';
// Not by name: an ESM bundle's banner often declares `fileURLToPath` too.
import * as nodeUrl from 'node:url';
import type { Design } from '../model.js';

/**
 * Loads a design-time WeSTL file, in JSON or YAML. It rejects with `file:line:column: cause` for a syntax error
 * and for a value that would be lost. A misspelt key is a process warning of the type `WestlDesignWarning`.
 * @param path A path, or a `file:` URL.
 * @example createService({ ...(await loadDesign(new URL('design.yaml', import.meta.url))) });
 */
export async function loadDesign(path: string | URL): Promise<Design> {
  const isUrl = path instanceof URL || /^(?:file|https?):\/\//i.test(path);
  if (isUrl && !/^file:/i.test(String(path)))
    throw new TypeError(`loadDesign reads files, and "${path}" is not one. Download the design first.`);
  const file = isUrl ? nodeUrl.fileURLToPath(path) : path;
  const [{ parseSource }, { designIn }] = await Promise.all([
    import('../syntax/parse-text.js'),
    import('./design-file.js'),
  ]);
  const { design, warnings } = designIn(await parseSource(await readFile(file), file), file);
  for (const warning of warnings) process.emitWarning(warning, 'WestlDesignWarning');
  return design;
}
