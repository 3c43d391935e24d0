// A day's work in a list, with our script and without it.
import { describe, expect, test } from 'vitest';
import { backOffice } from '../support/back-office.ts';
import { listen } from '../support/listen.js';
import { useBrowser } from './browse.js';
import { faultsOn } from './faults.js';

const open = useBrowser();

async function visit(path, options, browser) {
  const office = backOffice(options);
  const url = await listen(office.handler);
  const page = await open(browser);
  const go = async (locator) => (await Promise.all([page.waitForNavigation(), locator.press('Enter')]))[0].status();
  const press = (name) => go(page.getByRole('button', { name, exact: true }).last());
  const follow = (name) => go(page.getByRole('link', { name, exact: true }).first());
  await page.goto(url + path);
  await page.fill('[name=name]', 'Ann');
  await page.fill('[name=password]', 'wrong');
  expect(await go(page.locator('[name=password]'))).toBe(422);
  expect(await page.locator('.field.password').innerText()).toMatch(/^Password\s+[^.]+\.$/);
  await page.fill('[name=password]', 'secret');
  await go(page.locator('[name=password]'));
  expect(page.url()).toBe(url + path);
  return { ...office, url, page, go, press, follow };
}

describe.each([true, false])('with script: %s', (javaScriptEnabled) => {
  test('from a deep link: filter, sort, turn the page, act on three rows, and stay there', async () => {
    const { page, press, follow, tickets, errors } = await visit('/tickets?q=Ticket', {}, { javaScriptEnabled });
    expect(await page.locator('.user').textContent()).toBe('Signed in as Ann');
    await follow('Cost');
    await follow('Cost');
    await page.selectOption('[name=status]', 'open');
    await press('Search');
    expect(await page.locator('th[aria-sort=descending]').textContent()).toBe('Cost');
    expect(await page.locator('.filters li').allTextContents()).toEqual([
      'Search: Ticket',
      'Status: open',
      'Clear all',
    ]);
    await follow('Next');
    const place = page.url();
    expect(await page.getByRole('link', { name: 'View' }).count()).toBe(0);
    expect(await faultsOn(page)).toEqual([]);

    for (const title of ['Ticket 071', 'Ticket 070', 'Ticket 069']) await page.getByLabel(`Tick ${title}`).check();
    await press('Delete');
    expect(await page.locator('.content').innerText()).toBe(
      'For these rows (3):\n• Ticket 071\n• Ticket 070\n• Ticket 069',
    );
    expect(tickets.size).toBe(120);
    expect(await faultsOn(page)).toEqual([]);
    await press('Delete');
    expect(page.url()).toBe(place);
    expect(await page.locator('.problem').innerText()).toMatch(
      /^Delete: 2 of 3 done\. These were not done:\s+Ticket 070: You may not do this\.$/,
    );
    expect([69, 70, 71].map((id) => tickets.has(id))).toEqual([false, true, false]);
    expect(await faultsOn(page)).toEqual([]);

    await follow('Ticket 067');
    await page.fill('#editTicket--title', 'Ticket 067 again');
    await press('Save');
    await follow('Back');
    expect(page.url()).toBe(place);
    await Promise.all([page.waitForNavigation(), page.locator('tbody button').first().click()]);
    expect(page.url()).toBe(place);
    await follow('Remove Search: Ticket');
    expect(new URL(page.url()).search).toBe('?_sort=-cost&status=open');
    expect(errors).toEqual([]);
  });

  test('a bulk edit changes what is filled in, and comes back when that is wrong', async () => {
    const { page, press, tickets } = await visit('/tickets', {}, { javaScriptEnabled });
    await press('Edit');
    expect(await page.locator('.problem').innerText()).toBe('No row was ticked.');
    if (javaScriptEnabled) await page.getByLabel('Tick all').check();
    else for (const box of await page.locator('[name=_rows]').all()) await box.check();
    await press('Edit');
    await page.fill('[name=cost]', '1.234');
    expect(await press('Save')).toBe(422);
    await page.fill('[name=cost]', '1.23');
    await press('Save');
    expect(await page.locator('.notice').textContent()).toBe('Edit: 25 of 25 done.');
    expect([tickets.get(25), tickets.get(26).cost]).toEqual([
      expect.objectContaining({ title: 'Ticket 025', cost: '1.23', due: '2027-10-31T00:30:00.000Z' }),
      '650.50',
    ]);
  });

  test('a double click and a resend after Back each make one row, and other text makes another', async () => {
    const { page, press, tickets } = await visit('/tickets?_form=addTicket', { delay: 300 }, { javaScriptEnabled });
    const posts = [];
    page.on('request', (request) => request.method() === 'POST' && posts.push(request));
    await page.fill('[name=title]', 'Once');
    const box = await page.locator('#addTicket button').boundingBox();
    await page.mouse.dblclick(box.x + 5, box.y + 5, { delay: 60 });
    await expect.poll(() => page.url(), { timeout: 20_000 }).toMatch(/tickets\/121$/);
    expect([posts.length, tickets.size]).toEqual([2, 121]);
    for (const [title, size] of [
      ['Once', 121],
      ['Twice', 122],
    ]) {
      await page.goBack();
      await page.fill('[name=title]', title);
      await press('Add');
      expect(tickets.size).toBe(size);
    }
  });
});

