import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { listen } from '../support/listen.js';
import { force, serveParts, submit, useBrowser } from './browse.js';

const open = useBrowser();

async function visit(path, options) {
  const [page, service] = await Promise.all([open(), serveParts(options)]);
  await page.goto(service.url + path);
  return { page, ...service };
}

/** A service of one edit form over one row. */
async function visitForm(inputs, row, { action = 'diff', ...options } = {}) {
  const received = [];
  const service = createService({
    transitions: [
      { name: 'read', href: '/' },
      { name: 'edit', href: '/', action, inputs },
    ],
    ...options,
  })
    .on('read', () => ({ actions: ['edit'] }))
    .on('edit', { load: () => row }, ({ input, updated }) => {
      received.push(input);
      return updated('read');
    });
  const [page, url] = await Promise.all([open(), listen(service.handler())]);
  await page.goto(url);
  return { page, received, url };
}

const valuesOf = (page, name) =>
  page.locator(`[name="${name}"]:not([type=hidden])`).evaluateAll((boxes) => boxes.map(({ value }) => value));

describe('what a form sends', () => {
  test('an unticked box stores false, and a ticked one true', async () => {
    const { page, parts } = await visit('/parts/1');
    await page.getByLabel('Active').uncheck();
    await submit(page, 'editPart');
    expect(parts.get('1').active).toBe(false);
    await page.getByLabel('Active').check();
    await submit(page, 'editPart');
    expect(parts.get('1').active).toBe(true);
  });

  test('a required box may stay unticked', async () => {
    const { page, received } = await visitForm([{ name: 'on', type: 'boolean', required: true }], { on: false });
    await submit(page, 'edit');
    expect(received).toEqual([{ on: false }]);
  });

  test('an optional number left blank is no value', async () => {
    const { page, received } = await visit('/parts?_form=addPart');
    await page.getByLabel('Name').fill('Rivet');
    expect(await submit(page, 'addPart')).toBe(200);
    expect(received[0].name).toBe('Rivet');
    expect(received[0]).not.toHaveProperty('stock');
    expect(received[0]).not.toHaveProperty('weight');
  });

  test('0, false and min: 0 are shown and kept', async () => {
    const { page, parts } = await visit('/parts/2');
    expect(await page.locator('.detail').innerText()).toMatch(/In stock\s+0\s+Active\s+No/);
    expect(await page.getByLabel('Stock').inputValue()).toBe('0');
    expect(await page.getByLabel('Stock').getAttribute('min')).toBe('0');
    await submit(page, 'editPart');
    expect(parts.get('2')).toMatchObject({ stock: 0, active: false, version: 2 });
  });

  test('an untouched edit form changes nothing, whatever the time zone', async () => {
    const [page, { url, parts }] = await Promise.all([open({ timezoneId: 'Asia/Kolkata' }), serveParts()]);
    const before = structuredClone(parts.get('1'));
    await page.goto(`${url}/parts/1`);
    expect(await page.getByLabel('Seen').inputValue()).toBe('2027-03-04T09:30:15.25');
    expect(await page.locator('#editPart--seen--hint').innerText()).toContain('UTC');
    await submit(page, 'editPart');
    expect(parts.get('1')).toMatchObject({ ...before, version: 2 });
  });

  test('a list can grow and be emptied, and a number can have decimals', async () => {
    const { page, parts } = await visit('/parts/1');
    await page.getByLabel('Tags (3)').fill('a, b');
    await page.getByLabel('Colours').selectOption([]);
    await page.getByLabel('Weight').fill('0.125');
    await submit(page, 'editPart');
    expect(parts.get('1')).toMatchObject({ tags: ['steel', 'M8', 'a, b'], colours: [], weight: 0.125 });
    for (const box of await page.locator('input[type=text][name=tags]').all()) await box.fill('');
    await page.getByLabel('Maker').selectOption('');
    await submit(page, 'editPart');
    expect(parts.get('1')).toMatchObject({ tags: [], maker: null });
  });

  test('" 42 " is 42', async () => {
    const { page, parts } = await visit('/parts/1');
    await force(page, '[name=stock]', ' 42 ');
    await submit(page, 'editPart');
    expect(parts.get('1').stock).toBe(42);
  });

  test('a value that its control would alter or drop goes back whole', async () => {
    const row = {
      name: ' two\nlines ',
      notes: '\n\nafter blank lines\r\n',
      maker: 99,
      colours: ['mauve', 'red'],
      tags: ['a\nb', ' c '],
      contact: 'a@xn--bcher-kva.example',
      weight: 1e-7,
    };
    const { page, parts } = await visit('/parts/1', { rows: [row] });
    await submit(page, 'editPart');
    expect(parts.get('1')).toMatchObject({ ...row, version: 2 });
  });

  test('read-only values survive, in every control', async () => {
    const row = { text: 'a', pick: 'y', on: true, off: false, list: ['p', 'q'], picks: ['x', 'y'], secret: 7 };
    const inputs = [
      { name: 'text' },
      { name: 'pick', type: 'select', suggest: ['x', 'y'] },
      { name: 'on', type: 'boolean' },
      { name: 'off', type: 'boolean' },
      { name: 'list', multiple: true },
      { name: 'picks', type: 'select', multiple: true, suggest: ['x', 'y'] },
      { name: 'secret', type: 'hidden' },
    ].map((input) => ({ ...input, readOnly: true, required: true }));
    const { page, received } = await visitForm(inputs, row, { action: 'replace' });
    expect(await page.locator('#edit :is(input, select):not([type=hidden], [readonly], :disabled)').count()).toBe(0);
    const sent = page.waitForRequest((request) => request.method() === 'POST');
    expect(await submit(page, 'edit')).toBe(200);
    const fields = new URLSearchParams((await sent).postData());
    expect(['pick', 'on', 'picks'].map((name) => fields.getAll(name))).toEqual([['y'], ['true'], ['x', 'y']]);
    expect(received).toEqual([{ ...row, secret: '7' }]);
  });

  test('a file is uploaded, and a required file or password need not be given again in an edit', async () => {
    const inputs = [
      { name: 'photo', type: 'file', required: true },
      { name: 'password', type: 'password', required: true },
    ];
    const { page, received } = await visitForm(inputs, { password: 'stored' });
    expect(await page.content()).not.toContain('stored');
    await submit(page, 'edit');
    await page.getByLabel('Photo').setInputFiles({ name: 'é.txt', mimeType: 'text/plain', buffer: Buffer.from('hi') });
    await submit(page, 'edit');
    expect(received[0]).toEqual({});
    expect([received[1].photo.name, await received[1].photo.text()]).toEqual(['é.txt', 'hi']);
  });
});

