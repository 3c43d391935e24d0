import { describe, expect, it } from 'vitest';
import { check } from 'westl/check';
import { RULES } from '../../../check/rules/index.js';
import { BUSY_RULES, FAULTS } from '../faults.js';
import { behind, busyShop, failuresOf, resultsOf, shop } from '../shop.js';

const cases = [{ path: '/books/1', expect: { body: { title: 'Book 1' } } }];

describe('the table of rules', () => {
  it('has a faulty server for every rule', () => {
    const covered = Object.keys(FAULTS).filter((name) => Object.keys(FAULTS[name]).length > 0);
    expect(covered).toEqual(RULES.map(({ name }) => name));
  });

  it('passes the same server without a fault, with every rule applied', async () => {
    const { url } = await behind(busyShop().handler);
    const reports = [await check(url, { write: true }), await check(shop().handler, { cases })];
    expect(reports.flatMap(failuresOf)).toEqual([]);
    const passed = reports.flatMap(({ results }) => results).filter(({ status }) => status === 'passed');
    expect([...new Set(passed.map(({ rule }) => rule))].sort()).toEqual(RULES.map(({ name }) => name).sort());
  });
});

describe.each(RULES)('$name catches', ({ name, on }) => {
  it.each(Object.entries(FAULTS[name] ?? {}))('%s', async (_, fault) => {
    const { handler, snapshot } = BUSY_RULES.includes(name) ? busyShop() : shop();
    const before = snapshot();
    const { url } = await behind(handler, fault);
    const skip = RULES.filter((rule) => rule.name !== name && rule.on === 'page').map((rule) => rule.name);
    const report = await check(url, { write: on === 'write', skip, ...(on === 'case' && { cases }) });
    expect(resultsOf(report, name)).toContainEqual({
      rule: name,
      status: 'failed',
      subject: expect.stringMatching(/\S/),
      expected: expect.stringMatching(/\S/),
      actual: expect.stringMatching(/\S/),
      curl: expect.stringContaining(url),
    });
    expect(report.ok).toBe(false);
    expect(snapshot()).toEqual(before);
  });
});
