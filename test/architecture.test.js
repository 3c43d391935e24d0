import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';

const MAY_IMPORT = {
  transitions: [],
  views: [],
  representors: ['transitions', 'views'],
  descriptions: ['transitions', 'views'],
  server: ['transitions', 'views', 'representors', 'descriptions'],
  resources: ['transitions', 'server'],
  sql: ['transitions', 'server', 'resources'],
  client: ['transitions'],
  check: ['client', 'transitions'],
  mcp: ['client', 'transitions', 'descriptions'],
  cli: [
    'transitions',
    'views',
    'representors',
    'descriptions',
    'server',
    'client',
    'check',
    'mcp',
    'resources',
    'sql',
    'index.ts',
  ],
  demo: [],
};
/**
 * The rooms inside a folder, lowest first: each may import only those before it. A room is a subfolder or one file,
 * and `*` is every file at the folder's top that is not named.
 */
const INNER_ORDER = {
  transitions:
    'model.ts problem.ts document.ts row.ts site.ts phrases/ values/ template.ts infer.ts transition.ts translate.ts inputs/ syntax/ wstl/ import/',
  server: 'setup/ request/ handler/ document/ answer/ ways/ pipeline.ts service.ts',
  resources: 'store.ts memory-store.ts options.ts model/ read/ write/ mount/ define.ts',
  descriptions: 'context.ts outline/ notation/ openapi/ * formats.ts',
  client:
    'document.ts error.ts links/ readers/ plugins/ options.ts transport/ actions/ descriptions/ types.ts pages/ *',
  check: 'case.ts http/ secrets/ options.ts run/ pages/ rows/ rules/ crawl/ cases/ reports/ *',
  mcp: 'tool-error.ts service/ results/ tools/ transports/ index.ts',
  sql: 'connections/ catalogue/ values/ refusals/ store/ opening/ * index.ts',
  cli: 'output/ input/ browse/ database/ prototype/ * main.ts',
};
const WITHOUT_HTTP = ['transitions', 'views', 'representors', 'descriptions'];

const roomOf = (file) => file.split('/')[0];
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const files = Object.keys(MAY_IMPORT)
  .flatMap((room) => readdirSync(room, { recursive: true }).map((path) => `${room}/${path.replaceAll('\\', '/')}`))
  .filter((path) => path.endsWith('.ts'))
  .concat('index.ts');

/** Every import of every source file, type imports and dynamic ones included. */
const imports = files.flatMap((file) =>
  Array.from(
    readFileSync(file, 'utf8').matchAll(/(?:^(?:import|export|\})[^'\n]*\bfrom |^import |\bimport\()'([^']+)'/gm),
    ([, name]) => ({
      file,
      name,
      target: name.startsWith('.') ? posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts') : undefined,
    }),
  ),
);
const listed = (found) => found.map(({ file, name }) => `${file} imports ${name}`);

test('the imports are found', () => {
  expect(listed(imports)).toEqual(
    expect.arrayContaining([
      'server/service.ts imports ./pipeline.js',
      'server/request/body/multipart.ts imports busboy',
    ]),
  );
});

test('each folder imports only what it may', () => {
  const isAllowed = ({ file, name, target }) => {
    if (target === undefined) return roomOf(file) === 'demo' || !/^westl(\/|$)/.test(name);
    return file === 'index.ts' || roomOf(target) === roomOf(file) || MAY_IMPORT[roomOf(file)].includes(roomOf(target));
  };
  expect(listed(imports.filter((entry) => !isAllowed(entry)))).toEqual([]);
});

describe.each(Object.entries(INNER_ORDER))('inside %s/', (folder, order) => {
  const rooms = order.split(' ');
  const isInside = (file) => file?.startsWith(`${folder}/`);
  const innerRoomOf = (file) => {
    const [, entry] = file.match(/^[^/]+\/([^/]+\/?)/);
    return entry.endsWith('/') || rooms.includes(entry) ? entry : '*';
  };
  const rankOf = (file) => rooms.indexOf(innerRoomOf(file));

  test('the order names every room, and no other', () => {
    expect([...new Set(files.filter(isInside).map(innerRoomOf))].sort()).toEqual(rooms.toSorted());
  });

  test('no room imports a later one', () => {
    const inner = imports.filter(({ file, target }) => isInside(file) && isInside(target));
    expect(inner).not.toEqual([]);
    expect(listed(inner.filter(({ file, target }) => rankOf(target) > rankOf(file)))).toEqual([]);
  });
});

test('the model, the formats and the descriptions know no HTTP', () => {
  expect(
    listed(
      imports.filter(
        ({ file, name }) => WITHOUT_HTTP.includes(roomOf(file)) && /^(node:(http|net)|express|negotiator)/.test(name),
      ),
    ),
  ).toEqual([]);
});

/** The build puts the text that these make into the package, and leaves their code out. */
const isBuiltIn = (file) => file === 'views/assets.ts' || file.startsWith('views/script/');

test('the package imports every runtime dependency, and no other package', () => {
  const packages = imports
    .filter(
      ({ file, name, target }) =>
        roomOf(file) !== 'demo' && !isBuiltIn(file) && target === undefined && !name.startsWith('node:'),
    )
    .map(({ name }) => name.match(/^(?:@[^/]+\/)?[^/]+/)[0])
    .filter((name) => !manifest.peerDependenciesMeta[name]?.optional);
  expect([...new Set(packages)].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test('no file imports itself, by however long a way', () => {
  const cycles = [];
  const done = new Set();
  const visit = (file, way) => {
    if (way.includes(file)) cycles.push([...way.slice(way.indexOf(file)), file].join(' → '));
    if (way.includes(file) || done.has(file)) return;
    for (const entry of imports) if (entry.file === file && entry.target) visit(entry.target, [...way, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(cycles).toEqual([]);
});
