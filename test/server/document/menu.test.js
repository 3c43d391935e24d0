import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

const request = supertest(
  createService({
    transitions: [
      { name: 'add', href: '/notes', action: 'append', target: 'menu', inputs: [{ name: 'title', required: true }] },
      { name: 'find', href: '/notes', target: 'menu', inputs: [{ name: 'q' }] },
      { name: 'home', href: '/', target: 'menu' },
    ],
  })
    .on('home', () => ({
      actions: ['home', { name: 'find', values: { q: 'tea' } }, { name: 'add', values: { title: 'Milk' } }],
    }))
    .on('find', () => ({ data: [], actions: [{ name: 'find', values: { q: 'tea' } }] }))
    .on('add', ({ created }) => created('home'))
    .handler(),
);
const menuOf = ({ text }) => Array.from(/<nav.*<\/nav>/.exec(text)[0].matchAll(/href="(.*?)"/g), ([, href]) => href);
const MENU = ['/notes?_form&#x3D;add', '/notes', '/'];

test('a menu transition that is offered with values keeps its link and its place, and its form is filled', async () => {
  const page = await request.get('/').accept('html');
  expect(menuOf(page)).toEqual(MENU);
  expect(page.text).toMatch(/<form id="add"[\s\S]*value="Milk"/);
  expect(page.text).toMatch(/<form id="find"[\s\S]*value="tea"/);
  expect((await request.get('/notes').accept('html')).text.match(/<form id="find/g)).toHaveLength(1);
  const { actions } = JSON.parse((await request.get('/')).text).wstl;
  const menu = actions.filter(({ target }) => target === 'menu');
  expect(menu.map(({ name, inputs }) => [name, inputs?.[0].value])).toEqual([
    ['add', 'Milk'],
    ['find', 'tea'],
    ['home', undefined],
  ]);
});

test('the menu has the same order round a form of its own, and round its refusal', async () => {
  expect(menuOf(await request.get('/notes?_form=add').accept('html'))).toEqual(MENU);
  expect(menuOf(await request.post('/notes').accept('html').expect(422))).toEqual(MENU);
});
