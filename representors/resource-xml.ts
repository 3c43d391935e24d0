// Jansen's resources in XML, where the type is the element's name and each value says its XML Schema type.
import { asJson } from './common/identity.js';
import type { Representor } from './representor.js';
import { mediaTypesIn, pageOf, valuesOf } from './resource/model.js';

export const resourceXml: Representor = {
  name: 'resource-xml',
  writes: 'links',
  ...mediaTypesIn('xml'),
  async render(document, context) {
    const writer = (await import('../transitions/syntax/write-xml.js')).xmlWriter();
    const page = pageOf(document, context);
    const xml = writer.document(page.type, asJson(page.attributes));
    if (page.items === undefined) return `${xml}\n`;
    // Rows are written one at a time, so that no tree of them all is ever built.
    const rows = Array.from(page.items, (item) => `${writer.element(item.type, asJson(item.attributes))}\n`).join('');
    const end = `</${page.type}>`;
    return `${xml.slice(0, -end.length)}\n<items type="xs:list">\n${rows}</items>${end}\n`;
  },
  async read(text, context) {
    const { readXml } = await import('./markup/read-xml.js');
    return valuesOf(readXml(text, context), context);
  },
};
