// Two people have one order open. The second to save must not undo what only the first changed.
import { describe, expect, test } from 'vitest';
import { createService, defineResource } from 'westl';
import { databasesOf } from '../support/databases.js';
import { listen } from '../support/listen.js';
import { submit, useBrowser } from './browse.js';

const open = useBrowser();
const databases = databasesOf('sqlite');

const SHOP = `create table customer (id integer primary key, name text not null);
  with recursive up (n) as (select 1 union all select n + 1 from up where n < 60)
    insert into customer select n, 'Customer ' || n || '!' from up;
  create table tag (id integer primary key, name text not null);
  insert into tag values (1, 'Gift'), (2, 'Rush');
  create table sale (id integer primary key, title text not null, customer_id integer references customer, note text,
    price decimal(8, 2), paid boolean not null default false, due datetime, shop integer not null);
  create table sale_tag (sale_id integer references sale, tag_id integer references tag, primary key (sale_id, tag_id));
  create table line (id integer primary key, sale_id integer not null references sale, item text not null, quantity integer not null);
  insert into sale values (1, 'Tea', 1, 'one' || char(10) || 'two', 12.5, false, '2027-07-01T10:00:00Z', 7);
  insert into sale_tag values (1, 1);
  insert into line values (1, 1, 'Green', 1), (2, 1, 'Black', 2)`;

const THEIRS = {
  customer_id: 2,
  note: 'theirs',
  price: '9.90',
  paid: true,
  due: '2027-08-01T08:30:00Z',
  tags: [2],
  lines: [
    { id: 1, item: 'Green', quantity: 5 },
    { item: 'White', quantity: 3 },
  ],
};

describe.each([true, false])('with script: %s', (javaScriptEnabled) => {
  async function start(path = '/sales/1') {
    const db = await databases.open(SHOP);
    const sales = defineResource({
      name: 'sale',
      store: db.table('sale'),
      fields: ['title', 'customer_id', { name: 'note', type: 'textarea' }, 'price', 'paid', 'due', 'shop'],
      children: { lines: { store: db.table('line'), fields: ['item', 'quantity'] } },
      many: { tags: db.table('sale_tag') },
      scope: () => ({ shop: 7 }),
    });
    const others = ['customer', 'tag'].map((name) => defineResource({ name, store: db.table(name), fields: 'all' }));
    const url = await listen(createService({ resources: [sales, ...others], timeZone: 'Asia/Tokyo' }).handler());
    const page = await open({ javaScriptEnabled });
    await page.goto(url + path);
    const headers = { accept: 'application/json', 'content-type': 'application/json' };
    const ask = async (init) => (await fetch(`${url}/sales/1`, { headers, ...init })).json();
    return {
      page,
      stored: ask,
      theySave: (values) => ask({ method: 'PATCH', body: JSON.stringify(values) }),
      async save() {
        const [response] = await Promise.all([page.waitForNavigation(), page.locator('[name=title]').press('Enter')]);
        return response.status();
      },
      told: () => page.locator('[role=alert] li').allInnerTexts(),
    };
  }

  test.each(['/sales/1', '/sales/1?_form=editSale'])(
    'at %s, untouched fields of every type keep their change',
    async (path) => {
      const { page, stored, theySave, save, told } = await start(path);
      const theirs = await theySave(THEIRS);
      await page.locator('[name=title]').fill('Mine');
      expect(await save()).toBe(412);
      expect((await told()).sort()).toEqual(
        ['Customer', 'Due', 'Lines', 'Note', 'Paid', 'Price', 'Tags'].map(
          (label) => `Somebody else changed ${label}. This form now has what is saved.`,
        ),
      );
      expect(await page.locator('[name="_text.customer_id"]').inputValue()).toBe('Customer 2!');
      expect(await page.getByLabel('Shop').count()).toBe(0);
      expect(await save()).toBe(200);
      expect(theirs).toMatchObject({ ...THEIRS, due: expect.stringContaining('08:30') });
      expect(await stored()).toEqual({ ...theirs, title: 'Mine' });
    },
  );

  test('a field that both changed keeps what was typed, and names what is saved', async () => {
    const { page, stored, theySave, save, told } = await start();
    await theySave({ note: 'theirs', price: '9.90' });
    await page.locator('[name=note]').fill('mine');
    await page.locator('[name="lines.0.quantity"]').fill('8');
    expect(await save()).toBe(412);
    expect(await told()).toEqual([
      'Note is saved as: theirs',
      'Somebody else changed Price. This form now has what is saved.',
    ]);
    await theySave({ paid: true });
    expect([await save(), await save()]).toEqual([412, 200]);
    expect(await stored()).toMatchObject({
      note: 'mine',
      price: '9.90',
      paid: true,
      lines: [{ quantity: 8 }, { quantity: 2 }],
    });
  });

  test('a form that was drawn again since still knows what it began with', async () => {
    const { page, stored, theySave, save } = await start();
    await theySave({ price: '9.90' });
    await page.locator('button[value="add:lines"]').click();
    await page.locator('[name="lines.3.item"]').fill('Red');
    await page.locator('[name="lines.3.quantity"]').fill('4');
    expect([await save(), await save()]).toEqual([412, 200]);
    expect(await stored()).toMatchObject({
      price: '9.90',
      lines: [{ item: 'Green' }, { item: 'Black' }, { item: 'Red' }],
    });
  });

  test('a value that a link filled in counts as typed', async () => {
    const { stored, theySave, save, told } = await start('/sales/1?_form=editSale&note=linked');
    await theySave({ note: 'theirs' });
    expect([await save(), await told(), await save()]).toEqual([412, ['Note is saved as: theirs'], 200]);
    expect((await stored()).note).toBe('linked');
  });

  test('a name that matches nobody stays in a box that began empty', async () => {
    const { page, theySave, save } = await start();
    await theySave({ customer_id: null });
    await page.reload();
    await theySave({ customer_id: 2 });
    await page.locator('[name="_text.customer_id"]').fill('Nobody');
    expect([await save(), await page.locator('[name="_text.customer_id"]').inputValue()]).toEqual([412, 'Nobody']);
  });
});

test('somebody who only adds a file does not put back the one other field', async () => {
  const db = await databases.open(`create table pet (id integer primary key, name text, photo blob);
    insert into pet values (1, 'Rex', null)`);
  const pets = defineResource({ name: 'pet', store: db.table('pet'), fields: 'all' });
  const [page, url] = await Promise.all([open(), listen(createService({ resources: [pets] }).handler())]);
  await page.goto(`${url}/pets/1`);
  await db.kysely.updateTable('pet').set({ name: 'Max' }).execute();
  for (const status of [412, 200]) {
    await page
      .locator('[name=photo]')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
    expect(await submit(page, 'editPet')).toBe(status);
  }
  expect(await db.table('pet').select({ where: [] })).toEqual([{ id: 1, name: 'Max', photo: 3 }]);
});
