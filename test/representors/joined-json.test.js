// The formats that join their JSON from parts give the very text that their plain models give.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMemo } from '../../representors/common/memo.js';
import { halOf } from '../../representors/hal/model.js';
import { hal } from '../../representors/hal.js';
import { jsonApiOf } from '../../representors/jsonapi/model.js';
import { jsonapi } from '../../representors/jsonapi.js';
import { wstl } from '../../representors/wstl.js';
import { toJson } from '../../transitions/row.js';
import { writeWstl } from '../../transitions/wstl/write.js';
import { inputs, rel, row, text } from './support/generated.js';

const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const rarely = (value) => fc.constantFrom(undefined, undefined, undefined, undefined, value);
const name = fc.constantFrom('open', 'a\\b', 'constructor', 'toJSON', 'edit', '7');
const chosen = [{ name: 'owner', type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } }];

const odd = fc.constantFrom(
  {},
  { a: undefined, b: () => 1, c: Symbol('c'), d: Number.NaN, e: -0, f: '\uD800', g: '😀' },
  { at: new Date(0), big: 2n ** 70n, keyed: { toJSON: (key) => key } },
  { toJSON: () => ({ told: true }) },
  JSON.parse('{"__proto__":{"inner":1}}'),
  Object.assign(Object.create({ inherited: 1 }), { own: 2 }),
);
const plain = fc.dictionary(fc.constantFrom('title', 'size', 'tags'), fc.oneof(text, fc.integer(), fc.boolean()));
const identified = fc
  .tuple(fc.constantFrom('1', '2', 3, '', 'a"b', null), plain)
  .map(([id, rest]) => ({ id, ...rest }));

const field = fc.record({ name: fc.constantFrom('title', 'size'), link: sometimes(name), text: rarely('tags') });
const linking = fc.record({
  name: fc.constant('thing'),
  fields: fc.uniqueArray(field, { selector: (entry) => entry.name, minLength: 1 }),
});

function documents(url) {
  const action = (href) =>
    fc.record({
      name,
      href,
      type: fc.constantFrom('safe', 'unsafe'),
      action: fc.constant('read'),
      prompt: sometimes(text),
      rel: fc.oneof(fc.constant(['item']), fc.constant(undefined), fc.constant(['next']), rel),
      inputs: fc.oneof(fc.constant([]), fc.constant([]), fc.constant(chosen), inputs),
    });
  const actions = (href) => fc.uniqueArray(action(href), { selector: (entry) => entry.name, maxLength: 3 });
  const item = fc.record({
    data: fc.oneof(identified, identified, row, odd),
    self: sometimes(url),
    actions: fc.dictionary(name, url),
    links: sometimes(fc.dictionary(fc.constantFrom('title', 'size', 'tags', 'tags.0.a'), url)),
    values: rarely({ edit: { q: 'x' } }),
    versions: sometimes(fc.dictionary(name, text)),
  });
  const page = fc.record({
    title: sometimes(text),
    content: rarely({ text: 'Hello' }),
    total: rarely(0),
    progress: rarely({ state: 'running' }),
    kind: fc.oneof(rarely({ name: 'thing', id: 'title', fields: [] }), linking),
    links: fc.record({ self: fc.option(url, { nil: undefined }), next: sometimes(url), up: sometimes(url) }),
    collection: fc.constantFrom(true, true, true, false),
    items: fc.array(item, { maxLength: 4 }),
  });
  // Pages that share their actions, as a server's do, with lists that change from one to the next.
  const offer = fc.record({ actions: actions(url), itemActions: actions(fc.constant(undefined)) });
  return fc
    .tuple(offer, fc.boolean(), fc.array(fc.tuple(page, text, fc.nat(3)), { minLength: 1, maxLength: 3 }))
    .map(([{ actions, itemActions }, hasLists, pages]) =>
      pages.map(([rest, person, hidden]) => ({
        ...rest,
        actions: actions.filter((_, index) => index !== hidden),
        itemActions,
        related: hasLists ? { people: hidden === 3 ? [] : [{ id: 1, name: person }] } : {},
      })),
    );
}

describe.each([
  ['hal', hal, halOf],
  ['jsonapi', jsonapi, jsonApiOf],
  ['wstl', wstl, writeWstl],
])('%s', (_, representor, modelOf) => {
  const check = (base, url) => {
    const property = fc.property(documents(url), (pages) => {
      const context = { base, memo: createMemo() };
      for (const document of pages) expect(representor.render(document, context)).toBe(toJson(modelOf(document, base)));
    });
    fc.assert(property, { seed: 5, numRuns: 1000 });
  };

  test('from a server', () => check('https://example.com', fc.constantFrom('https://example.com/1', 'urn:a:%22')));

  test("from anybody's document, whose URLs may hold anything", () => check(undefined, text));
});
