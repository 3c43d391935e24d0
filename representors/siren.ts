// Siren. A read is a link with its name in `class`; a write or a search is an action; a row is a sub-entity.
import type { Action, ActionInput, Item, RuntimeDocument } from '../transitions/document.js';
import { actionsOf } from '../transitions/inputs/fill.js';
import type { InputType, Row, Scalar } from '../transitions/model.js';
import { fieldOf, isRow, textOf, toJson } from '../transitions/row.js';
import { methodOf } from '../transitions/transition.js';
import { EXTENSION } from '../transitions/wstl/keys.js';
import { readObject, withOwnFields } from './common/body.js';
import { abilitiesOf, formExtension, ifAny, listingOf, replacedRelations, rulesOf } from './common/extension.js';
import {
  bodyTypeOf,
  fieldsOf,
  heldBy,
  isSearched,
  keyedForms,
  type OptionsOf,
  optionsIn,
  withHeld,
} from './common/fields.js';
import { fieldLinks, isFollowable, pageLinks, relationsFrom, resourceOf, selfActionOf } from './common/links.js';
import { withEarlyRegistry } from './common/relations.js';
import type { Representor } from './representor.js';

interface Page {
  readonly document: RuntimeDocument;
  readonly base: string | undefined;
  readonly optionsOf: OptionsOf;
}

const TYPES: Partial<Record<InputType, string>> = {
  select: 'text',
  textarea: 'text',
  integer: 'number',
  decimal: 'text',
  boolean: 'checkbox',
};

/** Siren's schema allows no boolean, and Ketting drops a 0 but keeps a "0". */
function spell(value: Scalar): string | number {
  return typeof value === 'number' && value !== 0 ? value : String(value);
}

/** Options, and several values, are the value objects of Siren's schema. */
function valueFor(input: ActionInput, optionsOf: OptionsOf): unknown {
  const held = heldBy(input);
  const options = input.type === 'select' && !isSearched(input) ? optionsOf(input) : undefined;
  if (options !== undefined) {
    const chosen = new Set(held.map(String));
    return withHeld(options, held).map(({ value, text }) => ({
      title: text,
      value: typeof value === 'boolean' ? String(value) : value,
      selected: chosen.has(String(value)),
    }));
  }
  if (input.value === undefined) return undefined;
  if (typeof input.value !== 'object') return spell(input.value);
  return held.map((value) => ({ value: spell(value), selected: true }));
}

function fieldFor(input: ActionInput, optionsOf: OptionsOf): Row {
  const { name, prompt, type = 'text' } = input;
  const isListed = type === 'select' && !isSearched(input);
  const listed = input.multiple ? 'checkbox' : 'radio';
  // Siren has no groups. Their parts follow as fields of their own.
  const spelt = input.inputs ? 'hidden' : isListed ? listed : (TYPES[type] ?? type);
  return {
    name,
    title: prompt,
    type: spelt,
    value: valueFor(input, optionsOf),
    [EXTENSION]: ifAny({
      ...rulesOf(input, optionsOf, 'name', 'prompt', 'value'),
      type: spelt === type || input.inputs ? undefined : type,
      suggest: isListed ? undefined : optionsOf(input),
    }),
  };
}

function formsOf(actions: readonly Action[], { optionsOf }: Page): Row[] {
  return [...keyedForms(actions)].map(([key, action]) => ({
    name: key,
    title: action.prompt,
    method: methodOf(action),
    href: action.href,
    type: bodyTypeOf(action),
    fields: fieldsOf(action).map((input) => fieldFor(input, optionsOf)),
    [EXTENSION]: formExtension(action, key),
  }));
}

function linksOf(
  actions: readonly Action[],
  { base }: Page,
  selfOf: (action: Action) => 'this' | 'other' | 'none',
): Row[] {
  return actions
    .filter((action) => action.href !== undefined && isFollowable(action))
    .map((action) => ({
      rel: relationsFrom(action, base, selfOf(action)).map(withEarlyRegistry),
      href: action.href,
      class: [action.name],
      title: action.prompt,
      [EXTENSION]: ifAny({ rel: replacedRelations(action, selfOf(action) === 'this'), ...abilitiesOf(action) }),
    }));
}

function linksFromFields(item: Item | undefined, { document, base }: Page): Row[] {
  return fieldLinks(document, item, base).map(({ field, href, relation, title }) => ({
    rel: [relation],
    href,
    title,
    [EXTENSION]: { field },
  }));
}

function subEntity(item: Item, page: Page): Row {
  const { kind } = page.document;
  const actions = actionsOf(page.document, item);
  const selfName = selfActionOf(page.document)?.name;
  const self = actions.find(({ name, href }) => name === selfName && href === item.self);
  return {
    rel: ['item'],
    class: kind && [kind.name],
    title: kind?.title === undefined ? undefined : textOf(fieldOf(item.data, kind.title)) || undefined,
    properties: item.data,
    actions: formsOf(actions, page),
    links: [
      ...(self || item.self === undefined ? [] : [{ rel: ['self'], href: item.self }]),
      ...linksOf(actions, page, (action) => (action === self ? 'this' : 'other')),
      ...linksFromFields(item, page),
    ],
  };
}

export const siren: Representor = {
  name: 'siren',
  mediaTypes: ['application/vnd.siren+json'],
  render(document, { base }) {
    const { title, content, progress, form, collection, total, kind, actions } = document;
    const page = { document, base, optionsOf: optionsIn(document) };
    const item = resourceOf(document);
    return toJson({
      class: collection ? ['collection'] : item && kind && [kind.name],
      title,
      properties: collection ? ifAny({ total }) : item?.data,
      entities: collection ? document.items.map((row) => subEntity(row, page)) : undefined,
      actions: formsOf(actions, page),
      links: [
        ...pageLinks(document).map(([relation, href]) => ({ rel: [withEarlyRegistry(relation)], href })),
        ...linksOf(actions, page, () => (document.links.self === undefined ? 'none' : 'other')),
        ...linksFromFields(item, page),
      ],
      [EXTENSION]: ifAny({ collection: collection || undefined, content, progress, form, ...listingOf(document) }),
    });
  },
  // Siren has no body of its own, but an entity that is sent back must not pass for no input at all.
  read(text, context) {
    const body = readObject(text, context);
    return isRow(body.properties) ? withOwnFields(body.properties, body) : body;
  },
};
