// Collection+JSON: items, links, queries and one template.
import type { Row } from '../../transitions/model.js';
import { defined, isRow, isScalar, toJson } from '../../transitions/row.js';
import { isEdit } from '../../transitions/transition.js';
import { isFreeText } from '../../transitions/values/read-as-type.js';
import { EXTENSION } from '../../transitions/wstl/keys.js';
import { asNumber, asRow, asRows, asText } from '../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientDocument, ClientInput } from '../document.js';
import { absolute } from '../links/url.js';
import { documentOf } from './parts/entity.js';
import { fieldsIn, formAction, inputFrom, oursIn, startingFrom, withoutOwnFields } from './parts/fields.js';
import { withForm } from './parts/linked-forms.js';
import { declaredFormLink, type Link, sortLinks } from './parts/links.js';
import { objectAt, objectsAt } from './parts/malformed.js';
import { fromMethod } from './parts/method.js';

export const CJ_TYPE = 'application/vnd.collection+json';
const FORMAT = 'Collection+JSON';

export function isCj({ collection }: Row): boolean {
  return isRow(collection) && ['version', 'href', 'items'].some((key) => key in collection);
}

const wordsOf = (rel: unknown): string[] => asText(rel)?.match(/\S+/g) ?? [];
const isSet = (flag: unknown): true | undefined => flag === true || flag === 'true' || undefined;

/** The entries of a `data` array, with all the values of each name in the first. */
function entriesIn(data: readonly Row[]): (Row & { name: string; values: unknown[] })[] {
  const entries = new Map<string, Row & { name: string; values: unknown[] }>();
  for (const datum of data) {
    const { name, array, object, value } = datum;
    if (typeof name !== 'string') continue;
    const entry = entries.get(name) ?? { ...datum, name, values: [] };
    const held = array ?? object ?? value;
    if (held !== undefined) entry.values.push(held);
    entries.set(name, entry);
  }
  return [...entries.values()];
}

const heldIn = (values: readonly unknown[]): unknown => (values.length > 1 ? values : values[0]);

/** A `value` cannot be a list or an object (section 6.6), so a list repeats its name where it can. */
function bodyOf(values: ReadonlyMap<string, unknown>): string {
  const data = [...values].flatMap(([name, value]): Row[] => {
    if (!Array.isArray(value))
      return [isRow(value) && !(value instanceof Date) ? { name, object: value } : { name, value }];
    return value.length > 0 && value.every(isScalar)
      ? value.map((each) => ({ name, value: each }))
      : [{ name, array: value }];
  });
  return toJson({ template: { data } });
}

/** `required`, `readOnly`, `pattern` and `type` are the usual extensions. */
function plainInputs(data: unknown, keepsBlanks: boolean): ClientInput[] {
  return entriesIn(asRows(data) ?? []).map(({ name, prompt, values, required, readOnly, pattern, regexp, type }) => {
    const value = heldIn(values.filter((each) => keepsBlanks || each !== ''));
    const rules = { required: isSet(required), readOnly: isSet(readOnly), pattern: pattern || regexp };
    return inputFrom({ name, prompt, value, type, ...rules, multiple: values.length > 1 || undefined }, {});
  });
}

/** An entry with no value has a blank one, which only a text that is edited can really hold. */
function declaredInputs(data: unknown, edits: boolean): ClientInput[] {
  return fieldsIn(entriesIn(asRows(data) ?? [])).map((entry) => {
    const { name, prompt } = entry;
    const input = inputFrom({ name, prompt, type: 'text' }, oursIn(entry));
    const mayBeBlank = edits && !input.multiple && isFreeText(input.type);
    const held = [entry.values]
      .flat()
      .filter(isScalar)
      .filter((value) => mayBeBlank || value !== '');
    const value = input.multiple && (edits || held.length > 0) ? held : held[0];
    return input.inputs ? input : defined({ ...input, value });
  });
}

function linksIn(list: unknown, base: string): Link[] {
  return (asRows(list) ?? []).flatMap((link) => {
    const { href, rel, name, prompt } = link;
    if (typeof href !== 'string') return [];
    const said = {
      rel: wordsOf(rel),
      href,
      name: asText(name) || undefined,
      title: asText(prompt),
      ours: oursIn(link),
    };
    // Only a page has queries, so a row's search links to its inputs.
    const { form, ...ours } = said.ours;
    const url = absolute(form, base);
    const formLink = url === undefined ? undefined : { url, accept: CJ_TYPE, isDeclared: true };
    return declaredFormLink(said, CJ_TYPE, base) ?? { ...said, ours, formLink };
  });
}

function queriesIn(collection: Row, isOurs: boolean, base: string): ClientAction[] {
  return (asRows(collection.queries) ?? []).flatMap((query) => {
    const [href, rel] = [absolute(query.href, base), wordsOf(query.rel)];
    if (href === undefined) return [];
    const inputs = isOurs ? declaredInputs(query.data, false) : plainInputs(query.data, false);
    const form = { title: query.prompt, [EXTENSION]: { rel, ...oursIn(query) } };
    return formAction(asText(query.name) || rel[0] || 'search', form, href, CJ_TYPE, inputs, base);
  });
}