test('an error page keeps the user and "Sign out", and a list downloads whole', async () => {
  const { page, url } = await visit('/tickets?status=closed&_sort=-title');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Export as CSV' }).click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/^Tickets \d{4}-\d\d-\d\d\.csv$/);
  const lines = Buffer.concat(await (await download.createReadStream()).toArray())
    .toString()
    .trim()
    .split('\r\n');
  expect([lines.length, lines[1]]).toEqual([31, '120,Ticket 120,closed,3000.50,2027-10-31T00:30:00.000Z']);
  await page.goto(`${url}/tickets/999`);
  expect(await page.locator('.masthead').innerText()).toMatch(/Sign out\s+Signed in as Ann/);
});

test('a reader in Berlin sees and types their own times and money, and no time is moved', async () => {
  const { page, go, tickets } = await visit(
    '/tickets/50',
    { languages: ['en', 'de'], timeZone: 'Europe/Berlin' },
    { locale: 'de-AT' },
  );
  const save = () => go(page.locator('#editTicket--title'));
  expect(await page.locator('.detail').innerText()).toMatch(
    /Titel[\s\S]*1\.250,50\s€[\s\S]*31\. Okt\. 2027, 0?2:30 MESZ/,
  );
  expect(await page.inputValue('[name=due]')).toBe('2027-10-31T02:30+02:00');
  await page.fill('[name=cost]', '7,5');
  await save();
  expect(tickets.get(50)).toMatchObject({ cost: '7.50', due: '2027-10-31T00:30:00.000Z' });
  for (const [typed, error] of [
    ['2027-03-28T02:30', ''],
    ['2027-10-31T02:15', '2027-10-31T02:15+01:00'],
  ]) {
    await page.fill('[name=due]', typed);
    expect(await save()).toBe(422);
    expect([await page.inputValue('[name=due]'), await page.locator('.error').innerText()]).toEqual([
      typed,
      expect.stringContaining(error),
    ]);
  }
  await page.fill('[name=due]', '2027-07-01T12:00');
  await save();
  expect([tickets.get(50).due, await page.inputValue('[name=due]')]).toEqual([
    '2027-07-01T10:00:00.000Z',
    '2027-07-01T12:00',
  ]);
});

test('Arabic is right to left, is kept from page to page, and axe finds nothing on a phone', async () => {
  const { page, url } = await visit(
    '/tickets',
    { languages: ['en', 'ar'] },
    { javaScriptEnabled: true, viewport: { width: 375, height: 700 } },
  );
  for (const path of ['/tickets?_lang=ar&status=open&_sort=cost', '/tickets/1', '/tickets/999']) {
    await page.goto(url + path);
    expect(await page.locator('html').evaluate(({ lang, dir }) => [lang, dir])).toEqual(['ar', 'rtl']);
    expect(await faultsOn(page)).toEqual([]);
  }
});

test.each(['en', 'de', 'ar'])('on a phone, in %s, a time with its zone is not cut off', async (locale) => {
  const { page } = await visit(
    '/tickets',
    { languages: ['en', 'de', 'ar'], timeZone: 'Europe/Berlin' },
    { locale, viewport: { width: 320, height: 700 } },
  );
  expect(await page.locator('.table').evaluate((table) => table.scrollWidth - table.clientWidth)).toBe(0);
});

test('a telephone number reads left to right on an Arabic page', async () => {
  const { page, url, tickets } = await visit('/tickets', { languages: ['ar'] });
  tickets.get(1).title = '+47 22 33';
  for (const [path, selector] of [
    ['/tickets', 'td a'],
    ['/tickets/1', 'h1'],
    ['/tickets/1', 'dd'],
  ]) {
    await page.goto(url + path);
    const value = page.locator(selector).first();
    const lefts = await value.evaluate(({ firstChild }) =>
      Array.from(firstChild.data, (_, index) => {
        const range = new Range();
        range.setStart(firstChild, index);
        range.setEnd(firstChild, index + 1);
        return range.getBoundingClientRect().left;
      }),
    );
    expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
  }
});
