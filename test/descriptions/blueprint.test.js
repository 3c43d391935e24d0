import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { beforeAll, expect, test } from 'vitest';
import { describeDesign } from '../../descriptions/formats.js';
import { NODE_FLAGS } from '../support/global-setup.js';
import { TEXT } from './awkward.js';
import { descriptionOf, useServices } from './described.js';

const services = useServices();

function parse(blueprints) {
  const script = fileURLToPath(new URL('parse-blueprints.js', import.meta.url));
  const options = { input: JSON.stringify(blueprints), encoding: 'utf8', maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(process.execPath, [...NODE_FLAGS, script], options));
}

function find(node, element) {
  const children = [node?.content].flat().filter((child) => child?.element);
  return [...(node?.element === element ? [node] : []), ...children.flatMap((child) => find(child, element))];
}

const warningsOf = (result) => find(result, 'annotation').map(({ content }) => content);
const relationsOf = (result) => find(result, 'transition').map(({ attributes }) => attributes.relation.content);
const transitionOf = (result, relation) => find(result, 'transition')[relationsOf(result).indexOf(relation)];
const membersOf = (node) => find(node, 'member').map(({ content }) => content.key.content);

const PIECES = [
  '\n',
  '\n\n',
  '\r',
  '    ',
  '\t',
  '# ',
  '## ',
  '+ ',
  '- ',
  '* ',
  '1. ',
  '```',
  '`',
  '[',
  ']',
  '(',
  ')',
  ':',
  ' - ',
]
  .concat([
    '...',
    '---',
    '===',
    '<div>',
    '<!--',
    '_',
    '*',
    ',',
    '/',
    '{x}',
    'a',
    ' ',
    'Group x',
    'GET',
    'GET /a',
    '[/a]',
    '[GET]',
  ])
  .concat(['Response 200', 'Request', 'Body', 'Headers', 'Attributes', 'Parameters', 'Relation: x', 'Data Structures'])
  .concat([
    'Members',
    'Default',
    'Sample',
    'Include a',
    'One Of',
    'Properties',
    'Model',
    'Schema',
    'Values',
    'Import a',
  ]);
const texts = fc.sample(
  fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('')),
  { seed: 1, numRuns: 15 },
);

function designWith(text) {
  const worded = { prompt: text, description: text };
  const inputs = [
    { name: 'a', ...worded, example: text, value: text },
    { name: 'b', type: 'select', suggest: [text, 'x'] },
  ];
  const kind = { ...worded, fields: [{ name: 'id', ...worded, type: 'text', example: text }] };
  const examples = [{ description: text, input: { a: text } }];
  return {
    title: text,
    version: text,
    description: text,
    kinds: { one: kind, [text]: kind },
    transitions: [
      { name: 'read', href: '/a/{id}', kind: 'one', ...worded, inputs, statuses: { 303: text, 418: text } },
      { name: 'add', href: '/a', action: 'append', kind: text, ...worded, inputs, examples },
    ],
  };
}

let [demo, awkward, broken, worded] = [];
beforeAll(async () => {
  const served = await Promise.all([services.demo, services.awkward].map((url) => descriptionOf(url, 'blueprint')));
  const designs = [...PIECES, ...texts].map((text) => describeDesign(designWith(text), 'blueprint', { formats: [] }));
  [demo, awkward, broken, ...worded] = parse([
    ...served,
    '# A\n## B [/b]\n### C [GET]\n',
    ...(await Promise.all(designs)),
  ]);
});

test("drafter.js parses the demo's blueprint with no warning", () => {
  expect(warningsOf(demo)).toEqual([]);
  expect(warningsOf(broken)).not.toEqual([]);
});

