// The way of a request for one of JSON:API's URLs below a row.

import { fieldOf, textOf } from '../../../transitions/row.js';
import type { Answer } from '../../answer/answer.js';
import type { RoutedRelationship } from '../../request/compound/route.js';
import { methodRefusal } from '../../request/route.js';
import type { Asked } from '../../request/stages.js';
import { readOrWait } from '../read/long-poll.js';
import { changeIn, readChangeBody } from './change.js';
import { readRelationship } from './read.js';
import { writeRelationship } from './write.js';

function writesOf({ isOwn, relation }: RoutedRelationship): string[] {
  return !isOwn ? [] : relation.shape === 'one' ? ['PATCH'] : ['POST', 'PATCH', 'DELETE'];
}

export async function answerRelationship(asked: Asked, routed: RoutedRelationship, method: string): Promise<Answer> {
  const methods = ['GET', 'HEAD', ...writesOf(routed), 'OPTIONS'];
  if (method === 'OPTIONS') return { status: 204, headers: { allow: methods.join(', ') } };
  if (method === 'GET') return readOrWait(asked, (exchange) => readRelationship(exchange, routed));
  const mayStandIn = method === 'POST' && routed.isOwn;
  if (!methods.includes(method) && !mayStandIn) throw methodRefusal(asked, method, methods.join(', '));
  const body = await readChangeBody(asked, routed);
  const named = mayStandIn ? textOf(fieldOf(body.meta, '_method') ?? body._method ?? asked.query._method) : '';
  const meant = named.trim().toUpperCase() || method;
  if (!writesOf(routed).includes(meant)) throw methodRefusal(asked, meant, methods.join(', '));
  return writeRelationship({ ...asked, method: meant }, routed, changeIn(asked, routed, body));
}
