// The table of rules, in the order in which they are applied and reported.
import type { Run } from '../run/run.js';
import { skipped, type Verdict } from '../run/verdict.js';
import { bulkAnswers } from './bulk.js';
import { etag304, headMatchesGet, lastModified304 } from './caching.js';
import { rowsMatchKind, wstlCompliant } from './documents.js';
import { writtenCase } from './expectations.js';
import { linkAnswers } from './links.js';
import { exportMatchesPages, sortOrders, unknownSort } from './lists.js';
import { formatByAccept, formatByName, formatBySuffix, notAcceptable, varySet } from './negotiation.js';
import { brokenRule, methodNotAllowed, missingInput, staleVersion, unsupportedType } from './refusals.js';
import type { Rule, RuleOn, Subjects } from './rule.js';
import { optionsAnswer } from './searches.js';
import { methodOverride } from './tunnelling.js';
import { writeOnce, writeSucceeds } from './writes.js';

export const RULES: readonly Rule[] = [
  writtenCase,
  linkAnswers,
  wstlCompliant,
  rowsMatchKind,
  optionsAnswer,
  headMatchesGet,
  etag304,
  lastModified304,
  notAcceptable,
  varySet,
  formatByAccept,
  formatByName,
  formatBySuffix,
  sortOrders,
  unknownSort,
  exportMatchesPages,
  writeSucceeds,
  methodNotAllowed,
  unsupportedType,
  missingInput,
  brokenRule,
  staleVersion,
  methodOverride,
  writeOnce,
  bulkAnswers,
];

/** A page may be removed, or closed to the caller, between two requests. That is no fault. */
async function confirmed(verdict: Verdict, page: Subjects['page']): Promise<Verdict> {
  if (verdict.status !== 'failed' || verdict.exchange.status === page.exchange.status) return verdict;
  const { status } = await page.vary();
  const hasMoved = status !== page.exchange.status && status >= 200 && status < 500;
  return hasMoved ? { ...skipped('the resource changed while it was checked'), about: verdict.about } : verdict;
}

/** Applies the rules for one sort of subject, or `only` one of them, and records what they say. */
export async function apply<On extends keyof Subjects>(
  run: Run,
  on: On,
  label: string,
  subject: Subjects[On],
  only?: Rule,
): Promise<void> {
  for (const rule of only ? [only] : RULES) {
    if (rule.on !== on || run.settings.skip.includes(rule.name)) continue;
    if ('isFile' in subject && subject.isFile && !rule.takesFiles) continue;
    for await (const verdict of (rule as RuleOn<On>).judge(subject))
      run.record(rule.name, label, 'vary' in subject ? await confirmed(verdict, subject) : verdict);
  }
}
