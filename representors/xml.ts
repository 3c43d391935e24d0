// The data alone, in XML: an element of the row's type, or a `collection` of those.
import { requireObject } from './common/body.js';
import { asJson, asMarkupName, nameOfRows } from './common/identity.js';
import type { Representor } from './representor.js';

export const xml: Representor = {
  name: 'xml',
  mediaTypes: ['application/xml', 'text/xml'],
  writes: 'rows',
  async render(document, { base }) {
    const writer = (await import('../transitions/syntax/write-xml.js')).xmlWriter(false);
    const { collection, items } = document;
    const type = asMarkupName(nameOfRows(document, base));
    if (!collection) return `${writer.document(type, asJson(items[0]?.data ?? {}))}\n`;
    // Rows are written one at a time, so that no tree of them all is ever built.
    const rows = items.map(({ data }) => `${writer.element(type, asJson(data))}\n`).join('');
    return `${writer.document('collection', {}).slice(0, -'/>'.length)}>\n${rows}</collection>\n`;
  },
  async read(text, context) {
    const { readXml } = await import('./markup/read-xml.js');
    return requireObject(readXml(text, context), context);
  },
};
