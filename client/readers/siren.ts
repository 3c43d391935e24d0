// Siren: an entity with properties, links, actions and sub-entities.
import type { Row } from '../../transitions/model.js';
import { isRow } from '../../transitions/row.js';
import { EXTENSION } from '../../transitions/wstl/keys.js';
import { asRow, asRows, asText } from '../../transitions/wstl/read-transition.js';
import { type ClientAction, type ClientDocument, type ClientInput, EMPTY_DOCUMENT } from '../document.js';
import { plainRelation } from '../links/relation.js';
import { absolute } from '../links/url.js';
import { documentOf } from './parts/entity.js';
import { fieldsIn, formAction, inputFrom, oursIn } from './parts/fields.js';
import { type Link, sortLinks } from './parts/links.js';

const wordsOf = (value: unknown): string[] => [value].flat().filter((word) => typeof word === 'string');
const named = (list: unknown): (Row & { name: string })[] =>
  (asRows(list) ?? []).filter((entry): entry is Row & { name: string } => typeof entry.name === 'string');

export function isSiren(body: Row): boolean {
  const hasLinks = asRows(body.links)?.some(({ rel, href }) => Array.isArray(rel) && typeof href === 'string');
  return (
    hasLinks === true &&
    Object.keys(body).every((key) => /^(?:class|title|properties|entities|actions|links)$/.test(key))
  );
}

function inputOf(field: Row & { name: string }): ClientInput {
  const { name, title: prompt, type, value, required } = field;
  const ours = oursIn(field);
  const said = { name, prompt, type, required };
  // The schema's value objects are the options of a radio or checkbox group, and elsewhere several values.
  const entries =
    Array.isArray(value) && value.every((entry) => isRow(entry) && 'value' in entry) ? asRows(value) : undefined;
  if (entries === undefined) {
    // As in HTML, the value of a lone checkbox does not say that it is ticked.
    const isLabel = type === 'checkbox' && ours.type === undefined && !/^(?:true|false)$/.test(String(value));
    return inputFrom({ ...said, value: isLabel ? undefined : value }, ours);
  }
  const isChoice =
    ours.type === undefined ? type === 'radio' || type === 'checkbox' || type === 'select' : ours.type === 'select';
  const multiple = !isChoice || type === 'checkbox';
  const selected = entries.filter((entry) => entry.selected === true || !isChoice).map((entry) => entry.value);
  const suggest = isChoice ? entries.map((entry) => ({ value: entry.value, text: entry.title })) : undefined;
  const held = multiple && (selected.length > 0 || !isChoice) ? selected : selected[0];
  return inputFrom(
    { ...said, type: isChoice ? 'select' : type, suggest, multiple: multiple || undefined, value: held },
    ours,
  );
}

function actionsIn(entity: Row, base: string): ClientAction[] {
  return named(entity.actions).flatMap((action) => {
    const href = absolute(action.href, base);
    const encoding = asText(action.type) ?? 'application/x-www-form-urlencoded';
    return href === undefined
      ? []
      : formAction(action.name, action, href, encoding, fieldsIn(action.fields).map(inputOf), base);
  });
}

function linkOf(link: Row, name?: string): Link[] {
  const { rel, href, title } = link;
  const classes = wordsOf(link.class).filter((word) => word !== name);
  const aliases = classes.length > 0 ? classes : undefined;
  return typeof href === 'string'
    ? [{ rel: wordsOf(rel), href, name, aliases, title: asText(title), ours: oursIn(link) }]
    : [];
}

/**
 * A link's only class is its name. Where that is another link's relation, the relation comes first, unless a westl
 * service has given the name: it says so with its extension, or with relations that lead to its reference page.
 */
function linksIn(entity: Row): Link[] {
  const links = asRows(entity.links) ?? [];
  const relationsOf = (link: Row): string[] => wordsOf(link.rel).map((word) => plainRelation(word).toLowerCase());
  const relations = new Set([...links, ...(asRows(entity.entities) ?? [])].flatMap(relationsOf));
  const isOurs = [entity, ...links].some(
    (each) => EXTENSION in each || wordsOf(each.rel).join().includes('/_description#'),
  );
  return links.flatMap((link) => {
    const [name, other] = wordsOf(link.class);
    const word = name?.toLowerCase() ?? '';
    const hides = !isOurs && relations.has(word) && !relationsOf(link).includes(word);
    return linkOf(link, other === undefined && !hides ? name : undefined);
  });
}

/** A sub-entity with an `href` is only a link to itself. */
function readSubEntity(entity: Row, base: string): ClientDocument {
  const self = absolute(entity.href, base);
  return self === undefined
    ? readEntity(entity, base)
    : { ...EMPTY_DOCUMENT, title: asText(entity.title), links: { self } };
}

function readEntity(entity: Row, base: string): ClientDocument {
  const ours = oursIn(entity);
  const inner = (asRows(entity.entities) ?? []).map((each) => ({
    each,
    rel: wordsOf(each.rel).map(plainRelation),
    document: readSubEntity(each, base),
  }));
  const embedded = new Map<string, ClientDocument[]>();
  for (const { rel, document } of inner) {
    for (const word of rel) {
      if (!embedded.has(word)) embedded.set(word, []);
      embedded.get(word)?.push(document);
    }
  }
  // Siren has no word for a collection either: the class, the relation "item", or one relation for all makes one.
  const isCollection = ours.collection === true || wordsOf(entity.class).includes('collection');
  const isUniform = [...embedded.values()].some((documents) => documents.length === inner.length);
  const rows = embedded.get('item') ?? (isCollection || isUniform ? inner.map(({ document }) => document) : undefined);

  const links = [...linksIn(entity), ...inner.flatMap(({ each, rel }) => (rel.includes('item') ? [] : linkOf(each)))];
  const [data, forms] = [asRow(entity.properties) ?? {}, actionsIn(entity, base)];
  return documentOf(
    {
      ...sortLinks(links, base),
      title: entity.title,
      data,
      forms,
      embedded: Object.fromEntries(embedded),
      rows,
      ours,
    },
    base,
  );
}

export function readSiren(body: unknown, url: string): ClientDocument {
  if (!isRow(body)) throw new TypeError('This is not a Siren entity: its root must be an object.');
  return readEntity(body, url);
}