test('every transition is an action with a relation that the parser keeps', async () => {
  const { wstl } = await descriptionOf(services.demo, 'wstl');
  const names = wstl.actions
    .flatMap((one) => (one['x-westl']?.bulk ? [one, { name: `${one.name}InBulk` }] : one))
    .map(({ name }) => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`));
  expect(relationsOf(demo).sort()).toEqual(names.sort());
});

test("inputs are attributes, and a kind's fields are those of the resource that bears its name", () => {
  expect(membersOf(transitionOf(demo, 'add-task').attributes.data)).toContain('title');
  const task = find(demo, 'resource').find(({ meta }) => meta.title.content === 'Task');
  expect(task.attributes.href.content).toBe('/tasks/{id}');
  expect(membersOf(find(task, 'dataStructure')[0])).toEqual(expect.arrayContaining(['id', 'title', 'tags']));
  const [body] = find(find(transitionOf(demo, 'list-tasks'), 'httpResponse')[0], 'asset');
  expect(JSON.parse(body.content)).toMatchObject([{ title: 'Water the plants' }]);
});

test('responses have the statuses and the headers that the service and the transition state', () => {
  const responsesOf = (result, relation) =>
    Object.fromEntries(
      find(transitionOf(result, relation), 'httpResponse').map(({ attributes }) => [
        attributes.statusCode.content,
        membersOf(attributes.headers),
      ]),
    );
  expect(Object.keys(responsesOf(demo, 'home'))).toEqual(['200', '304', '503']);
  expect(responsesOf(awkward, 'edit')).toMatchObject({
    200: ['Content-Type', 'X-Region', 'X-Left'],
    429: ['Content-Type'],
  });
  expect(responsesOf(awkward, 'remove')[204]).toEqual(['X-Region']);
});

test('awkward names and paths give no warning, and text adds no section', () => {
  expect(warningsOf(awkward)).toEqual([]);
  expect(relationsOf(awkward)).toHaveLength(9);
  expect(find(awkward, 'resource')).toHaveLength(4);
  const markdown = new MarkdownIt({ html: true });
  const html = markdown.render(find(awkward, 'copy')[0].content);
  expect(html).toContain(markdown.utils.escapeHtml(TEXT));
  expect(html).not.toMatch(/<(?!\/?p>)/);
});

test('no text is taken for structure, wherever it stands', () => {
  const outlines = worded.map((result, index) => ({
    text: [...PIECES, ...texts][index],
    warnings: warningsOf(result).slice(0, 1),
    counts: ['resource', 'transition', 'httpResponse'].map((element) => find(result, element).length),
  }));
  expect(outlines.filter(({ warnings, counts }) => warnings.length > 0 || `${counts}` !== '2,2,11')).toEqual([]);
});

test('groups and nested kinds are structures, from which the parser makes bodies and schemas', async () => {
  const [invoices, orders] = parse(
    await Promise.all([services.invoices, services.orders].map((url) => descriptionOf(url, 'blueprint'))),
  );
  expect([...warningsOf(invoices), ...warningsOf(orders)]).toEqual([]);
  const assetsOf = (result, relation, side) =>
    find(find(transitionOf(result, relation), side)[0], 'asset').map(({ content }) => JSON.parse(content));
  const inside = (node, name) => find(node, 'member').find(({ content }) => content.key.content === name).content.value;
  const lines = inside(transitionOf(invoices, 'add-invoice').attributes.data, 'lines');
  expect([lines.element, ...membersOf(lines)]).toEqual(['array', 'id', 'trackId', 'price', 'quantity']);
  const parcels = inside(transitionOf(orders, 'add-order').attributes.data, 'parcels');
  expect(membersOf(inside(parcels, 'contents'))).toEqual(['partId', 'yen']);
  const [body] = assetsOf(orders, 'read-order', 'httpResponse');
  expect(body.first).toHaveProperty('contents');
  const [, schema] = assetsOf(invoices, 'add-invoice', 'httpRequest');
  expect(JSON.stringify(schema.properties.lines.items)).toContain('"required":["trackId"]');
});

test('the parser reads arrays in arrays', async () => {
  const fields = [2, 3].map((dimensions) => ({
    name: `in${dimensions}`,
    kind: 'cell',
    multiple: true,
    dimensions,
    required: true,
  }));
  const kinds = { grid: { fields }, cell: { fields: [{ name: 'n', type: 'integer', required: true, example: 7 }] } };
  const transitions = [{ name: 'read', href: '/', kind: 'grid', returns: 'resource' }];
  const [result] = parse([await describeDesign({ transitions, kinds }, 'blueprint', { formats: [] })]);
  expect(warningsOf(result)).toEqual([]);
  const [body] = find(find(result, 'httpResponse')[0], 'asset');
  expect(JSON.parse(body.content)).toEqual({ in2: [[{ n: 7 }]], in3: [[[{ n: 7 }]]] });
});