describe('a refused form', () => {
  test('keeps every other value, selection and option list, but no password', async () => {
    const { page } = await visit('/parts?_form=addPart');
    await page.getByLabel('Name').fill('"Rivet" <b>');
    await page.getByLabel('Notes').fill('\nfirst');
    await page.getByLabel('Active').check();
    await page.getByLabel('Maker').selectOption('2');
    await page.getByLabel('Colours').selectOption(['green', 'blue']);
    await page.getByLabel('Tags', { exact: true }).fill('one');
    await page.getByLabel('Pin').fill('hunter2');
    await force(page, '[name=code]', 'NO!');
    expect(await submit(page, 'addPart')).toBe(422);

    expect(await page.getByLabel('Name').inputValue()).toBe('"Rivet" <b>');
    expect(await page.getByLabel('Notes').inputValue()).toBe('\nfirst');
    expect(await page.getByLabel('Code').inputValue()).toBe('NO!');
    expect(await page.getByLabel('Active').isChecked()).toBe(true);
    expect(await page.locator('option:checked').allInnerTexts()).toEqual(['Bolt & Sons', 'green', 'blue']);
    expect(await page.locator('[name=maker] option').allInnerTexts()).toEqual(['None', 'Acme', 'Bolt & Sons']);
    expect(await valuesOf(page, 'tags')).toEqual(['one', '', '', '']);
    expect(await page.content()).not.toContain('hunter2');
    expect(await page.locator('#addPart--pin--hint').innerText()).toContain('give it again');
  });

  test('shows each misspelt value, with an accepted spelling beside it and in a summary that links to it', async () => {
    const { page } = await visit('/parts/1');
    const typed = { weight: '1,5', stock: '1.5', due: '03/04/2027', seen: '2027-02-30T10:00', contact: 'a b' };
    for (const [name, value] of Object.entries(typed)) await force(page, `[name=${name}]`, value);
    expect(await submit(page, 'editPart')).toBe(422);
    expect(await page.title()).toBe('Error: Edit · Stores');

    for (const [name, value] of Object.entries(typed)) {
      const box = page.locator(`[name=${name}]`);
      expect([await box.inputValue(), await box.getAttribute('aria-invalid')]).toEqual([value, 'true']);
      const error = await page.locator(`#${(await box.getAttribute('aria-describedby')).split(' ')[0]}`).innerText();
      expect(await page.locator(`[role=alert] a[href="#${await box.getAttribute('id')}"]`).innerText()).toBe(error);
    }
    expect(await page.getByRole('alert').innerText()).toMatch(/such as 1\.5[\s\S]*like 2027-03-04/);
    expect(await page.locator('[aria-invalid]').count()).toBe(5);
  });

  test('tells the second of two editors, who keeps what they typed and can then save it', async () => {
    const { page: first, url, parts } = await visit('/parts/1');
    const second = await open();
    await second.goto(`${url}/parts/1`);
    await first.getByLabel('Name').fill('First');
    await submit(first, 'editPart');
    await second.getByLabel('Name').fill('Second');

    expect(await submit(second, 'editPart')).toBe(412);
    expect(await second.getByRole('alert').innerText()).toMatch(
      /Somebody else changed this[\s\S]*Name is saved as: First/,
    );
    expect(await second.getByLabel('Name').inputValue()).toBe('Second');
    expect(parts.get('1').name).toBe('First');
    expect(await submit(second, 'editPart')).toBe(200);
    expect(parts.get('1').name).toBe('Second');
  });
});

