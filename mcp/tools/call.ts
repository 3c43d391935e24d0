// One call of a tool, from its arguments to a result that fits.
import { ClientError } from '../../client/error.js';
import type { Row } from '../../transitions/model.js';
import type { Answer } from '../results/answer.js';
import { cutToSize, type Locate, restOf } from '../results/cut.js';
import { failureOf } from '../results/failure.js';
import { readAddress, spellAddress } from '../service/address.js';
import type { Errand } from '../service/place.js';
import { badArguments, READ, readArguments, type WRITE } from './list.js';
import { read } from './read.js';
import { adviceOn, write } from './write.js';

export interface Outcome {
  readonly result: Row;
  readonly isError: boolean;
  /** The service's 401, or its 403 for want of a scope, if that is why the call failed. */
  readonly unauthorized?: Response;
}

function locator(errand: Errand, { address }: Answer): Locate {
  return address && ((part) => spellAddress(errand, { ...address, part }));
}

/** Throws only for a fault in a program, and when the call is cancelled. */
export async function callTool(errand: Errand, tool: typeof READ | typeof WRITE, sent: Row): Promise<Outcome> {
  let key: string | undefined;
  try {
    const given = readArguments(tool, sent);
    key = given.key;
    const address = readAddress(errand, given.url);
    const { part } = address;
    if (part && (given.transition !== undefined || Object.keys(given.input).length > 0))
      throw badArguments('That url is the rest of a result. Read it with no other argument.');
    const answer = await (tool === READ ? read : write)(errand, address, given);
    const locate = locator(errand, answer);
    const result = part ? restOf(answer.result, part, locate) : cutToSize(answer.result, locate);
    return { result, isError: answer.isError ?? false };
  } catch (error) {
    const failure = failureOf(error);
    if (failure === undefined) throw error;
    const result = cutToSize({ ...failure, ...adviceOn(error, failure.error, key) });
    const isUnauthorized = error instanceof ClientError && failure.error === 'unauthorized';
    return { result, isError: true, unauthorized: isUnauthorized ? error.response : undefined };
  }
}
