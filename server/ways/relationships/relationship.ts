// The way of a request for one of JSON:API's URLs below a row.

import type { Answer } from '../../answer/answer.js';
import type { RoutedRelationship } from '../../request/compound/route.js';
import { methodRefusal } from '../../request/route.js';
import type { Asked } from '../../request/stages.js';
import { readOrWait } from '../read/long-poll.js';
import { readRelationship } from './read.js';
import { writeRelationship } from './write.js';

function methodsOf({ isOwn, relation }: RoutedRelationship): string[] {
  const writes = !isOwn ? [] : relation.shape === 'one' ? ['PATCH'] : ['POST', 'PATCH', 'DELETE'];
  return ['GET', 'HEAD', ...writes, 'OPTIONS'];
}

export async function answerRelationship(asked: Asked, routed: RoutedRelationship, method: string): Promise<Answer> {
  const methods = methodsOf(routed);
  if (method === 'OPTIONS') return { status: 204, headers: { allow: methods.join(', ') } };
  if (!methods.includes(method)) throw methodRefusal(asked, method, methods.join(', '));
  if (method !== 'GET') return writeRelationship(asked, routed);
  return readOrWait(asked, (exchange) => readRelationship(exchange, routed));
}
