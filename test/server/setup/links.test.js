import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createLink, plainPathOf, rowLinker } from '../../../server/setup/table/links.js';
import { compileTemplate } from '../../../transitions/template.js';

const PLAIN = ['/', '/a/{x}', '/é/{x}/b/{y}', '/{x}.pdf', '/{y}/{y}/'];
const OTHERS = ['/a/{+x}', '/a{/x}', '/a/{x}{?y}', '/a?y={y}', 'https://example.com/{x}'];

test('only a path with plain variables takes the short way', () => {
  expect([...PLAIN, ...OTHERS].filter((source) => plainPathOf(compileTemplate(source)))).toEqual(PLAIN);
});

test("a page's rows get the very URLs that each would get alone", () => {
  const value = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.integer(),
    fc.constantFrom('', '.', '..', 'a.json', null, undefined, 7n),
  );
  const rows = fc.array(fc.record({ x: value, y: value }), { maxLength: 4 });
  const property = fc.property(rows, fc.constantFrom([], ['json']), (page, suffixes) => {
    const lookups = page.map((row) => (name) => row[name]);
    const urlsOf = rowLinker('http://h/api', lookups);
    for (const template of [...PLAIN, ...OTHERS].map(compileTemplate)) {
      const link = createLink(template, suffixes);
      expect(urlsOf(link, plainPathOf(template))).toEqual(lookups.map((lookup) => link('http://h/api', lookup)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
