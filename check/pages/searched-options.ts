// The options of searched selects, which a form does not hold.
import type { ClientAction, ClientInput } from '../../client/document.js';
import { tryTemplate } from '../../client/links/url.js';
import type { Option } from '../../transitions/document.js';
import { isRow, isScalar, textOf } from '../../transitions/row.js';
import { linkTo } from '../../transitions/template.js';
import { leavesOf, mapLeaves } from '../../transitions/transition.js';
import { type Exchange, isSuccess, jsonOf, lastingHeaders } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import type { Page } from './page.js';
import { marksIn } from './sample-value.js';

/** A service may give nothing until something is typed. */
const OPENINGS = ['', 'a', 'e', '1'];

export interface Search {
  readonly exchange: Exchange;
  /** Undefined if the answer is no list of options. */
  readonly options: readonly Option[] | undefined;
}

function isOption(entry: unknown): entry is Option {
  return isRow(entry) && isScalar(entry.value) && typeof entry.text === 'string';
}

/** Undefined if the template is none, or has no `q`. */
export function searchUrl(template: string, text: string): string | undefined {
  const compiled = tryTemplate(template);
  const url = (q: string): string | undefined => compiled && linkTo(compiled, (name) => (name === 'q' ? q : undefined));
  return url('a') === url('b') ? undefined : url(text);
}

/** Asks as the caller who read the page. */
export async function search({ run, exchange: read }: Page, url: string, urgent?: boolean): Promise<Search> {
  const headers = { ...lastingHeaders(read.call.headers), accept: 'application/json' };
  const exchange = await run.wire.follow({ method: 'GET', url, headers }, urgent);
  const body = isSuccess(exchange) ? jsonOf(exchange) : undefined;
  return { exchange, options: Array.isArray(body) && body.every(isOption) ? body : undefined };
}

/** The first search that finds something or fails, or else the last. Undefined if none may be sent. */
export async function firstSearch(page: Page, template: string, urgent?: boolean): Promise<Search | undefined> {
  let found: Search | undefined;
  for (const text of OPENINGS) {
    const url = searchUrl(template, text);
    if (url === undefined || !isWithin(url, page.run.settings.scope)) continue;
    found = await search(page, url, urgent);
    if (found.options ? found.options.length > 0 : text !== '') break;
  }
  return found;
}

/** They are kept for the whole run, so its own rows, which come and go, are not among them. */
async function learn(page: Page, template: string, urgent?: boolean): Promise<void> {
  const { options = [] } = (await firstSearch(page, template, urgent)) ?? {};
  page.run.options.set(
    template,
    options.filter((option) => marksIn(option).length === 0),
  );
}

/** The action with each searched input as a plain select: over its example, what it holds, and what a search finds. */
export async function withOptions<T extends ClientAction>(page: Page, action: T, urgent?: boolean): Promise<T> {
  const { options: known, settings } = page.run;
  const templates = leavesOf(action.inputs).flatMap(([, { options }]) => options ?? []);
  if (templates.length === 0 || settings.exclude.includes(action.name)) return action;
  for (const template of templates) if (!known.has(template)) await learn(page, template, urgent);
  const asSelect = (input: ClientInput): ClientInput => {
    if (input.options === undefined) return input;
    const given = [input.example ?? [], input.value ?? []].flat().map((value) => ({ value, text: textOf(value) }));
    return { ...input, type: 'select', suggest: [...given, ...(known.get(input.options) ?? [])] };
  };
  return { ...action, inputs: mapLeaves(action.inputs, asSelect) };
}
