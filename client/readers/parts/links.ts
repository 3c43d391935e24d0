// The links of a resource, sorted into a page's own, its fields', and transitions.
import { LINK_RELATIONS } from '../../../transitions/document.js';
import type { Row } from '../../../transitions/model.js';
import { defined } from '../../../transitions/row.js';
import { completeTransition } from '../../../transitions/transition.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { asRow, asRows, asText, oneOf, readTransitions } from '../../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientDocument, FormLink } from '../../document.js';
import { plainRelation } from '../../links/relation.js';
import {
  absolute,
  absoluteTemplate,
  tryTemplate,
  withAbsoluteBulk,
  withAbsoluteSearches,
  withoutValues,
} from '../../links/url.js';
import { fromMethod } from './method.js';

export interface Link {
  readonly rel: readonly string[];
  readonly href: string;
  readonly templated?: boolean;
  readonly name?: string;
  readonly title?: string;
  readonly formLink?: FormLink;
  readonly aliases?: readonly string[];
  /** What stood under `x-westl`. */
  readonly ours: Row;
}

export interface Sorted {
  readonly links: ClientDocument['links'];
  readonly fields: Readonly<Record<string, string>> | undefined;
  readonly actions: readonly ClientAction[];
}

/** The URL that a link gives as it stands, which a template does if it needs no value. */
function bareUrl({ href, templated }: Link, base: string): string | undefined {
  const template = templated ? tryTemplate(href) : undefined;
  return absolute(templated ? template && withoutValues(template) : href, base);
}

/** Inputs as these formats give them, in WeSTL's spelling, which has `options`, `rows` and `accept` only under our key. */
function inWstl(inputs: unknown): Row[] | undefined {
  return asRows(inputs)?.map(({ options, rows, accept, ...input }) =>
    defined({
      ...input,
      inputs: inWstl(input.inputs),
      [EXTENSION]: { options, rows, accept, ...asRow(input[EXTENSION]) },
    }),
  );
}

/** An action from what `x-westl` says of it, over what the format itself says. */
export function declaredAction(name: string, said: Row, ours: Row): ClientAction {
  const { formats, ...flat } = ours;
  const [transition = { name }] = readTransitions([
    { ...said, ...flat, name, inputs: inWstl(ours.inputs ?? said.inputs), [EXTENSION]: { formats } },
  ]);
  return completeTransition(transition);
}

/** A westl service's link to a form, as the transition that the form is for. */
export function declaredFormLink(link: Link, accept: string, base: string): Link | undefined {
  const { method, target, ...ours } = link.ours;
  const url = absolute(link.href, base);
  if (typeof method !== 'string' || typeof target !== 'string' || url === undefined) return undefined;
  const formLink = { url, accept, isDeclared: true };
  return { ...link, href: target, formLink, ours: { ...ours, action: fromMethod(method).action } };
}

function actionOf(link: Link, base: string): ClientAction | undefined {
  const { rel, href, templated, title, ours, formLink, aliases } = link;
  const words = rel.map((word) => (word === 'self' ? 'item' : word));
  const declared = declaredAction(link.name ?? rel[0] ?? '', { prompt: title, rel: words }, ours);
  const inputs = withAbsoluteSearches(declared.inputs, base);
  const action = defined({ ...withAbsoluteBulk(declared, base), inputs, formLink, aliases });
  // Where the inputs are declared, the template only lists them again.
  const url = !templated || action.inputs.length > 0 ? bareUrl(link, base) : undefined;
  if (url !== undefined) return { ...action, href: url };
  const template = templated ? absoluteTemplate(href, base) : undefined;
  return template === undefined ? undefined : { ...action, template };
}

export function sortLinks(given: readonly Link[], base: string): Sorted {
  const links = new Map<string, string | undefined>();
  const fields = new Map<string, string | undefined>();
  const actions = new Map<string, ClientAction>();
  const counts = new Map<string, number>();
  for (const link of given.map((each) => ({ ...each, rel: each.rel.map(plainRelation) }))) {
    const field = asText(link.ours.field);
    if (field !== undefined) {
      fields.set(field, bareUrl(link, base));
      continue;
    }
    const standard = link.ours.action === undefined ? link.rel.filter((word) => oneOf(LINK_RELATIONS, word)) : [];
    // The first link of a relation that has no name is the page's own. Any other is on offer under a number.
    const url = bareUrl(link, base);
    const repeated =
      link.name === undefined ? standard.find((word) => counts.has(word) && links.get(word) !== url) : undefined;
    for (const word of standard) {
      if (!counts.has(word) && (link.name === undefined || !links.has(word))) links.set(word, url);
      if (link.name === undefined) counts.set(word, (counts.get(word) ?? 0) + 1);
    }
    const rel = link.name === undefined ? link.rel.filter((word) => !standard.includes(word)) : link.rel;
    const name = repeated && rel.length === 0 ? `${repeated}-${counts.get(repeated)}` : link.name;
    const action = rel.length > 0 || name !== undefined ? actionOf({ ...link, rel, name }, base) : undefined;
    if (action === undefined) continue;
    // HAL repeats one link under each of its relations.
    const key = JSON.stringify([action.name, action.href, action.template]);
    actions.set(key, { ...action, rel: [...new Set([...(actions.get(key)?.rel ?? []), ...(action.rel ?? [])])] });
  }
  const urls = (map: Map<string, string | undefined>): Record<string, string> =>
    Object.fromEntries([...map].filter((entry): entry is [string, string] => entry[1] !== undefined));
  return {
    links: defined(urls(links)),
    fields: fields.size > 0 ? urls(fields) : undefined,
    actions: [...actions.values()],
  };
}
