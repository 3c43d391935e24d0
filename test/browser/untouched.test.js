// A row that is older than a rule can still be edited, and what nobody touched stays as it is stored.
import { expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { codesOf, echoService } from '../support/echo.js';
import { listen } from '../support/listen.js';
import { submit, useBrowser } from './browse.js';

const open = useBrowser();
const STORED = [
  [{ type: 'datetime' }, '2027-03-04 09:30:00.123456+00'],
  [{ type: 'datetime' }, '2027-03-04 09:30:00'],
  [{ type: 'datetime' }, 'infinity'],
  [{ type: 'date', min: '2000-01-01' }, '1999-12-31'],
  [{ type: 'date' }, '0000-00-00'],
  [{ type: 'number' }, '12345678901234567890.12'],
  [{ type: 'integer' }, 'n/a'],
  [{ type: 'integer', max: 10 }, 11],
  [{ type: 'email' }, 'zoë@example.com'],
  [{ type: 'url' }, 'www.example.com'],
  [{ pattern: '[a-z]+' }, 'Not lower'],
  [{ maxLength: 2, required: true }, 'long'],
  [{ minLength: 5, multiple: true }, ['a', 'enough']],
  [{}, 'a\0b'],
];
const inputs = [{ name: 'title' }, ...STORED.map(([input], index) => ({ name: `f${index}`, ...input }))];
const row = { title: 'Milk', ...Object.fromEntries(STORED.map(([, value], index) => [`f${index}`, value])) };

test.each(['replace', 'diff'])('a browser and the client save a %s of another field', async (action) => {
  const { app, seen } = echoService({ action, inputs }, { row });
  const url = `${await listen(app)}/things`;
  const page = await open();
  await page.goto(url);
  await page.fill('[name=title]', 'Tea');
  expect(await submit(page, 'send')).toBe(200);
  await (await createClient().enter(url)).do('send', { ...row, title: 'Tea' });
  expect(seen).toHaveLength(2);
  for (const input of seen) expect(action === 'diff' ? { ...row, ...input } : input).toEqual({ ...row, title: 'Tea' });
});

test('a value that was touched is held to the rules, and so is the same one on a new row', async () => {
  const edit = echoService({ action: 'diff', inputs }, { row });
  expect(codesOf(await edit.request.patch('/things').send({ f7: 12, f8: 'zoe' }))).toEqual({ f7: 'max', f8: 'email' });
  const add = echoService({ inputs }, { row });
  expect(codesOf(await add.request.post('/things').send({ f7: 11, f11: 'ab' }))).toEqual({ f7: 'max' });
});
