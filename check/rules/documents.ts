// What a WeSTL answer holds.

import type { Kind, Row } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { kindMismatches } from '../../transitions/values/kind-check.js';
import { wireFaults } from '../../transitions/wstl/lint/wire.js';
import { isDescription } from '../pages/links.js';
import { documentOf, wstlOf } from '../pages/page.js';
import { faultless, skipped } from '../run/verdict.js';
import type { RuleOn } from './rule.js';

export const wstlCompliant: RuleOn<'page'> = {
  name: 'wstl-compliant',
  on: 'page',
  isFree: true,
  async *judge(page) {
    const answer = await wstlOf(page);
    if (answer === undefined) return yield skipped('the answer is not WeSTL');
    if (answer.isCut) return yield skipped('the answer is too long to be read');
    yield faultless(answer, 'a document that meets the WeSTL specification', await wireFaults(answer.text));
  },
};

function undeclared({ fields }: Kind, row: Row): string[] {
  const isDeclared = (key: string): boolean => fields.some(({ name }) => name === key || name.startsWith(`${key}.`));
  return Object.keys(row).flatMap((key) => (isDeclared(key) ? [] : `the field "${key}" is not declared`));
}

export const rowsMatchKind: RuleOn<'page'> = {
  name: 'rows-match-kind',
  on: 'page',
  isFree: true,
  async *judge(page) {
    if (isDescription(page)) return;
    const answer = (await wstlOf(page)) ?? page.exchange;
    const document = answer === page.exchange ? page.document : documentOf(answer);
    if (document?.items.length === 0) return;
    if (document?.kind === undefined) return yield skipped('no kind is described for its rows');
    const { name } = document.kind;
    // Clients are written against the design, so its word counts before the page's own.
    const kind = own(page.run.design?.kinds, name) ?? document.kind;
    const faults = document.items.flatMap(({ data }, index) =>
      [...kindMismatches(kind, data), ...undeclared(kind, data)].map((fault) => `in row ${index + 1} ${fault}`),
    );
    yield faultless(answer, `rows of the kind "${name}"`, faults);
  },
};
