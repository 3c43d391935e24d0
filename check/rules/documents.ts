// What a WeSTL answer holds.

import type { Design, Kind, Row } from '../../transitions/model.js';
import { fieldOf, nestedRows, own } from '../../transitions/row.js';
import { withScale } from '../../transitions/values/decimal.js';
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

function undeclared({ fields }: Kind, row: Row, kinds: Design['kinds'], prefix = ''): string[] {
  const isDeclared = (key: string): boolean => fields.some(({ name }) => name === key || name.startsWith(`${key}.`));
  const here = Object.keys(row).flatMap((key) =>
    isDeclared(key) ? [] : `the field "${prefix}${key}" is not declared`,
  );
  const below = fields.flatMap(({ name, kind }) => {
    const inner = own(kinds, kind ?? '');
    if (inner === undefined) return [];
    return nestedRows(prefix + name, fieldOf(row, name)).flatMap(([at, each]) =>
      undeclared(inner, each, kinds, `${at}.`),
    );
  });
  return [...here, ...below];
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
    const declared = Object.entries({ ...document.kind.kinds, [name]: document.kind, ...page.run.design?.kinds });
    const kinds = Object.fromEntries(
      declared.map(([key, each]) => [key, { ...each, fields: each.fields.map(withScale) }]),
    );
    const kind = own(kinds, name) ?? document.kind;
    const faults = document.items.flatMap(({ data }, index) =>
      [...kindMismatches(kind, data, kinds), ...undeclared(kind, data, kinds)].map(
        (fault) => `in row ${index + 1} ${fault}`,
      ),
    );
    yield faultless(answer, `rows of the kind "${name}"`, faults);
  },
};
