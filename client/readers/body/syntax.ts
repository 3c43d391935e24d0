// YAML and XML, which Jansen's resources come in besides JSON. Their libraries load on first use.
import type { Row } from '../../../transitions/model.js';
import { toJson } from '../../../transitions/row.js';
import { positionsIn, SourceError } from '../../../transitions/syntax/source.js';
import { checkSize } from './limits.js';

/** Spells a resource of some type. */
export type Spell = (type: string, attributes: Row) => string;

/** A text as the data that JSON would hold, with the way to write a request in the same syntax. */
export interface Spelt {
  readonly value: unknown;
  readonly spell: Spell;
}

const asJson = (row: Row): Row => JSON.parse(toJson(row));

export async function parseYaml(given: string): Promise<Spelt> {
  checkSize(given, 'YAML');
  const [{ readYamlText }, { yamlWriter }] = await Promise.all([
    import('../../../transitions/syntax/yaml.js'),
    import('../../../transitions/syntax/write-yaml.js'),
  ]);
  const text = given.replace(/\r\n?/g, '\n');
  const fail = (offset: number, cause: string): never => {
    throw new SourceError(undefined, positionsIn(text)(offset), cause);
  };
  const spell: Spell = (type, attributes) => {
    const { nodeOf, write } = yamlWriter();
    return write(nodeOf(asJson(attributes), `!${encodeURIComponent(type)}`));
  };
  return { value: readYamlText(text, fail, { typeTags: true }).value, spell };
}

export async function parseXml(text: string, mediaType: string): Promise<Spelt> {
  checkSize(text, 'XML');
  const [{ readXmlText }, { xmlWriter }] = await Promise.all([
    import('./xml.js'),
    import('../../../transitions/syntax/write-xml.js'),
  ]);
  return {
    value: readXmlText(text, mediaType.includes('x-collection+')),
    spell: (type, attributes) =>
      xmlWriter().document(type.replace(/[^\p{L}\p{M}\d_-]/gu, '_') || 'resource', asJson(attributes)),
  };
}

/** What `JSON.parse` has refused, with its line and column. */
export async function jsonFault(text: string): Promise<SourceError | undefined> {
  const { firstFault } = await import('../../../transitions/syntax/json.js');
  const fault = firstFault(text);
  return fault && new SourceError(undefined, positionsIn(text)(fault.offset), fault.cause);
}
