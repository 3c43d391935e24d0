// Reads a body in YAML.
import { refuseBody } from '../common/body.js';
import type { ReadContext } from '../representor.js';

/** Far more than the marks, spaces and comments that one field is written with. */
const TOKENS_PER_FIELD = 24;

export async function readYaml(body: string, context: ReadContext): Promise<unknown> {
  // YAML 1.2, section 5.4: a lone carriage return is a line break, but the parser does not take it for one.
  const text = body.replace(/\r\n?/g, '\n');
  const { Lexer, parse } = await import('yaml');
  const limit = context.limits.fields;
  let tokens = 0;
  for (const _ of new Lexer().lex(text))
    if (++tokens > limit * TOKENS_PER_FIELD) throw refuseBody(context, 413, 'refuse.fields', { limit });
  try {
    // Every scalar but null stays text until its input says what it is, so `007` and `1.10` lose nothing.
    return parse(text, {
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
}