/** A westl service says which write its template is. */
function declaredTemplate(template: Row, base: string): ClientAction | undefined {
  const { name, method, target } = oursIn(template);
  const href = absolute(target, base);
  if (typeof name !== 'string' || href === undefined) return undefined;
  const inputs = declaredInputs(template.data, isEdit(fromMethod(method)));
  const action = withoutOwnFields(formAction(name, { ...template, method }, href, CJ_TYPE, inputs, base));
  return action.action === 'remove' ? action : { ...action, bodyOf };
}

/** Section 1.1: the template is POSTed to the collection and PUT to an item, and an item may be DELETEd. */
function standardWrites(template: Row | undefined, base: string) {
  const inputs = plainInputs(template?.data, true);
  const write = (name: string, method: string, href: unknown, fields: readonly ClientInput[]): ClientAction[] => {
    const url = inputs.length > 0 ? absolute(href, base) : undefined;
    return url === undefined ? [] : [{ ...formAction(name, { method }, url, CJ_TYPE, fields, base), bodyOf }];
  };
  return {
    onCollection: (href: unknown): ClientAction[] =>
      write('create', 'POST', href, inputs).map((action) =>
        defined({ ...action, prompt: asText(template?.prompt), rel: wordsOf(template?.rel) }),
      ),
    onItem({ href, readOnly }: Row, data: Row): ClientAction[] {
      const filled = inputs.map((input) => startingFrom(data, input));
      return isSet(readOnly) ? [] : [...write('update', 'PUT', href, filled), ...write('delete', 'DELETE', href, [])];
    },
  };
}

function dataIn(item: Row, index: number): Row {
  const entries = entriesIn(objectsAt(item.data, `/collection/items/${index}/data`, FORMAT));
  return Object.fromEntries(entries.flatMap(({ name, values }) => (values.length > 0 ? [[name, heldIn(values)]] : [])));
}

const selfLink = (href: unknown): Link[] => (typeof href === 'string' ? [{ rel: ['self'], href, ours: {} }] : []);

export function readCj(body: unknown, base: string): ClientDocument {
  const collection = objectAt(objectAt(body, '', FORMAT).collection, '/collection', FORMAT);
  const [ours, isOurs, template] = [oursIn(collection), EXTENSION in collection, asRow(collection.template)];
  const items = objectsAt(collection.items, '/collection/items', FORMAT);
  const standard = standardWrites(isOurs ? undefined : template, base);
  // The format has no word for one resource: an item's own URL gives a collection of just that item.
  const isSingle = isOurs ? ours.collection !== true : items.length === 1 && absolute(items[0]?.href, base) === base;
  const item = isSingle ? items[0] : undefined;
  const data = item ? dataIn(item, 0) : defined({ error: collection.error });

  const sorted = sortLinks([...linksIn(collection.links, base), ...linksIn(item?.links, base)], base);
  const self =
    (isOurs && sorted.links.self) || absolute(item?.href, base) || sorted.links.self || absolute(collection.href, base);
  const own = template && declaredTemplate(template, base);
  const actions = sorted.actions.map((link) =>
    own?.name === link.name && own.href === link.href ? withForm(link, own, data) : link,
  );
  const isItemsOwn = item !== undefined && absolute(collection.href, base) === self;
  const forms = [
    ...queriesIn(collection, isOurs, base),
    ...(own && !actions.some(({ name }) => name === own.name) ? [own] : []),
    ...(isItemsOwn ? [] : standard.onCollection(collection.href ?? base)),
    ...(item ? standard.onItem(item, data) : []),
  ];
  const readRow = (each: Row, index: number): ClientDocument => {
    const fields = dataIn(each, index);
    const links = sortLinks([...selfLink(each.href), ...linksIn(each.links, base)], base);
    const writes = standard.onItem(each, fields);
    return documentOf(
      { ...links, title: undefined, data: fields, forms: writes, embedded: {}, rows: undefined, ours: {} },
      base,
    );
  };
  return documentOf(
    {
      ...sorted,
      links: defined({ ...sorted.links, self }),
      actions,
      title: ours.title ?? (collection.title || undefined),
      data,
      forms,
      embedded: {},
      rows: isSingle ? undefined : items.map(readRow),
      total: asNumber(ours.total),
      ours,
    },
    base,
  );
}

/** Section 2.2, as the members of problem details. */
export function cjProblem(body: Row): Row | undefined {
  const error = asRow(asRow(body.collection)?.error);
  if (error === undefined) return undefined;
  const { title, message, code } = error;
  const ours = oursIn(error);
  if (!(EXTENSION in error)) return { title, detail: message, code };
  // The message has the details of the inputs after its own.
  const repeated = (asRows(ours.errors) ?? []).map(({ detail }) => detail).join(' ');
  const detail = asText(message)?.endsWith(repeated)
    ? String(message)
        .slice(0, -repeated.length || undefined)
        .trim()
    : message;
  return { ...ours, title, detail: detail || undefined };
}