describe('related lists', () => {
  const inputs = [{ name: 'owner', type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } }];

  test('with 100,000 rows the page stays small, and the value is still checked', async () => {
    const people = Array.from({ length: 100_000 }, (_, id) => ({ id, name: `Person ${id}` }));
    const { page, received, url } = await visitForm(inputs, {}, { related: { people } });
    expect((await page.content()).length).toBeLessThan(40_000);
    await page.getByLabel('Owner').fill('Person 100000');
    expect(await submit(page, 'edit')).toBe(422);
    await page.getByLabel('Owner').fill('Person 99999');
    expect(await submit(page, 'edit')).toBe(200);
    // A form of the user's own sends the value itself.
    const send = async (owner) => (await page.request.post(url, { form: { _method: 'PATCH', owner } })).ok();
    expect([await send(100_000), await send(99_998)]).toEqual([false, true]);
    expect(received).toEqual([{ owner: 99_999 }, { owner: 99_998 }]);
  });

  test("nobody sees or can choose another caller's options", async () => {
    const { page, received, url } = await visitForm(
      inputs,
      {},
      {
        identify: (request) => request.headers['x-user'] ?? 'ann',
        related: { people: ({ user }) => [{ id: user, name: user }] },
      },
    );
    expect(await page.locator('option').allInnerTexts()).toEqual(['None', 'ann']);
    await page.setExtraHTTPHeaders({ 'x-user': 'bob' });
    await page.getByLabel('Owner').selectOption('ann');
    expect(await submit(page, 'edit')).toBe(422);
    expect(received).toEqual([]);
    await page.goto(url);
    expect(await page.locator('option').allInnerTexts()).toEqual(['None', 'bob']);
  });
});
