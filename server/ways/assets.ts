// The pages' stylesheet and script. Each is a resource of its own, so that the policy can forbid inline ones.

import { builtIn, stylesheetOf } from '../../views/index.js';
import { SCRIPT_PATH } from '../../views/layout.js';
import { type Answer, answerWith } from '../answer/answer.js';
import { etagOf } from '../answer/etag.js';
import type { Arrival } from '../request/stages.js';

export function isAsset(path: string): boolean {
  return path === '/_style.css' || path === SCRIPT_PATH;
}

export function answerAsset({ runtime, path }: Arrival): Answer {
  const [type, text] =
    path === SCRIPT_PATH ? ['javascript', builtIn('script.js')] : ['css', runtime.memo(runtime.views, stylesheetOf)];
  const answer = answerWith(200, `text/${type}`, text, { 'cache-control': 'public, no-cache' });
  answer.headers.etag = etagOf(type, answer.body);
  return answer;
}
