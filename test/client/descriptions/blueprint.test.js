import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { corpora, readCorpus } from '../../support/corpora.js';
import { namesOf, onlyTo, stub } from '../stub.js';

const polls = readFileSync('test/fixtures/polls.apib', 'utf8');

const questions = [
  {
    url: '/questions/1',
    question: 'Tea?',
    author: { name: 'Ann' },
    choices: [{ url: 'https://polls.invalid/questions/1/choices/4', choice: 'Yes', votes: 2 }],
  },
  {
    id: 2,
    question: 'Cake?',
    choices: [
      { id: 5, choice: 'No', votes: 0 },
      { choice: 'Later', votes: 0 },
    ],
  },
];

function answer({ method, path }) {
  if (method === 'GET') return { body: path.startsWith('/questions/') ? questions[0] : questions };
  if (path !== '/questions') return { status: method === 'PUT' ? 204 : 201 };
  return {
    status: 201,
    headers: { location: '/questions/3' },
    body: { question: 'New?', choices: [{ id: 9, choice: 'A' }] },
  };
}

async function enter(source, options, answering = answer) {
  const server = await stub(answering);
  const root = await createClient({ fetch: onlyTo(server.url) }).enterDescription(source, {
    baseUrl: server.url,
    ...options,
  });
  return { ...server, root };
}

test('the polls: root transitions, embedded resources, their own transitions, and attributes', async () => {
  const listeners = () => ['unhandledRejection', 'uncaughtException'].map((name) => process.listenerCount(name));
  const before = listeners();
  const { root, lines, last } = await enter(polls);
  expect([root.title, namesOf(root), listeners()]).toEqual(['Polls', ['questions'], before]);

  const list = await root.do('questions', { page: 2 });
  expect(list.embedded('questions').map(({ data }) => data.question)).toEqual(['Tea?', 'Cake?']);
  const [tea, cake] = list.items;
  expect([namesOf(tea), tea.embedded('choices')[0].data.choice]).toEqual([['question', 'rewordAQuestion'], 'Yes']);
  await tea.embedded('choices')[0].do('vote');
  await cake.embedded('choices')[0].do('vote');
  await expect(cake.embedded('choices')[1].do('vote')).rejects.toMatchObject({
    problem: { errors: [{ name: 'choice_id' }] },
  });

  expect(list.action('create').inputs.filter(({ name }) => name !== 'page')).toEqual([
    { name: 'question', description: 'What is asked', required: true },
    { name: 'choices', description: 'The answers to pick from', multiple: true },
  ]);
  await expect(list.do('create', { choices: ['A'] })).rejects.toMatchObject({ code: 'invalid-input' });
  const created = await list.do('create', { question: 'New?', choices: ['A'] });
  expect(last().text).toBe('{"question":"New?","choices":["A"]}');
  await created.embedded('choices')[0].do('vote');

  const read = await tea.do('question');
  await expect(read.do('rewordAQuestion', { mode: 'loud' })).rejects.toMatchObject({
    problem: { errors: [{ code: 'option' }] },
  });
  await read.do('rewordAQuestion', { mode: 'secret' });
  expect(JSON.parse(last().text)).toEqual({ question: 'Tea?', author: { name: 'Ann' }, mode: 'secret' });
  expect(lines()).toEqual([
    'GET /questions?page=2',
    'POST /questions/1/choices/4',
    'POST /questions/2/choices/5',
    'POST /questions',
    'POST /questions/3/choices/9',
    'GET /questions/1',
    'PUT /questions/1',
  ]);
});

test('a Blueprint at a URL names its own host, and the host that keeps it gets no credentials', async () => {
  const api = await stub(answer);
  const saved = `\uFEFF${polls.replace('https://polls.invalid', api.url).replaceAll('\n', '\r\n')}`;
  const keeper = await stub(() => ({ type: 'text/plain', body: saved }));
  const root = await createClient({ headers: { 'x-key': 'k' } }).enterDescription(new URL(keeper.url), {
    offerAll: true,
  });
  await root.do('vote', { question_id: 1, choice_id: 2 });
  expect([keeper.last().headers['x-key'], api.last().headers['x-key']]).toEqual([undefined, 'k']);
  expect(api.lines()).toEqual(['POST /questions/1/choices/2']);
});

test('text that is no Blueprint, or a broken one, says so', async () => {
  await expect(enter('Just some words.')).rejects.toThrow('it describes no request');
  await expect(enter('# A [/a]\n+ Attributes (Missing)\n')).rejects.toThrow(/cannot be read.*Missing/);
});

