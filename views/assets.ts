// The text files of this folder. This code runs only from source, where an edit must show with no build. In the
// package, scripts/embed-assets.js has replaced it with the texts themselves, because a bundle has no such folder.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const FOLDER = new URL('.', import.meta.url);

/** Leaves out TypeScript, folders, and what editors leave behind. */
const isAsset = (name: string): boolean => /^\w[\w.-]*\.\w+$/.test(name) && !/\.[cm]?ts$/.test(name);

/** The pages' script with its library, and that library's licence. */
function bundledScript(): string {
  const licence = readFileSync(new URL('../node_modules/@github/combobox-nav/LICENSE', FOLDER), 'utf8');
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('script/main.ts', FOLDER))],
    banner: { js: `/*! This contains @github/combobox-nav.\n${licence}*/` },
    bundle: true,
    minify: true,
    target: 'es2021',
    write: false,
  });
  return outputFiles.map(({ text }) => text).join('');
}

/** Each file's text by its name. Export nothing else here: the package has only this. */
export const ASSETS: Readonly<Record<string, string>> = Object.defineProperty(
  Object.fromEntries(
    readdirSync(FOLDER)
      .filter(isAsset)
      .map((name) => [name, readFileSync(new URL(name, FOLDER), 'utf8')]),
  ),
  'script.js',
  { get: bundledScript, enumerable: true },
);
