// An invoice with lines, entered by keyboard alone, with our script and without it.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { invoiceService } from '../support/invoices.ts';
import { listen } from '../support/listen.js';
import { useBrowser } from './browse.js';
import { faultsOn } from './faults.js';

const open = useBrowser();

/** Presses Tab until the focus is on that element, as a person without a mouse has to. */
async function tabTo(page, selector) {
  for (let presses = 0; presses < 80; presses++) {
    if (await page.locator(`${selector}:focus`).count()) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab does not reach ${selector}.`);
}

async function type(page, name, text) {
  await tabTo(page, `[name="${name}"]`);
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type(text);
}

async function enter(page) {
  const [response] = await Promise.all([page.waitForNavigation(), page.keyboard.press('Enter')]);
  return response.status();
}

const valuesOf = (page, name) =>
  page.locator(`form input[name^="${name}"]:visible`).evaluateAll((boxes) => boxes.map(({ value }) => value));

describe.each([true, false])('with script: %s', (javaScriptEnabled) => {
  async function start(path) {
    const shop = invoiceService();
    const url = await listen(shop.handler);
    const page = await open({ javaScriptEnabled, viewport: { width: 375, height: 700 } });
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => /Content Security/.test(message.text()) && complaints.push(message.text()));
    await page.goto(url + path);
    const press = async (value) => {
      await tabTo(page, `button[value="${value}"]`);
      if (javaScriptEnabled) await page.keyboard.press('Enter');
      else expect(await enter(page)).toBe(200);
    };
    const choose = async (name, text, whole) => {
      await type(page, `_text.${name}`, javaScriptEnabled ? text : whole);
      if (!javaScriptEnabled) return;
      await page.getByRole('option', { name: whole }).first().waitFor();
      expect(await faultsOn(page)).toEqual([]);
      await page.keyboard.press('ArrowDown');
      await page.keyboard.press('Enter');
    };
    return { ...shop, url, page, press, choose, complaints };
  }

  test('three lines are entered, one is corrected, and later one is removed', async () => {
    const { page, press, choose, invoices, seen, errors, complaints } = await start('/?_form=addInvoice');
    await type(page, 'customer', 'Zoë');
    await choose('lines.0.trackId', 'balls', 'BALLS to the wall');
    await press('add:lines');
    await page.locator('[name="_text.lines.1.trackId"]:focus').waitFor();
    await choose('lines.1.trackId', 'shark', 'Fast As a Shark');
    await type(page, 'lines.1.price', '1.999');
    await press('add:lines');
    await choose('lines.2.trackId', 'Été', 'Été <b>');
    await type(page, 'lines.2.quantity', '3');
    expect(seen).toEqual([]);

    expect(await enter(page)).toBe(422);
    expect(await page.locator('.problem li').allTextContents()).toEqual([
      'Lines (2): Price can have at most 2 digits after the point.',
    ]);
    expect(await valuesOf(page, '_text.lines')).toEqual(['Balls to the Wall', 'Fast As a Shark', 'Été <b>', '']);
    expect(await valuesOf(page, 'lines')).toEqual(['0.99', '1', '1.999', '1', '0.99', '3', '0.99', '1']);
    expect(await faultsOn(page)).toEqual([]);
    await tabTo(page, '.problem a');
    await page.keyboard.press('Enter');
    await page.locator('[name="lines.1.price"]:focus').waitFor();
    await type(page, 'lines.1.price', '1.5');
    expect(await enter(page)).toBe(200);
    expect(await page.locator('.inner tbody tr').allInnerTexts()).toEqual([
      expect.stringMatching(/Balls to the Wall\s+\$0\.99\s+1/),
      expect.stringContaining('$1.50'),
      expect.stringContaining('Été <b>'),
    ]);
    expect(await page.getByRole('link', { name: 'Fast As a Shark' }).getAttribute('href')).toBe('/tracks/2');
    expect(await faultsOn(page)).toEqual([]);

    await press('remove:lines.0');
    expect(invoices.get(1).lines).toHaveLength(3);
    await type(page, 'lines.2.quantity', '4');
    expect(await enter(page)).toBe(200);
    expect(invoices.get(1).lines).toEqual([
      { id: 'L2', trackId: 2, price: '1.50', quantity: 1 },
      { id: 'L3', trackId: 7, price: '0.99', quantity: 4 },
    ]);
    expect([...errors, ...complaints]).toEqual([]);
  });

  test('a name that is not one track comes back with its matches, and digits are a name', async () => {
    const { page, press, seen } = await start('/?_form=addInvoice');
    await type(page, 'customer', 'Bo');
    await type(page, '_text.lines.0.trackId', '1979');
    await press('add:lines');
    await type(page, '_text.lines.1.trackId', 'intro');
    expect(await enter(page)).toBe(422);
    expect(await page.locator('select[name="lines.1.trackId"] option').allTextContents()).toEqual([
      'Choose…',
      'Intro (5)',
      'Intro (6)',
    ]);
    expect(await faultsOn(page)).toEqual([]);
    await page.selectOption('select[name="lines.1.trackId"]', '6');
    await tabTo(page, '[name="lines.1.price"]');
    expect(await enter(page)).toBe(200);
    expect(seen[0].lines.map(({ trackId }) => trackId)).toEqual([4, 6]);
  });

  test('several tracks are chosen for one input, and one is taken off again', async () => {
    const { page, choose, seen } = await start('/?_form=addInvoice&customer=Bo&lines.0.trackId=1');
    for (const name of ['Fast As a Shark', 'Restless and Wild', 'Été <b>']) {
      await choose('gifts', name, name);
      if (!javaScriptEnabled)
        await Promise.all([page.waitForNavigation(), page.getByRole('button', { name: 'Find' }).press('Enter')]);
    }
    if (javaScriptEnabled) await page.getByRole('button', { name: 'Remove Restless and Wild' }).press('Enter');
    else await page.selectOption('select[name=gifts]', ['2', '7']);
    expect(await faultsOn(page)).toEqual([]);
    await tabTo(page, '[name=customer]');
    expect(await enter(page)).toBe(200);
    expect(seen[0].gifts).toEqual([2, 7]);
  });

  test('a search form takes a name, leads to a URL with its value, and can be cleared', async () => {
    const { page, choose, url } = await start('/');
    await choose('trackId', 'shark', 'fast as a shark');
    expect(await enter(page)).toBe(200);
    expect(page.url()).toBe(`${url}/?trackId=2`);
    expect(await valuesOf(page, '_text.trackId')).toEqual(['Fast As a Shark']);
    await page.fill('[name="_text.trackId"]', '');
    await enter(page);
    expect(page.url()).toBe(`${url}/?trackId=`);
  });
});

test('only a page that needs the script loads it and allows it, and it is small', async () => {
  const url = await listen(invoiceService().handler);
  const get = async (path) => {
    const response = await fetch(url + path, { headers: { accept: 'text/html' } });
    return [
      (await response.text()).includes('<script'),
      response.headers.get('content-security-policy').includes('script-src'),
    ];
  };
  expect([await get('/'), await get('/tracks/1')]).toEqual([
    [true, true],
    [false, false],
  ]);
  const script = await fetch(`${url}/_script.js`);
  expect(script.headers.get('content-type')).toBe('text/javascript; charset=utf-8');
  expect(gzipSync(await script.text()).length).toBeLessThan(10_000);
});

test('the keys still work after a composition that ended while the list was closed', async () => {
  const page = await open({ javaScriptEnabled: true });
  await page.goto(`${await listen(invoiceService().handler)}/?_form=addInvoice`);
  const box = page.locator('[name="_text.lines.0.trackId"]');
  const shark = page.getByRole('option', { name: 'Fast As a Shark' });
  await box.fill('fast');
  await shark.waitFor();
  await box.dispatchEvent('compositionstart');
  await box.fill('nothing has this name');
  await shark.waitFor({ state: 'hidden' });
  await box.dispatchEvent('compositionend');
  await box.fill('shark');
  await shark.waitFor();
  await page.keyboard.press('ArrowDown');
  expect(await shark.getAttribute('aria-selected')).toBe('true');
});
