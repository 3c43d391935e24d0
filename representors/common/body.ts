// What the readers of request bodies share.
import type { Row } from '../../transitions/model.js';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { type Problem, problem } from '../../transitions/problem.js';
import { isRow } from '../../transitions/row.js';
import { phrasesIn, type ReadContext } from '../representor.js';

/** A refusal of a body, in the catalogue's words. */
export function refuseBody(
  context: ReadContext,
  status: number,
  phrase: Exclude<keyof Phrases, `status.${number}`>,
  values?: Row,
): Problem {
  return problem(status, say(phrasesIn(context)[phrase], values));
}

export function requireObject(value: unknown, context: ReadContext): Row {
  if (!isRow(value)) throw refuseBody(context, 400, 'refuse.not-object');
  return value;
}

export function readObject(text: string, context: ReadContext): Row {
  return requireObject(context.parseJson(text), context);
}

/** The values, with the library's own fields from whichever envelope has them. */
export function withOwnFields(values: Row, ...envelopes: readonly unknown[]): Row {
  const entries = envelopes
    .filter(isRow)
    .flatMap((envelope) =>
      Object.entries(envelope).filter(([name]) => ['_method', '_version', '_key', '_rows'].includes(name)),
    );
  return { ...Object.fromEntries(entries), ...values };
}
