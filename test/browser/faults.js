import { HtmlValidate } from 'html-validate';
import { violationsOn } from '../support/axe.js';

const validator = new HtmlValidate({ extends: ['html-validate:standard'] });

/** What axe and html-validate find on a page as it stands, and whether it is wider than its window. */
export async function faultsOn(page) {
  const html = await page.content();
  const isScripted = await page.evaluate(() => matchMedia('(scripting: enabled)').matches);
  // axe needs timers, which a page without script lacks. So a copy of that page is judged, less our script.
  const context = isScripted ? undefined : await page.context().browser().newContext({ viewport: page.viewportSize() });
  const judged = context ? await context.newPage() : page;
  if (context) {
    await judged.route('**/_script.js', (route) => route.abort());
    await judged.route(page.url().split('#')[0], (route) =>
      route.fulfill({ contentType: 'text/html; charset=utf-8', body: html }),
    );
    await judged.goto(page.url());
  }
  const violations = await violationsOn(judged);
  const isTooWide = await judged.evaluate(() => document.documentElement.scrollWidth > window.innerWidth);
  await context?.close();
  const { results } = await validator.validateString(html);
  return [
    ...violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
    ...results.flatMap(({ messages }) => messages.map(({ ruleId, message }) => `${ruleId}: ${message}`)),
    ...(isTooWide ? ['The page is wider than its window.'] : []),
  ];
}
