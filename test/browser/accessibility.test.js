import { HtmlValidate } from 'html-validate';
import { expect, test } from 'vitest';
import { violationsOn } from '../support/axe.js';
import { force, serveParts, submit, useBrowser } from './browse.js';

const open = useBrowser();

const validator = new HtmlValidate({ extends: ['html-validate:recommended'] });

/** The boxes of a list share their input's name. That is valid HTML, but the rule knows only PHP's `name[]`. */
function isListName({ ruleId, context }) {
  return ruleId === 'form-dup-name' && ['tags', 'colours'].includes(context.name);
}

const LONG = 'W'.repeat(60);

/** Every kind of page: its path, its status, and what a person does there to bring it about. */
const PAGES = {
  'content and nested data': ['/', 200],
  'a table with a pager': ['/parts?_limit=2&_offset=1', 200],
  'an empty table': ['/parts?q=nothing', 200],
  'a row with a notice and an open confirmation': [
    '/parts/1',
    200,
    async (page) => {
      await submit(page, 'retirePart');
      await page.locator('.confirm > summary').press('Enter');
    },
  ],
  'words that are too long for a line': [
    '/parts/2',
    200,
    async (page) => {
      await page.getByLabel('Name').fill(LONG.slice(10));
      await page.getByLabel('Notes').fill(LONG);
      await page.getByLabel('Tags', { exact: true }).fill(LONG);
      await submit(page, 'editPart');
    },
  ],
  'a confirmation': ['/parts/1?_form=removePart', 200],
  'a form with a file and constraints': ['/orders?_form=order', 200],
  progress: ['/count', 200],
  'a refused form': [
    '/parts/1',
    422,
    async (page) => {
      await force(page, '[name=weight]', '1,5');
      await submit(page, 'editPart');
    },
  ],
  'a refused search': ['/parts?since=soon', 422],
  'the API reference': ['/_description', 200],
  'not found': ['/nowhere', 404],
  'a failure': ['/fail', 500],
};

test.each(Object.entries(PAGES))('%s: valid, accessible, and no wider than a phone', async (_, [path, status, act]) => {
  // axe-core is a script.
  const [page, { url }] = await Promise.all([open({ javaScriptEnabled: true }), serveParts()]);
  let last;
  page.on('response', (response) => {
    if (response.request().isNavigationRequest()) last = response;
  });
  await page.goto(url + path);
  await act?.(page);
  expect(last.status()).toBe(status);

  const { results } = await validator.validateString(await last.text());
  const errors = results.flatMap(({ messages }) => messages).filter((error) => !isListName(error));
  expect.soft(errors.map(({ ruleId, message }) => `${ruleId}: ${message}`)).toEqual([]);

  for (const [colorScheme, width] of [
    ['light', 1100],
    ['dark', 375],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const violations = await violationsOn(page);
    expect.soft(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});
