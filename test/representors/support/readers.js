// Reads each format by its own rules, with none of the library's code, into `{ rows, page, controls }`:
// the rows' fields, the page's controls and each row's, the controls as URLs by name.
import { DOMParser } from '@xmldom/xmldom';
import { parseDocument, visit } from 'yaml';

const byName = (pairs) => Object.fromEntries(pairs);
const withoutForm = (href) => href.replace(/[?&]_form=.*/, '');
const view = (page, items, collection) => ({
  page,
  rows: items.map(([row]) => row),
  controls: collection ? items.map(([, controls]) => controls) : [],
});

function wstl(text) {
  const { actions, data, 'x-westl': ours } = JSON.parse(text).wstl;
  const page = actions.filter(({ href, name, rel }) => href && rel?.[0] !== name);
  const items = data.map(({ 'x-westl': { actions = {}, ...more } = {}, ...row }) => [
    'shadowed' in more ? { ...row, 'x-westl': more.shadowed } : row,
    actions,
  ]);
  return view(byName(page.map(({ name, href }) => [name, href])), items, !ours?.single);
}

function halResource({ _links, _templates = {}, _embedded, 'x-westl': ours, ...fields }) {
  const links = Object.values(_links).flat();
  const named = links.filter((link) => link.name && !link['x-westl']?.field);
  return [
    { ...fields, ...ours?.shadowed },
    byName([
      ...named.map(({ name, href, templated }) => [name, templated ? href.replace(/\{.*\}/, '') : href]),
      ...Object.entries(_templates).map(([name, { target }]) => [name, target]),
    ]),
  ];
}

function hal(text) {
  const body = JSON.parse(text);
  return view(halResource(body)[1], (body._embedded?.item ?? [body]).map(halResource), body._embedded);
}

function siren(text) {
  const entity = ({ properties, links, actions }) => [
    properties,
    byName([
      ...links.filter((link) => link.class).map((link) => [link.class[0], link.href]),
      ...actions.map(({ name, href }) => [name, href]),
    ]),
  ];
  const body = JSON.parse(text);
  return view(entity(body)[1], (body.entities ?? [body]).map(entity), body.entities);
}

function cj(text) {
  const { links, queries = [], items, 'x-westl': ours } = JSON.parse(text).collection;
  const controls = (all) =>
    byName(
      all.filter((link) => link.name && !link['x-westl']?.field).map(({ name, href }) => [name, withoutForm(href)]),
    );
  const rows = items.map(({ data, links = [] }) => [
    byName(data.map(({ name, value, array, object }) => [name, array ?? object ?? value])),
    controls(links),
  ]);
  return view(controls([...links, ...queries]), rows, ours.collection);
}

function jsonapi(text) {
  const { data, meta } = JSON.parse(text);
  const items = [data]
    .flat()
    .map(({ id, attributes, meta }) => [{ id, ...attributes, ...meta?.shadowed }, meta?.actions ?? {}]);
  return view(byName((meta.actions ?? []).map(({ name, href }) => [name, href])), items, Array.isArray(data));
}

function jansen(body) {
  const resource = ({ _type, href, link, 'x-westl': ours, ...fields }) => [
    { ...fields, ...ours?.shadowed },
    byName(link.filter(({ name }) => name).map(({ name, href }) => [name, withoutForm(href)])),
  ];
  const isCollection = body._type === 'collection';
  return view(resource(body)[1], (isCollection ? body.items : [body]).map(resource), isCollection);
}

/** Jansen's YAML as his JSON. */
export function fromYaml(text, version = '1.2') {
  const document = parseDocument(text, { version });
  if (document.errors.length > 0) throw document.errors[0];
  visit(document, { Map: (_, map) => void (map.tag && map.set('_type', decodeURIComponent(map.tag.slice(1)))) });
  return document.toJS();
}

function xmlValue(element, isPlain = false) {
  const [type, text] = [element.getAttribute('type'), element.textContent];
  if (element.getAttribute('xsi:nil')) return null;
  if (type === 'xs:list') return [...element.children].map((child) => xmlValue(child, isPlain));
  if (type === 'xs:string' || (isPlain && element.children.length === 0))
    return element.getAttribute('encoding') ? JSON.parse(text) : text;
  if (type) return JSON.parse(text);
  return byName(
    [...element.children].map((child) => [child.getAttribute('name') ?? child.tagName, xmlValue(child, isPlain)]),
  );
}

function rootOf(text) {
  const onError = (level, message) => {
    if (level !== 'warning') throw new Error(message);
  };
  return new DOMParser({ onError }).parseFromString(text, 'application/xml').documentElement;
}

/** The rows of plain XML, with every value as text. */
export function fromPlainXml(text) {
  const root = rootOf(text);
  return (root.tagName === 'collection' ? [...root.children] : [root]).map((row) => xmlValue(row, true));
}

/** Jansen's XML as his JSON. */
export function fromXml(text) {
  const root = rootOf(text);
  const body = { _type: root.tagName, ...xmlValue(root) };
  if (root.tagName !== 'collection') return body;
  const rows = [...root.lastChild.children];
  return { ...body, items: rows.map((row) => ({ _type: row.tagName, ...xmlValue(row) })) };
}

export const READERS = {
  wstl,
  hal,
  'hal-forms': hal,
  siren,
  cj,
  jsonapi,
  resource: (text) => jansen(JSON.parse(text)),
  'resource-yaml': (text) => jansen(fromYaml(text)),
  'resource-xml': (text) => jansen(fromXml(text)),
};
