// Puts the text files of views/ into the built code, and a copy of each beside it for users to start from.
import { writeFileSync } from 'node:fs';
import { tsImport } from 'tsx/esm/api';

export async function embedAssets(folder = 'dist') {
  const { ASSETS } = await tsImport('../views/assets.ts', import.meta.url);
  writeFileSync(`${folder}/views/assets.js`, `export const ASSETS = ${JSON.stringify(ASSETS, null, 2)};\n`);
  // "wx" fails where a script would take the place of a compiled module.
  for (const [name, text] of Object.entries(ASSETS)) writeFileSync(`${folder}/views/${name}`, text, { flag: 'wx' });
}
