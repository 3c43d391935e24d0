// Which words a service takes, and when it loads them.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { ON_BUILD } from '../../support/command.js';

function serve(options) {
  const transitions = [
    { name: 'list', href: '/', prompt: 'Jobs' },
    { name: 'finish', href: '/', action: 'append', prompt: 'done' },
  ];
  const service = createService({ transitions, ...options })
    .on('list', () => ({ actions: ['finish'] }))
    .on('finish', ({ updated }) => updated('list'));
  return supertest.agent(service.handler()).accept('html');
}

test('a language is loaded only when a service offers it and a caller asks for it', async () => {
  const program = fork(new URL('../../support/languages-process.js', import.meta.url), { env: ON_BUILD, execArgv: [] });
  const [steps] = await once(program, 'message');
  const english = { words: 'Skip to the content', loaded: [] };
  expect(steps).toEqual([english, english, english, { words: 'Aller au contenu', loaded: ['fr'] }]);
});

test.each([
  [{}, 'Erledigt: done'],
  [{ done: 'fertig' }, 'Erledigt: fertig'],
  [{ 'notice.done': 'Geschafft: {prompt}' }, 'Geschafft: done'],
  [{ 'notice.done': 'Geschafft: {prompt}', done: 'fertig' }, 'Geschafft: fertig'],
])('with the translations %j, the notice is "%s"', async (de, notice) => {
  const request = serve({ languages: ['de'], translations: { de } });
  const { text } = await request.post('/').type('form').send({}).redirects(1).expect(200);
  expect(text).toContain(`>${notice}<`);
});

test.each([
  ['/nothing?_lang=de', 404],
  ['/?_lang=de&_format=none', 406],
  ['/?_lang=de&q=%FF', 400],
])('the error page of %s remembers the language', async (path, status) => {
  const request = serve({ languages: ['en', 'de'] });
  await request.get(path).expect(status);
  await request.get('/').expect('content-language', 'de');
});
