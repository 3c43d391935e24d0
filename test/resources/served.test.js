// `westl serve DATABASE`, as staff and programs use it.
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { spawnWestl } from '../support/command.js';
import { corpora, readCorpus } from '../support/corpora.js';
import { onBothDatabases } from '../support/databases.js';
import { shopScript } from './shop.js';

async function serve(source) {
  const child = spawnWestl(['serve', source, '--write', '--port', '0']);
  onTestFinished(() => child.kill('SIGKILL'));
  const [line] = await once(child.stdout, 'data');
  return { child, url: String(line).match(/ at (http:\S+)\//)[1] };
}

onBothDatabases((databases) => {
  test('kill -9 loses no write that was acknowledged', async () => {
    const source = await databases.create(shopScript(databases.kind));
    const { child, url } = await serve(source);
    const acknowledged = [];
    const write = async (writer) => {
      for (let count = 0; count < 100; count++) {
        const name = `${writer}-${count}`;
        const { status } = await fetch(`${url}/artist`, {
          method: 'POST',
          headers: { 'content-type': 'application/json', accept: 'application/json' },
          body: JSON.stringify({ name }),
        });
        if (status === 201 && acknowledged.push(name) === 40) child.kill('SIGKILL');
      }
    };
    await Promise.allSettled(Array.from({ length: 10 }, (_, writer) => write(writer)));
    const stored = await (await databases.reopen(source)).table('artist').select({ where: [] });
    expect(acknowledged.length).toBeGreaterThanOrEqual(40);
    expect(stored.map(({ name }) => name)).toEqual(expect.arrayContaining(acknowledged));
  });

  test.skipIf(!corpora)('in Chinook a person finds a track, edits it and puts it in a playlist', async () => {
    const script = readCorpus('chinook', databases.kind === 'sqlite' ? 'sqlite.sql' : 'postgresql.sql');
    const { url } = await serve(await databases.create(script.split(/^\\c .*/m).at(-1)));
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const follow = (name) => page.getByRole('link', { name }).first().click();
    await page.goto(url);
    await follow(/^Track$/);
    await page.locator('[name=q]').fill('é FOGO');
    await page.locator('[name=q]').press('Enter');
    await page.locator('table').getByRole('link', { name: 'É Fogo', exact: true }).click();
    await page.getByLabel('Composer').fill('Somebody');
    await page.getByRole('button', { name: 'Save' }).click();
    await expect.poll(() => page.locator('.detail').innerText()).toContain('Somebody');

    await follow(/^Playlist$/);
    await follow('Grunge');
    await page
      .locator('.toolbar')
      .getByRole('link', { name: /^Track/ })
      .click();
    await page.getByRole('combobox').fill('É Fogo');
    await page.getByRole('option', { name: 'É Fogo' }).click();
    await page.getByRole('button', { name: 'Add to this list' }).click();
    await expect.poll(() => page.locator('main').innerText()).toMatch(/É Fogo[\s\S]*16 in all/);
  });
});
