// Services whose forms have lines, decimals and searched selects.
import { describe, expect, it } from 'vitest';
import { loadDesign } from 'westl';
import { check } from 'westl/check';
import { createPrototype } from '../../cli/prototype/service.js';
import { invoiceService } from '../support/invoices.ts';
import { behind, FORMAT_RULES, failuresOf, resultsOf } from './shop.js';

const TYPES = ['prs.wstl', 'hal', 'prs.hal-forms', 'vnd.siren'].map((name) => `application/${name}+json`);
const OPTIONS = { write: true, skip: FORMAT_RULES };
const subjectsOf = (report, rule, status) =>
  resultsOf(report, rule)
    .filter((result) => result.status === status)
    .map(({ subject }) => subject)
    .join('\n');

/** Makes one format the service's first choice. */
const preferring = (accept) => (sent, next) =>
  next(
    /;q=0\.8/.test(sent.headers.accept) && sent.url !== '/_description'
      ? { ...sent, headers: { ...sent.headers, accept } }
      : sent,
  );

async function checkInvoices(fault, options) {
  const { handler, invoices, errors } = invoiceService();
  const { url, seen } = await behind(handler, fault);
  const report = await check(url, { ...OPTIONS, ...options });
  expect([invoices.size, errors, report.leftBehind]).toEqual([0, [], []]);
  return { report, seen };
}

function expectTriesInLines(report, labels) {
  expect(failuresOf(report)).toEqual([]);
  const passed = ['missing-input-422', 'broken-rule-422'].map((rule) => subjectsOf(report, rule, 'passed')).join('\n');
  const tries = [
    ...['no "lines"', 'no "lines.trackId"', '"lines" that breaks the rule max-items'],
    ...['"lines.trackId" that breaks the rule option', '"lines.price" that breaks the rule scale'],
    ...['"lines.price" that breaks the rule min', '"lines.quantity" that breaks the rule min'],
  ];
  const tried = passed + subjectsOf(report, 'missing-input-422', 'skipped');
  for (const label of labels) for (const each of tries) expect(tried).toMatch(new RegExp(`^${label}.*${each}`, 'm'));
}

it.each(TYPES)('the invoices pass as %s, with every input of a line tried', async (type) => {
  const { report, seen } = await checkInvoices(preferring(type));
  expectTriesInLines(report, ['addInvoice', 'editInvoice']);
  expect(seen.find(({ method }) => method === 'POST').headers.accept).toContain(type);
  expect(subjectsOf(report, 'write-succeeds', 'passed')).toMatch(/addInvoice.*removeInvoice.*editInvoice/s);
  expect(subjectsOf(report, 'options-answer', 'passed')).toContain('"lines.trackId" of editInvoice');
  expect(seen.map(({ url }) => url)).toEqual(expect.arrayContaining(['/?trackId=1', '/tracks/2']));
});

it.each([
  [
    'application/json',
    {
      lines: [
        { trackId: 4, price: '1.50' },
        { trackId: 7, quantity: 2 },
      ],
    },
  ],
  ['application/x-www-form-urlencoded', { 'lines[3][trackId]': 4, 'lines.7.trackId': 7, 'lines.7.quantity': 2 }],
  ['multipart/form-data', { lines: [{ trackId: 4 }, { trackId: 7, quantity: 2 }] }],
])('written cases with lines are varied inside them, as %s', async (type, lines) => {
  const written = {
    headers: { 'content-type': type },
    parameters: { customer: 'Ann', ...lines },
    expect: { body: { lines: [{ trackName: '1979' }, { trackId: 7, quantity: 2 }] } },
  };
  const cases = [
    { name: 'Add', method: 'POST', path: '/', ...written, save: { id: 'body.id' } },
    // biome-ignore lint/suspicious/noTemplateCurlyInString: a placeholder of a case
    { name: 'Edit', method: 'PATCH', path: '/${id}', ...written },
  ];
  expectTriesInLines((await checkInvoices(undefined, { cases })).report, ['Add', 'Edit']);
});

