// `--sign-in`: the first write among the steps signs in, and the others go on with its cookies.
import { namesSecret } from '../../check/secrets/recognise.js';
import { type Client, ClientError, type Page } from '../../client/index.js';
import { Failure } from '../output/failure.js';
import type { Connection } from './connect.js';
import { leafAt } from './forms/choices.js';
import { completeInput } from './forms/missing-inputs.js';
import type { Step } from './steps.js';
import { walk } from './walk.js';

export interface Start {
  readonly page: Page;
  /** The steps that are left. */
  readonly steps: readonly Step[];
  /** What signing in took as secret, to keep out of what is saved or shown. */
  readonly passwords: readonly string[];
}

/** The page at the URL or, where that is for those who have signed in, the form that its 401 names on the same origin. */
async function doorOf(client: Client, url: string, wait: boolean): Promise<{ page: Page; wasShut: boolean }> {
  try {
    return { page: await client.enter(url, { wait }), wasShut: false };
  } catch (error) {
    const form = error instanceof ClientError && error.problem?.status === 401 ? error.problem.signIn : undefined;
    if (typeof form !== 'string' || !form.startsWith(`${new URL(url).origin}/`)) throw error;
    return { page: await client.enter(form), wasShut: true };
  }
}

/** Where the steps start: at the URL, or where signing in has led. */
export async function begin(
  client: Client,
  url: string,
  steps: readonly Step[],
  { signIn, offline }: Connection,
  wait = false,
): Promise<Start> {
  if (signIn && offline !== undefined)
    throw new Failure('Nobody can sign in offline. Leave out --sign-in and its form.', 2);
  if (!signIn) return { page: await client.enter(url, { wait }), steps, passwords: [] };
  const door = await doorOf(client, url, wait);
  let { page } = door;
  for (const [index, step] of steps.entries()) {
    if (page.can(step.name) && page.action(step.name).type === 'unsafe') {
      const sent = await completeInput(page, step);
      const form = page.action(step.name);
      const passwords = [...sent]
        .filter(([name]) => leafAt(form, name)?.type === 'password' || namesSecret(name))
        .map(([, value]) => String(value));
      const led = await page.do(step.name, Object.fromEntries(sent));
      // An answer that offers nothing, such as a 204, is no place to go on from.
      page = led.actions.length > 0 && !door.wasShut ? led : await client.enter(url, { wait });
      return { page, steps: steps.slice(index + 1), passwords };
    }
    ({ page } = await walk({ page, ids: [] }, [step]));
  }
  throw new Failure('With --sign-in, name the form after the URL, as in "signIn name=ann".', 2);
}
