// What a program of release 1.0 could write out in full still compiles.
import { createService, type Limits, type Phrases, type ReadContext, type RenderContext, type Result } from 'westl';

const limits: Limits = {
  bodySize: 1,
  depth: 1,
  fields: 1,
  fileSize: 1,
  files: 1,
  patternTime: 1,
  options: 1,
  pageSize: 1,
  maxPageSize: 1,
  wait: 1,
  waiters: 1,
};

declare const context: RenderContext;
declare const phrases: Phrases;

createService({ transitions: [], limits, phrases });
export const words: string[] = [phrases['page.cancel'], (context.phrases satisfies Phrases)['page.cancel']];
export const byHand: RenderContext = { formats: [], phrases, views: {}, memo: (key, make) => make(key) };
export const reading: Pick<ReadContext, 'phrases'> = { phrases };
export const isLong = ({ total = 0 }: Result): boolean => total - 100 > 0;
export const later: Pick<Phrases, 'page.save' | 'bulk.done'> = {};
// @ts-expect-error A phrase of 1.0 is still asked for.
export const lacking: Pick<Phrases, 'page.cancel'> = {};
export const titles: { readonly [title: `status.${number}`]: string } = phrases;
