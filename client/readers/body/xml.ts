// Jansen's XML as the data that his JSON would hold ("XML Format" in his RESTful API design).
import type { Element } from '@xmldom/xmldom';
import { MAX_DEPTH, SourceError, TOO_DEEP } from '../../../transitions/syntax/source.js';
import { hasOwnText, isNil, nameOf, parseXml, positionOf } from '../../../transitions/syntax/xml.js';
import { isExact } from '../../../transitions/values/read-as-type.js';

const NUMERIC = /^(?:byte|short|int|long|float|double|decimal|unsigned\w+|(?:non)?(?:positive|negative)?integer)$/i;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

function fail(element: Element, reason: string): never {
  throw new SourceError(undefined, positionOf(element), reason);
}

/** The XML Schema type that an element names. A `type` with no prefix is data, as on a link. */
function schemaTypeOf(element: Element): string | undefined {
  return /^\w+:(\w+)$/.exec(element.getAttribute('type') ?? element.getAttribute('xsi:type') ?? '')?.[1];
}

function scalarIn(element: Element, type = 'string'): unknown {
  const text = element.textContent ?? '';
  const word = text.trim();
  const wrong = (what: string): never => fail(element, `<${element.tagName}> does not hold ${what}.`);
  if (element.getAttribute('encoding') === 'json') {
    try {
      return String(JSON.parse(text));
    } catch {
      return wrong('a JSON string');
    }
  }
  if (type === 'boolean') return /^(?:true|1)$/.test(word) || (/^(?:false|0)$/.test(word) ? false : wrong('a boolean'));
  if (!NUMERIC.test(type) || /^(?:[+-]?INF|NaN)$/.test(word)) return text;
  if (!NUMBER.test(word)) return wrong('a number');
  return isExact(word) ? Number(word) : word;
}

function attributesOf(element: Element, isEntry = false): [string, unknown][] {
  const isOwn = (name: string): boolean =>
    name === 'xmlns' || name.includes(':') || (name === 'name' && element.localName === 'field' && !isEntry);
  return [...element.attributes]
    .filter(({ name }) => !isOwn(name) && !(name === 'type' && schemaTypeOf(element)))
    .map(({ name, value }) => [name, value]);
}

/** A list may lack its type, where its entries are all named as the singular of its own name. */
function isList(element: Element): boolean {
  const type = schemaTypeOf(element);
  if (type !== undefined) return type === 'list';
  const [entry] = element.children;
  const plurals = entry && [`${entry.tagName}s`, `${entry.tagName}es`, entry.tagName.replace(/y$/, 'ies')];
  return !isTyped(element) && entry?.tagName !== element.tagName && (plurals?.includes(element.tagName) ?? false);
}

/** Whether its document gives types, so that an element without one is an object. */
function isTyped({ ownerDocument }: Element): boolean {
  return ownerDocument?.documentElement?.hasAttribute('xmlns:xs') ?? false;
}

/** In a list, `<field name="…"/>` is an entry with a name. Anywhere else it stands for an element of that name. */
function valueIn(element: Element, depth: number, isEntry = false): unknown {
  if (depth >= MAX_DEPTH) fail(element, TOO_DEEP);
  if (isNil(element)) return null;
  const [children, type] = [[...element.children], schemaTypeOf(element)];
  if (children.length > 0 && hasOwnText(element)) fail(element, `<${element.tagName}> has text beside its elements.`);
  if (isList(element)) return children.map((child) => valueIn(child, depth + 1, true));
  const attributes = attributesOf(element, isEntry);
  const isObject =
    children.length > 0 || (!hasOwnText(element) && !type && (attributes.length > 0 || isTyped(element)));
  if (!isObject) return scalarIn(element, type);
  const members = new Map<string, unknown[]>();
  for (const child of children) {
    const all = members.get(nameOf(child)) ?? [];
    all.push(valueIn(child, depth + 1));
    members.set(nameOf(child), all);
  }
  return Object.fromEntries([
    ...attributes,
    ...[...members].map(([name, all]) => [name, all.length > 1 ? all : all[0]]),
  ]);
}

/** With `isCollection`, a root that has no `items` is itself the list. */
export function readXmlText(text: string, isCollection: boolean): unknown {
  const { document, fault } = parseXml(text);
  if (document?.doctype)
    throw new SourceError(undefined, positionOf(document.doctype), 'A DOCTYPE is not read, nor any entity in it.');
  const root = document?.documentElement;
  if (fault || !root) throw new SourceError(undefined, fault?.position ?? positionOf({}), fault?.reason ?? 'No root.');
  const children = [...root.children];
  const isBare = isCollection && !children.some(({ localName }) => localName === 'items');
  if (!isBare) return valueIn(root, 0) || {};
  const valuesIn = (isLink: boolean): unknown[] =>
    children.filter(({ localName }) => (localName === 'link') === isLink).map((child) => valueIn(child, 1));
  return { ...Object.fromEntries(attributesOf(root)), link: valuesIn(true).flat(), items: valuesIn(false) };
}
