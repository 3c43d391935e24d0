// Jansen's resources in XML, where the type is the element's name and each value says its XML Schema type.
import type { Document, Element } from '@xmldom/xmldom';
import { isRow } from '../transitions/row.js';
import { asJson } from './common/identity.js';
import type { Representor } from './representor.js';
import { mediaTypesIn, pageOf, type Resource, valuesOf } from './resource/model.js';
import { readXml } from './resource/read-xml.js';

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

function elementOf(dom: Document, name: string, value: unknown): Element {
  const element = dom.createElement(NAME.test(name) ? name : 'field');
  if (element.tagName !== name) element.setAttribute('name', escaped(name));
  if (value === null) element.setAttribute('xsi:nil', 'true');
  else if (Array.isArray(value)) {
    element.setAttribute('type', 'xs:list');
    for (const entry of value) element.appendChild(elementOf(dom, singular(name), entry));
  } else if (isRow(value)) {
    for (const [key, entry] of Object.entries(value)) element.appendChild(elementOf(dom, key, entry));
  } else {
    const text = String(value);
    const isSayable = text.search(NOT_XML) === -1;
    element.setAttribute('type', schemaType(value));
    if (!isSayable) element.setAttribute('encoding', 'json');
    element.appendChild(dom.createTextNode(isSayable ? text : escaped(JSON.stringify(text))));
  }
  return element;
}

export const resourceXml: Representor = {
  name: 'resource-xml',
  ...mediaTypesIn('xml'),
  async render(document, context) {
    const { DOMImplementation, XMLSerializer } = await import('@xmldom/xmldom');
    const dom = new DOMImplementation().createDocument(null, '');
    const treeOf = ({ type, attributes }: Resource): Element => {
      // An element's name cannot start with a digit.
      const element = dom.createElement(type.replace(/^(?=\d)/, '_'));
      for (const [name, value] of Object.entries(asJson(attributes))) element.appendChild(elementOf(dom, name, value));
      return element;
    };
    // A parser would turn these into line feeds (section 2.11), and the serialiser leaves them bare.
    const write = (element: Element): string =>
      new XMLSerializer().serializeToString(element).replace(/[\r\u0085\u2028\u2029]/g, (c) => `&#${c.charCodeAt(0)};`);
    const page = pageOf(document, context);
    const root = treeOf(page);
    root.setAttribute('xmlns:xs', SCHEMA);
    root.setAttribute('xmlns:xsi', `${SCHEMA}-instance`);
    const xml = `<?xml version="1.0" encoding="UTF-8"?>\n${write(root)}`;
    if (page.items === undefined) return `${xml}\n`;
    // Rows are written one at a time, so that no tree of them all is ever built.
    const rows = Array.from(page.items, (item) => `${write(treeOf(item))}\n`).join('');
    const end = `</${page.type}>`;
    return `${xml.slice(0, -end.length)}\n<items type="xs:list">\n${rows}</items>${end}\n`;
  },
  read: async (text, context) => valuesOf(await readXml(text, context), context),
};
