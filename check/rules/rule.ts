// What a rule is.
import type { Expectation } from '../case.js';
import type { Exchange } from '../http/exchange.js';
import type { Link } from '../pages/links.js';
import type { Page } from '../pages/page.js';
import type { Target } from '../rows/write-target.js';
import type { Verdict } from '../run/verdict.js';

/** The things that rules are applied to. */
export interface Subjects {
  readonly link: { readonly link: Link; readonly page: Page };
  readonly page: Page;
  readonly write: Target;
  readonly case: { readonly expect: Expectation; readonly exchange: Exchange };
}

export interface RuleOn<On extends keyof Subjects> {
  readonly name: string;
  readonly on: On;
  /** It reads the answer that is there already, so every page of a crawl gets it. */
  readonly isFree?: boolean;
  /** It sends many requests, so once it has had one turn it waits for the other rules and the writes. */
  readonly isCostly?: boolean;
  /** What it finds depends on the kind of rows rather than on the page, so a crawl gives it one page of each kind. */
  readonly isByKind?: boolean;
  /** It holds for a file too, which has no document and no choice of format. */
  readonly takesFiles?: boolean;
  /** Gives no verdict where the subject is none of its business. */
  judge(subject: Subjects[On]): AsyncIterable<Verdict>;
}

export type Rule = { [On in keyof Subjects]: RuleOn<On> }[keyof Subjects];
