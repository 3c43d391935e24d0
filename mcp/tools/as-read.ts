// A write as the agent read it. Its page is fetched anew, and must not lend the write a version that nobody has seen.
import type { Place } from '../../client/actions/perform.js';
import type { ClientAction } from '../../client/document.js';
import { VERSION_FIELD } from '../../client/readers/parts/fields.js';
import { mapLeaves } from '../../transitions/transition.js';
import { STALE } from '../results/failure.js';
import { versionOf } from '../service/place.js';
import { ToolError } from '../tool-error.js';
import type { Arguments } from './list.js';

/**
 * A write with a key may be a repeat, whose first try is what changed the version or used up an option. Only the
 * service can tell, so it gets the same request as before and is the one to judge.
 */
export function asRead(place: Place, action: ClientAction, { version, key }: Omit<Arguments, 'input'>): ClientAction {
  const current = versionOf(place, action);
  const mayBeRepeat = action.once === true && key !== undefined;
  if (current !== undefined && version === undefined)
    throw new ToolError(
      'version-needed',
      'This write needs the "version" that was read, so that it overwrites nobody\'s change. Read the row\'s url for it.',
    );
  if (current !== undefined && current !== version && !mayBeRepeat) throw new ToolError('stale', STALE);
  const inputs = mapLeaves(action.inputs, (input, path) => {
    if (path === VERSION_FIELD && current !== undefined) return { ...input, value: version };
    return mayBeRepeat && input.type === 'select' ? { ...input, partial: true } : input;
  });
  return { ...action, inputs, version: current === undefined ? undefined : version };
}