describe('a fault inside lines is caught', () => {
  const mending = (mend) => (sent, next) => {
    const body = sent.headers['content-type'] === 'application/json' && JSON.parse(sent.body);
    return next(body?.lines ? { ...sent, body: JSON.stringify({ ...body, lines: mend(body.lines) }) } : sent);
  };
  const replacing = (from, to) => async (sent, next) => {
    const answer = await next(sent);
    return { ...answer, body: answer.body.replace(from, to) };
  };
  const laterLines = (change) => mending((lines) => lines.map((line, index) => (index ? change(line) : line)));

  it.each([
    ['broken-rule-422', '"lines.quantity" that breaks the rule min', laterLines((line) => ({ ...line, quantity: 1 }))],
    ['broken-rule-422', 'rule scale', laterLines((line) => ({ ...line, price: line.price?.replace('0.991', '0.99') }))],
    ['broken-rule-422', 'rule max-items', mending((lines) => lines.slice(0, 200))],
    ['broken-rule-422', 'errors name "lines.1.price"', replacing('"lines.1.price"', '"lines.0.price"')],
    ['missing-input-422', 'no "lines.trackId"', laterLines((line) => ({ trackId: 1, ...line }))],
    [
      'rows-match-kind',
      '"lines.0.price" should be decimal',
      replacing(/(?<="trackName":"[^"]*","price":)"0.99"/, '0.99'),
    ],
    ['rows-match-kind', '"lines.0.margin" is not declared', replacing(/"trackName":"/, '"margin":1,$&')],
  ])('%s: %s', async (rule, words, fault) => {
    const { report } = await checkInvoices(fault);
    const failures = failuresOf(report).filter((failure) => failure.rule === rule);
    expect(failures.map(({ subject, expected, actual }) => [subject, expected, actual]).join()).toContain(words);
  });
});

it('passes on groups inside groups', async () => {
  const design = await loadDesign('test/fixtures/design-1.1.0.yaml');
  const { inputs } = design.transitions.at(-1);
  const more = ['diff', 'replace', 'remove'].map((action) => ({
    ...{ name: action, action, href: '/{id}', kind: 'delivery' },
    inputs: action === 'remove' ? [] : inputs,
  }));
  const report = await check(
    createPrototype({ ...design, transitions: [...design.transitions, ...more] }).handler(),
    OPTIONS,
  );
  expect(failuresOf(report)).toEqual([]);
  expect(subjectsOf(report, 'broken-rule-422', 'passed').match(/"parcels.contents.worth" .* scale/g)).toHaveLength(3);
  expect(subjectsOf(report, 'missing-input-422', 'passed').match(/no "to.city"/g)).toHaveLength(3);
});

describe('a row whose only text is in its lines', () => {
  const inputs = [{ name: 'lines', multiple: true, minItems: 1, inputs: [{ name: 'text', required: true }] }];
  const design = {
    transitions: [
      { name: 'list', href: '/' },
      { name: 'read', href: '/{id}' },
      { name: 'add', href: '/', action: 'append', inputs },
      { name: 'edit', href: '/{id}', action: 'diff', inputs },
      { name: 'remove', href: '/{id}', action: 'remove' },
    ],
    data: [{ id: 1, lines: [{ text: 'Theirs' }] }],
  };

  it('is found and removed, with no Location and a list that leaves the lines out', async () => {
    const { url } = await behind(createPrototype(design).handler(), async (sent, next) => {
      const { status, headers, body } = await next(sent);
      if (status === 201) return { status: 204 };
      return { status, headers, body: sent.url === '/' ? body.replace(/"lines":\[.*?\]/g, '"lines":[]') : body };
    });
    const report = await check(url, OPTIONS);
    expect([report.leftBehind, subjectsOf(report, 'write-succeeds', 'passed')]).toEqual([
      [],
      expect.stringContaining('edit'),
    ]);
    expect(await (await fetch(`${url}/?_format=json`)).json()).toEqual(design.data);
  });

  it('has to show an edit', async () => {
    const { url } = await behind(createPrototype(design).handler(), (sent, next) =>
      next(sent.method === 'PATCH' ? { ...sent, body: '{}' } : sent),
    );
    expect(subjectsOf(await check(url, OPTIONS), 'write-succeeds', 'failed')).toContain('edit');
  });
});
