// Formats (RFC 9110, section 12). A service advertises them in its 406.
import { withValues } from '../http/encode.js';
import { type Exchange, isBrokenJson, isSuccess, summaryOf, typeOf } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import { type Format, formatsOf, type Page, UNKNOWN_TYPE, wstlOf } from '../pages/page.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import { CHANGING, revalidate } from './caching.js';
import type { RuleOn } from './rule.js';

/** A rule about the choice of a format, which a URL with `_format` does not leave. */
function choiceRule(name: string, judge: (page: Page) => AsyncIterable<Verdict>): RuleOn<'page'> {
  return {
    name,
    on: 'page',
    async *judge(page) {
      if (new URL(page.url).searchParams.has('_format')) yield skipped('the URL names its format');
      else yield* judge(page);
    },
  };
}

/** One that asks for the page in every format. */
function everyFormatRule(name: string, judge: (page: Page) => AsyncIterable<Verdict>): RuleOn<'page'> {
  return { ...choiceRule(name, judge), isCostly: true, isByKind: true };
}

/** Others may answer with their one format whatever is asked; westl promises a choice. */
async function mustNegotiate(page: Page): Promise<boolean> {
  return page.run.isWestl && (await wstlOf(page)) !== undefined;
}

export const notAcceptable = choiceRule('not-acceptable-406', async function* (page) {
  const answer = await page.as(UNKNOWN_TYPE);
  if (answer.status === 406) {
    const isSilent = (await mustNegotiate(page)) && (await formatsOf(page)).length === 0;
    yield isSilent ? failed(answer, '406 that lists the formats that work') : PASSED;
  } else if (isSuccess(answer) && !(await mustNegotiate(page)))
    yield skipped('the service disregards Accept, as HTTP allows');
  else yield failed(answer, '406 for a type that the service cannot have');
});

async function hasChoice(page: Page): Promise<boolean> {
  if (await mustNegotiate(page)) return true;
  const advertised = (await formatsOf(page)).flatMap(({ types }) => types);
  const others = [...advertised, 'application/json', 'text/html'].filter((type) => type !== typeOf(page.exchange));
  for (const type of others.slice(0, 2)) {
    const answer = await page.as(type);
    if (isSuccess(answer) && typeOf(answer) !== typeOf(page.exchange)) return true;
  }
  return false;
}

export const varySet = choiceRule('vary-accept', async function* (page) {
  if (!(await hasChoice(page))) return yield skipped('the resource has one format');
  const etag = page.exchange.headers.get('etag');
  const revalidated = etag === null ? [] : [await revalidate(page, etag)];
  // A 304 has to repeat it (RFC 9110, section 15.4.5).
  const lacking = [page.exchange, ...revalidated.filter(({ status }) => status === 304)].find(
    ({ headers }) => !/(?:^|,)\s*(?:accept|\*)\s*(?:,|$)/i.test(headers.get('vary') ?? ''),
  );
  const vary = lacking?.headers.get('vary');
  yield lacking
    ? failed(lacking, 'Vary: Accept', `${lacking.status} with ${vary ? `Vary: ${vary}` : 'no Vary'}`)
    : PASSED;
});

function inFormat(answer: Exchange, { types }: Format): Verdict {
  const expected = `a success in ${types.join(' or ')}`;
  if (!isSuccess(answer) || !types.includes(typeOf(answer))) return failed(answer, expected);
  return isBrokenJson(answer) ? failed(answer, expected, `${summaryOf(answer)} that is not JSON`) : PASSED;
}

export const formatByAccept = everyFormatRule('format-by-accept', async function* (page) {
  const formats = await formatsOf(page);
  if (formats.length === 0) yield skipped('the service advertises no formats');
  const { askedTypes } = page.run;
  for (const format of formats) {
    // A format's further names lead to the same bytes, so one page shows that they work.
    const types = format.types.filter((type, index) => index === 0 || !askedTypes.has(type));
    for (const type of types) askedTypes.add(type);
    for (const type of types) yield { ...inFormat(await page.as(type), format), about: type };
  }
});

/** A way to name a format in a URL. */
interface Naming {
  readonly url: string;
  /** What links may carry on from that URL. */
  readonly trace: string;
}

