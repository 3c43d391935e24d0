// Some dependencies break when they are bundled. For each "#NAME" under "imports" in package.json, the built code
// imports that in place of NAME. Node still gets the package itself, and bundlers take the "module" condition:
// another build of the package, or a wrapper in dist/for-bundlers/ that is written here.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';

const WRAPPERS = './dist/for-bundlers/';

/** The exports are named one by one, because a CommonJS package in a chunk of its own has only a default. */
function writeWrapper(path, name) {
  const loader = path.replace(/\.js$/, '.cjs');
  const names = Object.keys(createRequire(import.meta.url)(name)).filter((key) => key !== 'default');
  writeFileSync(loader, `module.exports = require('./with-builtins.cjs')(() => require('${name}'));\n`);
  writeFileSync(
    path,
    `import all from './${basename(loader)}';\nexport default all;\nexport const { ${names.join(', ')} } = all;\n`,
  );
}

export function redirectImports() {
  const { imports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const redirect = (whole, start, name) => (`#${name}` in imports ? `${start}'#${name}'` : whole);
  for (const file of readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.js'))) {
    const path = join('dist', file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(\bfrom |\bimport\()'([^']+)'/g, redirect));
  }

  cpSync('scripts/with-builtins.cjs', `${WRAPPERS}with-builtins.cjs`);
  for (const { module, default: name } of Object.values(imports)) {
    if (module.startsWith(WRAPPERS)) writeWrapper(module, name);
  }
}
