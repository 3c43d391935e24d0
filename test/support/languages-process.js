// Asks for four pages in a process that has loaded nothing yet, and tells which languages it had loaded after each.
import { Session } from 'node:inspector';
import supertest from 'supertest';
import { createService } from '../../.test-build/index.js';

const loaded = [];
const session = new Session();
session.connect();
session.on('Debugger.scriptParsed', ({ params }) =>
  loaded.push(...(/(?<=\/languages\/)\w\w(?=\.js$)/.exec(params.url) ?? [])),
);
session.post('Debugger.enable');

const steps = [];
for (const [languages, path, accepted] of [
  [undefined, '/', 'fr'],
  [['en'], '/?_lang=fr', '*'],
  [['en', 'fr'], '/', '*'],
  [['en', 'fr'], '/?_lang=fr', '*'],
]) {
  const service = createService({ transitions: [{ name: 'home', href: '/' }], languages }).on('home', () => ({}));
  const { text } = await supertest(service.handler()).get(path).accept('html').set('accept-language', accepted);
  steps.push({ words: /Skip to the content|Aller au contenu/.exec(text)?.[0], loaded: [...loaded] });
}
process.send(steps, () => process.disconnect());