/** A body without what differs by right: links carry the format's name on, which also moves quotes and line breaks. */
function gistOf(answer: Exchange, { trace }: Naming): string {
  const text = typeOf(answer) === 'text/html' ? answer.text.replace(/<[^<>]*>/g, '') : answer.text;
  return text.replaceAll(trace, '').replace(/_format=[\w.%+-]+|&amp;|[?&\s"'\\]/g, '');
}

/** The name has to win over an Accept that asks for something else. */
function askNamed(page: Page, { types }: Format, { url }: Naming): Promise<Exchange> {
  return page.vary({ url, headers: { accept: types[0] === 'text/html' ? 'application/json' : 'text/html' } });
}

async function alike(page: Page, format: Format, naming: Naming, named: Exchange): Promise<Verdict> {
  const [accept = ''] = format.types;
  const isSame = (a: Exchange, b: Exchange): boolean => gistOf(a, naming) === gistOf(b, naming);
  const verdict = inFormat(named, format);
  if (verdict.status !== 'passed') return verdict;
  const negotiated = await page.as(accept);
  if (inFormat(negotiated, format).status !== 'passed' || isSame(named, negotiated)) return PASSED;
  if (!isSame(await page.vary({ headers: { accept } }), negotiated)) return skipped(CHANGING);
  if (!isSame(await page.vary(named.call), named)) return skipped(CHANGING);
  return failed(named, `the body that Accept: ${accept} gives: ${negotiated.text}`, `another body: ${named.text}`);
}

export const formatByName = everyFormatRule('format-by-name', async function* (page) {
  const formats = await formatsOf(page);
  if (!formats.some(({ name }) => name)) yield skipped('the service advertises no names for _format');
  for (const format of formats) {
    if (!format.name) continue;
    const naming = { url: withValues(page.url, { _format: format.name }), trace: '' };
    yield { ...(await alike(page, format, naming, await askNamed(page, format, naming))), about: format.name };
  }
});

/** The suffixes to try where a service names none. */
const USUAL_SUFFIXES: readonly Format[] = [
  { name: 'json', types: ['application/json'] },
  { name: 'xml', types: ['application/xml', 'text/xml'] },
  { name: 'csv', types: ['text/csv'] },
];

/** Each of those that `Accept` gives for this page. `.json` may mean a type such as HAL's. */
async function usualFormats(page: Page): Promise<Format[]> {
  const formats: Format[] = [];
  for (const { name, types } of USUAL_SUFFIXES) {
    const answer = await page.as(types[0] ?? '');
    const type = typeOf(answer);
    if (isSuccess(answer) && (types.includes(type) || type.endsWith(`+${name}`)))
      formats.push({ name, types: [...new Set([...types, type])] });
  }
  return formats;
}

/** No service has to take suffixes. One that shows that it does has to get them right. */
export const formatBySuffix = everyFormatRule('format-by-suffix', async function* (page) {
  const namingOf = (name = ''): Naming => ({ url: page.url.replace(/(?=[?#]|$)/, `.${name}`), trace: `.${name}` });
  if (/\/$|\.[a-z]+$/i.test(new URL(page.url).pathname) || !isWithin(namingOf('json').url, page.run.settings.scope))
    return yield skipped('the path has no room for a suffix');
  const advertised = (await formatsOf(page)).filter(({ name }) => name);
  const formats = advertised.length > 0 ? advertised : await usualFormats(page);
  const first = formats.find(({ name }) => name === 'json') ?? formats[0];
  if (first === undefined || !isSuccess(await page.vary({ url: namingOf(first.name).url, headers: { accept: '*/*' } })))
    return yield skipped('the service takes no suffix');
  if (isSuccess(await page.vary({ url: namingOf('westlcheck').url })))
    return yield skipped('the path answers with any ending, so that is no suffix');
  for (const format of formats) {
    const naming = namingOf(format.name);
    const named = await askNamed(page, format, naming);
    // To westl `a.xml` is an id, unless the service has asked for that format.
    const isOptional = advertised.length === 0 || format.name === 'xml' || format.name === 'yaml';
    const isLacking = isOptional && [400, 404, 406, 422].includes(named.status);
    const verdict = isLacking
      ? skipped(`the service takes no .${format.name}`)
      : await alike(page, format, naming, named);
    yield { ...verdict, about: naming.trace };
  }
});