describe.skipIf(!corpora)('the public Blueprints', () => {
  const files = corpora ? readdirSync(join(corpora, 'api-blueprint')).filter((file) => file.endsWith('.md')) : [];

  /** The method and URI template of each action, from the headings alone. */
  function headingsOf(text) {
    let uri;
    return [...text.matchAll(/^#+ (?:.*\[)?(GET|POST|PUT|PATCH|DELETE)? ?(\/[^\]\n]*)?\]?$/gm)].flatMap(
      ([, method, own]) => {
        uri = own ?? uri;
        return method ? [[method, uri]] : [];
      },
    );
  }

  const sampleOf = ({ type, multiple }) => (multiple ? ['text'] : type === 'number' ? 5 : 'text');

  test.each(files)('every action of %s sends its request', async (file) => {
    const text = readCorpus('api-blueprint', file);
    const { root, last } = await enter(text, { offerAll: true }, () => ({ status: 204 }));
    const headings = headingsOf(text);
    expect([root.actions.length, headings.length > 0]).toEqual([headings.length, true]);

    for (const [index, [method, uri]] of headings.entries()) {
      const { name, inputs } = root.actions[index];
      const variables = uri.match(/(?<=\{\??)\w+/g) ?? [];
      const fields = inputs.filter((input) => !variables.includes(input.name) && input.name !== 'payload');
      const body = Object.fromEntries(fields.map((input) => [input.name, sampleOf(input)]));
      const payload = fields.length === 0 && inputs.some((input) => input.name === 'payload') ? 'Hello' : undefined;
      await root.do(name, { ...Object.fromEntries(variables.map((variable) => [variable, 7])), ...body, payload });
      expect(`${last().method} ${last().path}`).toBe(
        `${method} ${uri.replace(/\{\?(\w+)\}/, '?$1=7').replace(/\{\w+\}/g, '7')}`,
      );
      expect(last().text).toBe(fields.length > 0 ? JSON.stringify(body) : (payload ?? ''));
      if (fields.length > 0) expect(last().headers['content-type']).toBe('application/json');
    }
  });

  test('attributes are inherited, and a text body has its own media type', async () => {
    const coupons = await enter(readCorpus('api-blueprint', '10. Data Structures.md'), {}, () => ({
      body: [{ id: 'a b' }],
    }));
    const list = await coupons.root.do('listAllCoupons');
    expect(list.action('createACoupon').inputs.map(({ name }) => name)).toEqual(['limit', 'percent_off', 'redeem_by']);
    await list.items[0].do('retrieveACoupon');
    expect(coupons.last().path).toBe('/coupons/a%20b');

    const message = await enter(readCorpus('api-blueprint', '06. Requests.md'), {}, () => ({
      type: 'text/plain',
      body: 'Hi',
    }));
    await (await message.root.do('retrieveAMessage')).do('updateAMessage', { payload: 'Bye' });
    expect(message.last()).toMatchObject({ method: 'PUT', text: 'Bye', headers: { 'content-type': 'text/plain' } });
  });
});

test("an answer in HAL has its own controls and the Blueprint's, on the page and on its rows", async () => {
  const row = { id: 2, question: 'Cake?', _links: { self: { href: '/questions/2' }, results: { href: '/results/2' } } };
  const { url, lines } = await stub(({ path }) => ({
    type: 'application/hal+json',
    body: path === '/questions' ? { _links: { help: { href: '/help' } }, _embedded: { questions: [row] } } : row,
  }));
  const text = `# Polls
## Questions [/questions]
+ Attributes (array[Question])

### List [GET]
+ Response 200 (application/hal+json)

### Ask [POST]
+ Response 201

## Question [/questions/{id}]
+ Attributes
    + question

### Withdraw [DELETE]
+ Response 204
`;
  const list = await (await createClient().enterDescription(text, { baseUrl: url })).do('list');
  expect([namesOf(list), namesOf(list.items[0])]).toEqual([
    ['help', 'list', 'ask'],
    ['results', 'withdraw'],
  ]);
  await list.items[0].do('withdraw');
  expect(lines().at(-1)).toBe('DELETE /questions/2');
});

test('an action with neither a request nor a response has the method of its heading', async () => {
  const text = `# Café 😀
## Note [/note]
### Drop é [DELETE]
+ Relation: drop

### Show [GET]
+ Response 200

### PUT

### GET it sent [POST /sent]

## PATCH /other

Set [PUT /set]
---
`;
  const { url } = await stub(() => ({}));
  const { actions } = await createClient().enterDescription(text, { baseUrl: url, offerAll: true });
  expect(actions.map(({ method }) => method)).toEqual(['DELETE', 'GET', 'PUT', 'POST', 'PATCH', 'PUT']);
});
