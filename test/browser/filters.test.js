// The filters above a list, with no script.
import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { listen } from '../support/listen.js';
import { useBrowser } from './browse.js';
import { faultsOn } from './faults.js';

const open = useBrowser();
const STATES = ['booked', 'seen', '<paid> & "done"'];

async function visit({ views, ...browser } = {}) {
  const rows = STATES.map((state, at) => ({ id: at + 1, name: `Visit ${at + 1}`, state, at: '2027-03-04T09:30:00Z' }));
  const visits = defineResource({
    name: 'visit',
    store: memoryStore(rows),
    fields: ['name', { name: 'state', suggest: STATES }, { name: 'at', type: 'datetime' }],
    search: ['name'],
    filter: ['state', 'at'],
  });
  const page = await open(browser);
  await page.goto(`${await listen(createService({ resources: [visits], views }).handler())}/visits`);
  const found = async (submit) => {
    await Promise.all([page.waitForNavigation(), submit()]);
    return page.locator('td.title').allTextContents();
  };
  const search = () => found(() => page.getByRole('button', { name: 'Search' }).click());
  return { page, found, search, state: page.getByRole('button', { name: 'State' }) };
}

test('several options are ticked by keyboard and by mouse, and the closed list shows them', async () => {
  const { page, found, search, state } = await visit();
  const shown = () => page.locator('.picker label:visible').allTextContents();
  expect(await shown()).toEqual([]);
  await state.focus();
  for (const key of ['Enter', 'Tab', 'Space', 'Tab', 'Tab', 'Space']) await page.keyboard.press(key);
  expect(await shown()).toEqual(STATES);
  await page.keyboard.press('Escape');
  expect(await shown()).toEqual([STATES[0], STATES[2]]);
  expect(await search()).toEqual(['Visit 1', 'Visit 3']);
  expect(new URL(page.url()).searchParams.getAll('state').filter(Boolean)).toEqual([STATES[0], STATES[2]]);
  expect(await faultsOn(page)).toEqual([]);

  await state.click();
  await page.getByRole('checkbox', { name: 'booked' }).uncheck();
  expect(await found(() => page.keyboard.press('Enter'))).toEqual(['Visit 3']);
});

test('the filters take one line, and a time has the room that its box wants', async () => {
  const { page } = await visit();
  const tops = await page.locator('.search .field').evaluateAll((all) => all.map(({ offsetTop }) => offsetTop));
  expect(tops).toEqual(Array(4).fill(tops[0]));
  const spare = await page.locator('[name="from.at"]').evaluate((box) => {
    const { offsetWidth } = box;
    Object.assign(box.style, { position: 'absolute', maxWidth: 'none' });
    return offsetWidth - box.offsetWidth;
  });
  expect(spare).toBeGreaterThanOrEqual(0);
});

test('a phone folds them away, and they stay in force', async () => {
  const { page, search, state } = await visit({ viewport: { width: 320, height: 640 } });
  expect(await state.isVisible()).toBe(false);
  await page.locator('.search summary').click();
  expect(await faultsOn(page)).toEqual([]);
  await state.click();
  await page.getByRole('checkbox', { name: 'seen' }).check();
  await page.locator('h1').click();
  expect(await search()).toEqual(['Visit 2']);
  await page.fill('[name=q]', 'visit');
  expect(await search()).toEqual(['Visit 2']);
});

test('a view that knows nothing of the drop-down list still gets a select', async () => {
  const field =
    '{{#each boxes}}{{#if isSelect}}<select{{{attributes}}}>{{#each options}}<option>{{value}}</option>{{/each}}</select>{{else}}<input{{{attributes}}}>{{/if}}{{/each}}';
  const { page, search } = await visit({ views: { field } });
  await page.selectOption('.search [name=state]', ['booked', 'seen']);
  expect(await search()).toEqual(['Visit 1', 'Visit 2']);
});
