import type { Verb } from '../../../transitions/model.js';
import { METHODS } from '../../../transitions/transition.js';
import type { ClientAction } from '../../document.js';

/** An HTTP method in WeSTL's words. One that it has no word for is kept beside the nearest. */
export function fromMethod(given: unknown): Pick<ClientAction, 'action' | 'type' | 'method'> {
  const method = typeof given === 'string' && /^[a-z-]+$/i.test(given) ? given.toUpperCase() : 'GET';
  const verb = (Object.keys(METHODS) as Verb[]).find((each) => METHODS[each] === method);
  if (verb) return { action: verb, type: verb === 'read' ? 'safe' : 'unsafe' };
  return method === 'HEAD' || method === 'OPTIONS'
    ? { action: 'read', type: 'safe', method }
    : { action: 'append', type: 'unsafe', method };
}
