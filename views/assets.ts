// The text files of this folder. This code runs only from source, where an edit must show with no build. In the
// package, scripts/embed-assets.js has replaced it with the texts themselves, because a bundle has no such folder.
import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('.', import.meta.url);

/** Leaves out TypeScript, folders, and what editors leave behind. */
const isAsset = (name: string): boolean => /^\w[\w.-]*\.\w+$/.test(name) && !/\.[cm]?ts$/.test(name);

/** Each file's text by its name. Export nothing else here: the package has only this. */
export const ASSETS: Readonly<Record<string, string>> = Object.fromEntries(
  readdirSync(FOLDER)
    .filter(isAsset)
    .map((name) => [name, readFileSync(new URL(name, FOLDER), 'utf8')]),
);
