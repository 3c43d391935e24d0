// Reads what can be reached from a page by GET, within its origin and within a limit.
import { ClientError, type OfferedAction, type Page, type Resource } from '../../../client/index.js';
import { pathOfField } from '../../../transitions/inputs/field-names.js';
import { DESCRIPTION_LINKS } from '../offers.js';

interface Lead {
  /** The transition or relation. Leads of one name show the same forms. */
  readonly name: string;
  readonly url: string;
  readonly read: () => Promise<Page>;
}

function leadsFrom(resource: Resource, context: string): Lead[] {
  const isFree = ({ method, returns, inputs }: OfferedAction): boolean =>
    method === 'GET' && returns !== 'file' && inputs.every(({ required, value }) => !required || value !== undefined);
  const byAction = resource.actions.filter(isFree).map(({ name, href, template, inputs }) => {
    const isPlain = inputs.every(({ value }) => value === undefined);
    const url = href ?? template ?? '';
    return { name, url: isPlain ? url : `${url} ${name}`, read: () => resource.do(name, {}, { wait: false }) };
  });
  const byLink = Object.entries(resource.links)
    .filter(([name]) => !DESCRIPTION_LINKS.includes(name))
    .map(([name, url]) => ({
      name: `${context} ${pathOfField(name)}`,
      url,
      read: () => resource.follow(name, { wait: false }),
    }));
  return [...byAction, ...byLink];
}

/** Gives whether the limit let everything be tried. A page that fails is reported with its URL, and passed over. */
export async function crawl(
  first: Page,
  limit: number,
  onFailure: (url: string, error: ClientError) => void,
): Promise<boolean> {
  const home = `${new URL(first.url).origin}/`;
  const seen = new Set([first.url]);
  const queues = new Map<string, { leads: Lead[]; taken: number }>();
  const note = (page: Page, context: string): void => {
    for (const { name, form } of page.actions)
      if (form?.startsWith(home))
        onFailure(form, new ClientError('bad-answer', `The form of "${name}" could not be read.`));
    for (const lead of [page, ...page.items].flatMap((resource) => leadsFrom(resource, context))) {
      if (seen.has(lead.url) || !lead.url.startsWith(home)) continue;
      seen.add(lead.url);
      const queue = queues.get(lead.name) ?? { leads: [], taken: 0 };
      queues.set(lead.name, queue);
      queue.leads.push(lead);
    }
  };
  note(first, '');
  for (let count = 1; ; count++) {
    // The name that has been read least goes first, so that one long list cannot use up the limit.
    const [queue] = [...queues.values()]
      .filter(({ leads, taken }) => taken < leads.length)
      .sort((a, b) => a.taken - b.taken);
    const lead = queue?.leads[queue.taken++];
    if (lead === undefined || count >= limit) return lead === undefined;
    try {
      note(await lead.read(), lead.name.split(' ')[0] ?? '');
    } catch (error) {
      if (!(error instanceof ClientError)) throw error;
      onFailure(lead.url.replace(/ .*/s, ''), error);
    }
  }
}
