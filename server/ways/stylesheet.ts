import { stylesheetOf } from '../../views/index.js';
import { type Answer, answerWith } from '../answer/answer.js';
import { etagOf } from '../answer/etag.js';
import type { Arrival } from '../request/stages.js';

export const STYLESHEET_PATH = '/_style.css';

/** The pages' stylesheet is a resource of its own, so that the policy can forbid inline styles. */
export function answerStylesheet({ runtime }: Arrival): Answer {
  const answer = answerWith(200, 'text/css', runtime.memo(runtime.views, stylesheetOf), {
    'cache-control': 'public, no-cache',
  });
  answer.headers.etag = etagOf('css', answer.body);
  return answer;
}
