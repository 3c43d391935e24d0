// Collection+JSON. A document has one template, so every other write is a link to a document that has its own.
import { type Action, type Item, plainUrlOf, type RuntimeDocument } from '../transitions/document.js';
import type { Kind, Row } from '../transitions/model.js';
import { isRow, toJson } from '../transitions/row.js';
import { methodOf } from '../transitions/transition.js';
import { EXTENSION } from '../transitions/wstl/keys.js';
import { readObject, refuseBody, withOwnFields } from './common/body.js';
import { abilitiesOf, ifAny, listingOf, rulesOf } from './common/extension.js';
import { fieldsOf, heldBy, type OptionsOf, optionsIn } from './common/fields.js';
import { formActionOf, formUrl, isSamePath, type Offer, pageOffers, rowOffers } from './common/form-links.js';
import { asJson } from './common/identity.js';
import { fieldLinks, isFollowable, pageLinks, relationsFrom, selfActionOf } from './common/links.js';
import type { ReadContext, RenderContext, Representor } from './representor.js';

function promptsOf({ fields }: Kind): ReadonlyMap<string, string | undefined> {
  return new Map(fields.map(({ name, prompt }) => [name, prompt]));
}

/** A `value` cannot be a list or an object (section 6.6), so those have keys of their own. */
function datumOf(name: string, value: unknown, prompt: string | undefined): Row {
  if (Array.isArray(value)) return { name, prompt, array: value };
  return isRow(value) ? { name, prompt, object: value } : { name, prompt, value };
}

/**
 * A field that holds several values comes once for each, which any client sends back whole. One that holds none has
 * an empty text, since clients count on a `value`.
 */
function formData(action: Action, optionsOf: OptionsOf): Row[] {
  return fieldsOf(action).flatMap((input) => {
    const { name, prompt } = input;
    const [value = '', ...more] = typeof input.value === 'object' ? heldBy(input) : [input.value];
    const first = { name, prompt, value, [EXTENSION]: rulesOf(input, optionsOf, 'name', 'prompt', 'value') };
    return [first, ...more.map((entry) => ({ name, prompt, value: entry }))];
  });
}

/** Section 3: an array that is there should have something in it. */
function unlessEmpty(list: readonly Row[]): readonly Row[] | undefined {
  return list.length > 0 ? list : undefined;
}

/** A client knows only to POST a template or to PUT it. With `_method` in it, a POST is the write that is meant. */
function templateOf(action: Action, optionsOf: OptionsOf): Row {
  const { name, href, constraints } = action;
  const method = methodOf(action);
  const override = method === 'POST' ? [] : [{ name: '_method', value: method, [EXTENSION]: { type: 'hidden' } }];
  return {
    data: [...formData(action, optionsOf), ...override],
    [EXTENSION]: { name, method, target: href, constraints, ...abilitiesOf(action) },
  };
}

function linksOf(offer: Offer, base: string | undefined, self: 'this' | 'other' | 'none'): Row[] {
  const { action, version } = offer;
  const isForm = !isFollowable(action);
  const href = isForm ? formUrl(offer, base) : offer.href;
  const extension = isForm
    ? { method: methodOf(action), target: offer.href, version, ...abilitiesOf(action) }
    : ifAny({ form: action.inputs.length > 0 ? formUrl(offer, base) : undefined, ...abilitiesOf(action) });
  const { name, prompt } = action;
  return relationsFrom(action, base, self).map((rel) => ({ rel, href, name, prompt, [EXTENSION]: extension }));
}

function itemOf(document: RuntimeDocument, item: Item, { base, memo }: RenderContext): Row {
  const prompts = document.kind && memo(document.kind, promptsOf);
  const fromFields = fieldLinks(document, item, base).map(({ field, href, relation, title }) => ({
    rel: relation,
    href,
    name: field,
    prompt: title,
    [EXTENSION]: { field },
  }));
  const selfAction = selfActionOf(document);
  const offered = rowOffers(document, item).flatMap((offer) =>
    linksOf(offer, base, offer.action === selfAction && offer.href === item.self ? 'this' : 'other'),
  );
  return {
    href: item.self,
    data: Object.entries(asJson(item.data)).map(([name, value]) => datumOf(name, value, prompts?.get(name))),
    links: unlessEmpty([...offered, ...fromFields]),
  };
}

