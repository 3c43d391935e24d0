// Values as XML, where each element says the XML Schema type of what it holds.
import { DOMImplementation, type Document, type Element, XMLSerializer } from '@xmldom/xmldom';
import type { Row } from '../model.js';
import { isRow } from '../row.js';

const SCHEMA = 'http://www.w3.org/2001/XMLSchema';
const NAME = /^[A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF][\w.\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF-]*$/;
// XML 1.0, section 2.2: no spelling at all gives these.
const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function schemaType(value: unknown): string {
  if (typeof value !== 'number') return typeof value === 'boolean' ? 'xs:boolean' : 'xs:string';
  if (!Number.isSafeInteger(value)) return 'xs:double';
  return Math.abs(value) < 2 ** 31 ? 'xs:int' : 'xs:long';
}

function singular(name: string): string {
  if (name === 'link') return name;
  return /[^s]s$/.test(name) ? name.replace(/ies$/, 'y').replace(/(?<=x|ss|ch|sh)es$|s$/, '') : 'item';
}

function escaped(text: string): string {
  return text.replace(NOT_XML, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function elementOf(dom: Document, name: string, value: unknown, isTyped: boolean): Element {
  const element = dom.createElement(NAME.test(name) ? name : 'field');
  if (element.tagName !== name) element.setAttribute('name', escaped(name));
  if (value === null) element.setAttribute('xsi:nil', 'true');
  else if (Array.isArray(value)) {
    element.setAttribute('type', 'xs:list');
    for (const entry of value) element.appendChild(elementOf(dom, singular(name), entry, isTyped));
  } else if (isRow(value)) {
    for (const [key, entry] of Object.entries(value)) element.appendChild(elementOf(dom, key, entry, isTyped));
  } else {
    const text = String(value);
    const isSayable = text.search(NOT_XML) === -1;
    if (isTyped) element.setAttribute('type', schemaType(value));
    if (!isSayable) element.setAttribute('encoding', 'json');
    element.appendChild(dom.createTextNode(isSayable ? text : escaped(JSON.stringify(text))));
  }
  return element;
}

function serialised(element: Element): string {
  // A parser would turn these into line feeds (section 2.11), and the serialiser leaves them bare.
  return new XMLSerializer()
    .serializeToString(element)
    .replace(/[\r\u0085\u2028\u2029]/g, (c) => `&#${c.charCodeAt(0)};`);
}

export interface XmlWriter {
  /** Each takes what JSON can hold. */
  element(type: string, attributes: Row): string;
  document(type: string, attributes: Row): string;
}

/** With `isTyped`, each single value says its XML Schema type. */
export function xmlWriter(isTyped = true): XmlWriter {
  const dom = new DOMImplementation().createDocument(null, '');
  const treeOf = (type: string, attributes: Row): Element => {
    // An element's name cannot start with a digit.
    const element = dom.createElement(type.replace(/^(?=\d)/, '_'));
    for (const [name, value] of Object.entries(attributes)) element.appendChild(elementOf(dom, name, value, isTyped));
    return element;
  };
  return {
    element: (type, attributes) => serialised(treeOf(type, attributes)),
    document(type, attributes) {
      const root = treeOf(type, attributes);
      root.setAttribute('xmlns:xs', SCHEMA);
      root.setAttribute('xmlns:xsi', `${SCHEMA}-instance`);
      return `<?xml version="1.0" encoding="UTF-8"?>\n${serialised(root)}`;
    },
  };
}
