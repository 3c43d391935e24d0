import { expect, it, onTestFinished } from 'vitest';
import { check, formatReport } from 'westl/check';
import { RULES } from '../../check/rules/index.js';
import { startDemo } from '../support/demo.js';
import { reasonsOf, resultsOf } from './shop.js';

const PATHS = [
  '/',
  '/tasks',
  '/tasks?status=archived',
  '/users',
  ...[1, 2, 3, 4, 5, 6].map((id) => `/tasks/${id}/notes`),
];

const rowsOf = (url) =>
  Promise.all(PATHS.map(async (path) => (await fetch(url + path, { headers: { accept: 'application/json' } })).json()));

it('the demo passes with write, and has the same rows afterwards', { timeout: 180_000 }, async () => {
  const { url, close } = await startDemo();
  onTestFinished(close);
  const before = await rowsOf(url);
  const report = await check(url, { write: true, maxTime: Number.POSITIVE_INFINITY });
  expect(report.ok, formatReport(report)).toBe(true);
  expect(report.stopped).toBeUndefined();
  const idle = RULES.filter(({ name }) => !resultsOf(report, name).some(({ status }) => status === 'passed'));
  expect(idle.map(({ name }) => name)).toEqual(['written-case', 'options-answer', 'last-modified-304']);
  const written = resultsOf(report, 'write-succeeds').filter(({ status }) => status === 'passed');
  expect(written.map(({ subject }) => subject.split(' ')[0])).toEqual(
    expect.arrayContaining(['addTask', 'addNote', 'addUser', 'editTask', 'removeUser']),
  );
  expect(reasonsOf(report, 'write-succeeds')).toContain('it is not seen to make a row of its own');
  expect(before[1]).toHaveLength(6);
  expect(await rowsOf(url)).toEqual(before);
});