/** Section 1.1: the template adds to the collection at its URL, or changes the one item at its own. */
function templateAction(document: RuntimeDocument): Action | undefined {
  const here = document.actions.filter(({ href }) => isSamePath(href, plainUrlOf(document)));
  const verbs = document.collection ? ['append'] : ['replace', 'diff', 'append'];
  const chosen = formActionOf(document) ?? verbs.flatMap((verb) => here.filter(({ action }) => action === verb))[0];
  return chosen?.type === 'unsafe' ? chosen : undefined;
}

function collectionOf(document: RuntimeDocument, context: RenderContext): Row {
  const { title, content, progress, total, form } = document;
  const { base } = context;
  const optionsOf = optionsIn(document);
  const offers = pageOffers(document);
  const isQuery = ({ action }: Offer): boolean => action.type === 'safe' && action.inputs.length > 0;
  const write = templateAction(document);
  const self = document.links.self === undefined ? 'none' : 'other';
  return {
    version: '1.0',
    href: formActionOf(document)?.href ?? document.links.self,
    links: unlessEmpty([
      ...pageLinks(document).map(([rel, href]) => ({ rel, href })),
      ...offers
        .filter((offer) => !isQuery(offer) || isFollowable(offer.action))
        .flatMap((offer) => linksOf(offer, base, self)),
    ]),
    items: document.items.map((item) => itemOf(document, item, context)),
    queries: unlessEmpty(
      offers.filter(isQuery).map(({ action, href }) => ({
        rel: relationsFrom(action, base, self)[0],
        href,
        name: action.name,
        prompt: action.prompt,
        data: formData(action, optionsOf),
        [EXTENSION]: ifAny({ constraints: action.constraints, ...abilitiesOf(action) }),
      })),
    ),
    template: write && templateOf(write, optionsOf),
    [EXTENSION]: ifAny({
      collection: document.collection || undefined,
      title,
      content,
      progress,
      total,
      form,
      ...listingOf(document),
    }),
  };
}

function readTemplate(text: string, context: ReadContext): Row {
  const body = readObject(text, context);
  const isBare = Object.keys(body).every((key) => ['_method', '_version', '_key', '_rows'].includes(key));
  if (isBare) return body;
  const data: unknown = isRow(body.template) ? body.template.data : undefined;
  if (!Array.isArray(data) || !data.every((datum) => isRow(datum) && typeof datum.name === 'string'))
    throw refuseBody(context, 400, 'refuse.cj-template');
  const sent = new Map<string, unknown[]>();
  for (const { name, value, array, object } of data) {
    const given = array ?? object ?? value;
    if (given !== undefined) sent.set(name, [...(sent.get(name) ?? []), given]);
  }
  const values = [...sent].map(([name, all]) => [name, all.length === 1 ? all[0] : all.flat()]);
  return withOwnFields(Object.fromEntries(values), body);
}

export const cj: Representor = {
  name: 'cj',
  writes: 'links',
  mediaTypes: ['application/vnd.collection+json'],
  render: (document, context) => toJson({ collection: collectionOf(document, context) }),
  renderProblem({ links, problem }) {
    const { title, status, detail, ...more } = problem;
    const message = [detail, ...(problem.errors ?? []).map((error) => error.detail)].filter(Boolean).join(' ');
    const error = { title, code: String(status), message: message || undefined, [EXTENSION]: ifAny(more) };
    return toJson({ collection: { version: '1.0', href: links.self, error } });
  },
  read: readTemplate,
  fillsTemplates: true,
};
