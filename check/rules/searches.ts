// What the search of a select's options gives.
import { leavesOf } from '../../transitions/transition.js';
import { summaryOf } from '../http/exchange.js';
import { isDescription } from '../pages/links.js';
import { documentOf, type Page, rowActionsOf, wstlOf } from '../pages/page.js';
import { newMark } from '../pages/sample-value.js';
import { firstSearch, type Search, search, searchUrl } from '../pages/searched-options.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';

const MOST_MATCHES = 25;

function shapeVerdict({ run }: Page, { exchange, options }: Search): Verdict {
  if (exchange.status === 401) return skipped('it asks the caller to sign in (401)');
  if (options === undefined) {
    const body = exchange.status === 200 ? `: ${exchange.text}` : '';
    return failed(exchange, 'a JSON array of { value, text }', summaryOf(exchange) + body);
  }
  const isLong = run.isWestl && options.length > MOST_MATCHES;
  return isLong ? failed(exchange, `at most ${MOST_MATCHES} options`, `${options.length} options`) : PASSED;
}

async function verdictOn(page: Page, template: string): Promise<Verdict> {
  if (searchUrl(template, 'a') === undefined)
    return failed(page.exchange, 'a URI template with the variable q as "options"', template);
  const first = await firstSearch(page, template);
  if (first === undefined) return skipped('the search leads out of the scope');
  const last = first.options?.at(-1);
  if (shapeVerdict(page, first) !== PASSED) return shapeVerdict(page, first);
  if (last === undefined) return skipped('no search found an option');

  const ask = (text: string): Promise<Search> => search(page, searchUrl(template, text) ?? first.exchange.call.url);
  const [named, nonsense] = [await ask(last.text), await ask(newMark())];
  for (const each of [named, nonsense]) if (shapeVerdict(page, each) !== PASSED) return shapeVerdict(page, each);
  const { options = [], exchange } = named;
  // A full answer may have been cut before it.
  if (options.length < MOST_MATCHES && !options.some(({ value }) => value === last.value))
    return failed(exchange, `the option ${JSON.stringify(last)}, by its own text`, exchange.text);
  // A fuzzy search finds something for any text, but not the same for all.
  const isDeaf = options.length > 1 && [first, nonsense].every((each) => each.exchange.text === exchange.text);
  return isDeaf ? failed(nonsense.exchange, 'options that depend on q', 'the same options for every text') : PASSED;
}

export const optionsAnswer: RuleOn<'page'> = {
  name: 'options-answer',
  on: 'page',
  async *judge(page) {
    if (isDescription(page)) return;
    const { searched, settings } = page.run;
    const document = page.document ?? documentOf((await wstlOf(page)) ?? page.exchange);
    const ofFirstRow = document?.collection ? (rowActionsOf(document)[0] ?? []) : [];
    for (const { name, inputs } of [...(document?.actions ?? []), ...ofFirstRow]) {
      for (const [path, { options }] of settings.exclude.includes(name) ? [] : leavesOf(inputs)) {
        if (options === undefined || searched.has(options)) continue;
        searched.add(options);
        yield { ...(await verdictOn(page, options)), about: `"${path}" of ${name}` };
      }
    }
  },
};
