// Jansen's resources in YAML, where the type is a tag.
import type { Node } from 'yaml';
import { refuseBody } from './common/body.js';
import { asJson } from './common/identity.js';
import type { Representor } from './representor.js';
import { mediaTypesIn, pageOf, type Resource, valuesOf } from './resource/model.js';

/** Far more than the marks, spaces and comments that one field is written with. */
const TOKENS_PER_FIELD = 24;

export const resourceYaml: Representor = {
  name: 'resource-yaml',
  ...mediaTypesIn('yaml'),
  async render(document, context) {
    const [{ YAMLSeq }, { yamlWriter }] = await Promise.all([
      import('yaml'),
      import('../transitions/syntax/write-yaml.js'),
    ]);
    const { write, ...writer } = yamlWriter({ indentSeq: false });
    const nodeOf = ({ type, attributes }: Resource): Node =>
      writer.nodeOf(asJson(attributes), `!${encodeURIComponent(type)}`);
    const page = pageOf(document, context);
    if (page.items === undefined) return write(nodeOf(page));
    // A list of one row at a time: joined, they are the list of all, and no tree of them all is ever built.
    const rows = Array.from(page.items, (item) => write(Object.assign(new YAMLSeq(), { items: [nodeOf(item)] })));
    return `${write(nodeOf(page))}items:${rows.length === 0 ? ' []' : ''}\n${rows.join('')}`;
  },
  async read(body, context) {
    // YAML 1.2, section 5.4: a lone carriage return is a line break, but the parser does not take it for one.
    const text = body.replace(/\r\n?/g, '\n');
    const { Lexer, parse } = await import('yaml');
    const limit = context.limits.fields;
    let tokens = 0;
    for (const _ of new Lexer().lex(text))
      if (++tokens > limit * TOKENS_PER_FIELD) throw refuseBody(context, 413, 'refuse.fields', { limit });
    let resource: unknown;
    try {
      // Every scalar but null stays text until its input says what it is, so `007` and `1.10` lose nothing.
      resource = parse(text, {
        schema: 'failsafe',
        customTags: ['null'],
        merge: true,
        resolveKnownTags: false,
        logLevel: 'error',
      });
    } catch (error) {
      const [reason] = String(error instanceof Error ? error.message : error).split(/:?\n/);
      throw refuseBody(context, 400, 'refuse.syntax', { syntax: 'YAML', reason });
    }
    return valuesOf(resource, context);
  },
};
