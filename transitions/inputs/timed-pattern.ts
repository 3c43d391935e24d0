// Matches patterns against the clock. A backtracking regular expression can be stopped only from a `vm` script.
import { type Context, createContext, Script } from 'node:vm';
import { matchesPattern } from '../values/pattern.js';
import type { RuleContext } from './rules.js';

export function createSandbox(): { script: Script; context: Context } {
  return { script: new Script('match()'), context: createContext() };
}

/** A matcher for one request, whose values share one budget of milliseconds. A sandbox is slow to make, so keep it. */
export function timedMatcher(budget: number, sandbox: typeof createSandbox): RuleContext['matches'] {
  let left = budget;
  return (pattern, value) => {
    const { script, context } = sandbox();
    // The time-out runs on the wall clock but the budget is processor time, so a busy machine refuses nobody.
    while (left >= 1) {
      const before = process.cpuUsage();
      let spent: number | undefined;
      context.match = (): boolean => {
        const start = performance.now();
        const matched = matchesPattern(pattern, value);
        spent = performance.now() - start;
        return matched;
      };
      try {
        return script.runInContext(context, { timeout: Math.ceil(left) });
      } catch (error) {
        // A long value can also exhaust the matcher's stack.
        if (Object(error).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
      } finally {
        const { user, system } = process.cpuUsage(before);
        left -= Math.min(spent ?? Number.POSITIVE_INFINITY, (user + system) / 1000);
        context.match = undefined;
      }
    }
    return undefined;
  };
}
