import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';

const docs = readdirSync('docs', { recursive: true }).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []));
const pages = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  'examples/rooms/README.md',
  'examples/shop/README.md',
  ...docs,
];
const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```.*?^```$/gms, '');

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('every link in %s leads to a file and a heading', (page) => {
  const links = Array.from(
    proseOf(page)
      .replace(/`[^`]*`/g, '')
      .matchAll(/\]\((?!https?:)([^)]+)\)/g),
    ([, link]) => link,
  );
  const isBroken = (link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect(links.filter(isBroken)).toEqual([]);
});

test.each(docs.filter((page) => page.includes('/reference/')))('%s opens with an example', (page) => {
  const [opening] = readFileSync(page, 'utf8').split('```');
  expect(opening).not.toContain('| ---');
  expect(opening.match(/\S+/g).length).toBeLessThan(100);
});

test('every page that the code names exists', () => {
  const named = execSync("git grep -ohE 'docs/[a-z/-]+[.]md' -- '*.ts' '*.js'", { encoding: 'utf8' })
    .trim()
    .split('\n');
  expect(named.filter((page) => !existsSync(page))).toEqual([]);
});

test('the index lists every page', () => {
  const index = proseOf('docs/README.md');
  expect(docs.filter((page) => !index.includes(`(${relative('docs', page)})`))).toEqual(['docs/README.md']);
});

test("the README installs this version's tarball", () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readFileSync('README.md', 'utf8').match(/westl-[\d.]+tgz/g)).toEqual([`westl-${version}.tgz`]);
});
