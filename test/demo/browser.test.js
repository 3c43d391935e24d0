import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { runDemo } from './instances.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** A person at `/`, with JavaScript off. */
async function visit(root, options) {
  const context = await browser.newContext({ javaScriptEnabled: false, ...options });
  onTestFinished(() => context.close());
  const page = await context.newPage();
  await page.goto(root);
  const press = (control) => Promise.all([page.waitForEvent('load'), control.click()]);
  return {
    page,
    text: () => page.locator('main').innerText(),
    field: (form, label) => page.locator(`#${form}`).getByLabel(label).first(),
    follow: (name) => press(page.getByRole('link', { name, exact: true })),
    submit: (form) => press(page.locator(`#${form}`).getByRole('button')),
  };
}

test('a person adds a task, finds it, assigns it, completes it, edits it and removes it', async () => {
  const { page, text, field, follow, submit } = await visit(await runDemo());
  await follow('Tasks');
  await field('addTask', 'Title').fill('Feed the <cat> & co');
  await field('addTask', 'Tags').fill('home');
  await field('addTask', 'Due').fill('2030-01-31');
  await submit('addTask');
  expect(await text()).toContain('The task is added.');

  await follow('Tasks');
  await field('searchTasks', 'Text').fill('<CAT>');
  await submit('searchTasks');
  expect(await page.locator('tbody tr').count()).toBe(1);
  await follow('Feed the <cat> & co');

  await field('assignTask', 'Assignee').selectOption({ label: 'Björn' });
  await submit('assignTask');
  await submit('completeTask');
  expect([await page.locator('#completeTask').count(), await page.locator('#reopenTask').count()]).toEqual([0, 1]);

  await field('editTask', 'Title').fill('Feed the dog');
  await submit('editTask');
  expect(await page.locator('dl').innerText()).toMatch(/Feed the dog.*home.*completed.*2030-01-31.*Björn/s);

  await page.locator('summary', { hasText: 'Remove' }).click();
  await submit('removeTask');
  expect(await text()).toContain('The task is removed.');
  // They are back at their search, which now finds nothing.
  expect(await field('searchTasks', 'Text').inputValue()).toBe('<CAT>');
  await follow('Tasks');
  expect(await page.locator('tbody tr').count()).toBe(6);
  expect(await text()).not.toContain('Feed the dog');
});

test('a person completes two tasks at once, and removes two after confirming', async () => {
  const { page, text } = await visit(`${await runDemo()}/tasks?status=open`);
  const press = (name) => Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).last().click()]);
  const tickTwo = async () => {
    for (const index of [0, 1]) await page.locator('[name=_rows]').nth(index).check();
  };
  await tickTwo();
  await press('Complete');
  expect([new URL(page.url()).search, await page.locator('tbody tr').count()]).toEqual(['?status=open', 2]);

  await tickTwo();
  await press('Remove');
  expect(await text()).toMatch(/Book the café for the launch.*Write the release notes/s);
  await press('Remove');
  expect([new URL(page.url()).search, await page.locator('tbody tr').count()]).toEqual(['?status=open', 0]);
});

test('the second of two people editing one task is told so, and keeps what they typed', async () => {
  const root = await runDemo();
  const people = [await visit(`${root}/tasks/1`), await visit(`${root}/tasks/1`)];
  for (const [index, { field, submit }] of people.entries()) {
    await field('editTask', 'Title').fill(`Title ${index}`);
    await submit('editTask');
  }
  const { page, text, field, submit } = people[1];
  expect(await text()).toContain('Title 0');
  expect(await field('editTask', 'Title').inputValue()).toBe('Title 1');
  await submit('editTask');
  expect(await page.locator('h1').innerText()).toBe('Title 1');
});

test('archiving leads by itself to the archived tasks', async () => {
  const { page, text } = await visit(await runDemo());
  await page.getByRole('button', { name: 'Archive completed tasks' }).click();
  await page.waitForURL(/status=archived/);
  expect(await text()).toMatch(/The completed tasks are archived.*Order a whiteboard.*Renew the domain/s);
});

test('signing in brings the write controls', async () => {
  const root = await runDemo({ DEMO_PASSWORD: 'sesame' });
  const { page, follow } = await visit(root, { httpCredentials: { username: 'me', password: 'sesame' } });
  expect(await page.locator('form[method=post]').count()).toBe(0);
  await follow('Sign in');
  await follow('Users');
  expect(await page.locator('#addUser').count()).toBe(1);
  expect(await page.locator('header .user').innerText()).toMatch(/\bme$/);
});
