import express from 'express';
import { expect, test } from 'vitest';
import { listen } from '../support/listen.js';
import { serveParts, submit, useBrowser } from './browse.js';
import { partsService } from './parts.js';

const open = useBrowser();
const names = (page) => page.locator('td.title').allInnerTexts();

test('a person adds, finds, changes and removes a row, below a mount path', async () => {
  const { handler, parts } = partsService();
  const [page, url] = await Promise.all([open(), listen(express().use('/shop/v1', handler))]);
  const strangers = [];
  page.on('request', (request) => request.url().startsWith(`${url}/shop/v1/`) || strangers.push(request.url()));
  await page.goto(`${url}/shop/v1/`);
  expect(await page.locator('body').evaluate((body) => getComputedStyle(body).display)).toBe('flex');

  await page.getByRole('link', { name: 'Parts' }).click();
  await page.locator('#addPart--name').fill('Rivet');
  await page.locator('#addPart--active').check();
  await submit(page, 'addPart');
  expect(await page.getByRole('status').innerText()).toBe('The part is added.');
  await page.reload();
  expect([await page.getByRole('status').count(), parts.size]).toEqual([0, 4]);

  await page.getByRole('link', { name: 'Parts' }).click();
  await page.locator('#listParts--q').fill('Riv');
  await submit(page, 'listParts');
  expect([await names(page), await page.locator('#listParts--q').inputValue()]).toEqual([['Rivet'], 'Riv']);
  await submit(page, 'retirePart--1');
  expect(parts.get('4').active).toBe(false);

  const confirm = page.getByRole('button', { name: 'Remove' });
  expect(await confirm.isVisible()).toBe(false);
  await page.locator('.confirm > summary').press('Enter');
  await submit(page, 'removePart');
  expect([await names(page), await page.locator('#listParts--q').inputValue()]).toEqual([[], 'Riv']);
  await Promise.all([page.waitForNavigation(), page.getByRole('link', { name: 'Parts' }).click()]);
  expect(await names(page)).toEqual(['Hex bolt', 'Washer', 'Wing nut']);
  expect(strangers).toEqual([]);
});

test("a row's removal leads to a confirmation that names it, and can be cancelled", async () => {
  const [page, { url, parts }] = await Promise.all([open(), serveParts()]);
  await page.goto(`${url}/parts`);
  await page.getByRole('row', { name: 'Washer' }).getByRole('link', { name: 'Remove' }).click();
  expect(await page.locator('main').innerText()).toMatch(/Washer\s+Are you sure\?/);
  await page.getByRole('link', { name: 'Cancel' }).click();
  expect([await page.locator('h1').innerText(), parts.size]).toEqual(['Washer', 3]);
  await page.goBack();
  await submit(page, 'removePart');
  expect([...parts.keys()]).toEqual(['1', '3']);
});

test("values from an old list do not overwrite somebody else's change", async () => {
  const [page, { url, parts }] = await Promise.all([open(), serveParts()]);
  await page.goto(`${url}/parts`);
  Object.assign(parts.get('1'), { colours: ['blue'], version: 2 });
  await page.getByRole('row', { name: 'Hex bolt' }).getByRole('link', { name: 'Edit' }).click();
  expect(await submit(page, 'editPart')).toBe(412);
  expect(parts.get('1').colours).toEqual(['blue']);
});

test('a search asks for any, yes or no, and the pager keeps the query', async () => {
  const [page, { url }] = await Promise.all([open(), serveParts({ limits: { pageSize: 1 } })]);
  await page.goto(`${url}/parts`);
  await submit(page, 'listParts');
  expect(await page.locator('.pager p').innerText()).toBe('3 in all');
  await page.locator('#listParts--active').selectOption('No');
  await submit(page, 'listParts');
  expect(await names(page)).toEqual(['Washer']);
  await page.locator('#listParts--active').selectOption('Yes');
  await submit(page, 'listParts');
  await page.getByRole('link', { name: 'Next' }).click();
  expect(await names(page)).toEqual(['Wing nut']);
  expect(await page.locator('.pager a').allInnerTexts()).toEqual(['First', 'Previous']);
});

test('hostile text stays text, escaped exactly once', async () => {
  const text = '<script>document.title=1</script><img src=x> &timestamp &amp; "\'`{{title}}';
  const row = { name: text, notes: `</textarea>${text}`, tags: [text], site: 'javascript:alert(1)' };
  const [page, { url }] = await Promise.all([open({ javaScriptEnabled: true }), serveParts({ rows: [row] })]);
  await page.goto(`${url}/parts?q=${encodeURIComponent(text)}`);
  expect([await names(page), await page.locator('#listParts--q').inputValue()]).toEqual([[text], text]);
  await page.locator('td.title a').click();
  expect(await page.title()).toBe(`${text} · Stores`);
  expect(await page.locator('dd').allInnerTexts()).toEqual(expect.arrayContaining([text, row.notes, row.site]));
  expect(await page.getByLabel('Notes').inputValue()).toBe(row.notes);
  expect(await page.locator('script, img, [href^=javascript]').count()).toBe(0);
});
