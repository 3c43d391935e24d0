// Tickets that staff work in: signed in by a form, sorted, exported, closed and removed in bulk, in two languages.
import { setTimeout as sleep } from 'node:timers/promises';
import { createService, defineKinds, defineTransitions, problem, type ServiceOptions } from 'westl';

const inputs = [
  { name: 'title', required: true },
  { name: 'due', type: 'datetime' },
  { name: 'cost', type: 'decimal', currency: 'EUR' },
] as const;
const params = [{ name: 'id', type: 'integer' }] as const;
const item = { href: '/tickets/{id}', kind: 'ticket', target: 'item', params } as const;

export const transitions = defineTransitions([
  { name: 'home', href: '/', prompt: 'Home', target: 'menu', authentication: false },
  {
    name: 'signIn',
    href: '/session',
    action: 'append',
    prompt: 'Sign in',
    inputs: [
      { name: 'name', required: true },
      { name: 'password', type: 'password', required: true },
    ],
  },
  {
    name: 'listTickets',
    href: '/tickets',
    prompt: 'Tickets',
    kind: 'ticket',
    target: 'menu',
    paging: 'offset',
    sort: ['title', 'cost', 'due'],
    export: true,
    inputs: [
      { name: 'q', prompt: 'Search' },
      { name: 'status', type: 'select', suggest: ['open', 'closed'] },
    ],
  },
  { name: 'signOut', href: '/session/end', action: 'append', prompt: 'Sign out', target: 'menu' },
  { name: 'readTicket', prompt: 'View', rel: ['item'], ...item },
  { name: 'addTicket', href: '/tickets', action: 'append', prompt: 'Add', kind: 'ticket', inputs },
  { name: 'editTicket', action: 'diff', prompt: 'Edit', bulk: true, inputs, ...item },
  { name: 'closeTicket', action: 'append', prompt: 'Close', bulk: true, ...item, href: '/tickets/{id}/close' },
  { name: 'printTicket', prompt: 'Print', returns: 'file', ...item, href: '/tickets/{id}/print' },
  { name: 'removeTicket', action: 'remove', prompt: 'Delete', bulk: true, ...item },
]);

const kinds = defineKinds({
  ticket: {
    title: 'title',
    fields: [
      { name: 'id', type: 'integer', required: true, show: 'never' },
      { name: 'title', type: 'text' },
      { name: 'status', type: 'text' },
      { name: 'cost', type: 'decimal', currency: 'EUR' },
      { name: 'due', type: 'datetime' },
    ],
  },
});

interface Ticket {
  id: number;
  revision: number;
  title: string;
  status: string;
  cost?: string | null;
  due?: string | null;
}

/** Anybody signs in with the password "secret". Every tenth ticket is locked: nobody may delete it. */
export function backOffice(
  options: Pick<ServiceOptions, 'languages' | 'limits' | 'keys' | 'views'> & {
    timeZone?: string;
    delay?: number;
    count?: number;
  } = {},
) {
  const { delay = 0, count = 120, ...others } = options;
  const tickets = new Map<number, Ticket>();
  for (let id = 1; id <= count; id++)
    tickets.set(id, {
      id,
      revision: 1,
      title: `Ticket ${String(id).padStart(3, '0')}`,
      status: id % 4 ? 'open' : 'closed',
      cost: `${id * 25}.50`,
      due: '2027-10-31T00:30:00.000Z',
    });
  const errors: unknown[] = [];
  let last = tickets.size;
  const load = ({ params: { id } }: { params: { id: number } }) => tickets.get(id);
  const version = ({ item: { revision } }: { item: Ticket }) => revision;
  const onRow = ['editTicket', 'closeTicket', 'printTicket', 'removeTicket'] as const;

  const service = createService({
    title: 'Help desk',
    transitions,
    kinds,
    identify({ headers }) {
      const name = /(?:^|; )session=(\w+)/.exec(headers.cookie ?? '')?.[1];
      return name === undefined ? undefined : { id: name, name };
    },
    authentication: true,
    signIn: 'signIn',
    userName: ({ name }) => name,
    once: true,
    checkResponses: true,
    onError: (error) => errors.push(error),
    translations: others.languages?.includes('de')
      ? { de: { Title: 'Titel', open: 'offen', 'That is wrong.': 'Das ist falsch.' } }
      : undefined,
    ...others,
  })
    .on('home', () => ({ actions: ['signIn'] }))
    .on('signIn', ({ input, invalid, redirect }) => {
      if (input.password !== 'secret') throw invalid('password', 'That is wrong.');
      return redirect(
        'home',
        {},
        { headers: { 'set-cookie': `session=${input.name.replace(/\W/g, '')}; Path=/; HttpOnly` } },
      );
    })
    .on('signOut', ({ redirect }) => redirect('home', {}, { headers: { 'set-cookie': 'session=; Path=/; Max-Age=0' } }))
    .on('listTickets', ({ input, page }) => ({
      ...page.slice(
        [...tickets.values()].filter(
          ({ title, status }) => title.includes(input.q ?? '') && status === (input.status ?? status),
        ),
      ),
      actions: ['addTicket', 'readTicket', ...onRow],
    }))
    .on('readTicket', { load }, (context) => ({ data: context.item, actions: onRow }))
    .on('printTicket', { load }, (context) => context.file(context.item.title, { name: `${context.item.title}.txt` }))
    .on('addTicket', async ({ input, created }) => {
      await sleep(delay);
      const ticket = { ...input, id: ++last, revision: 1, status: 'open' };
      tickets.set(ticket.id, ticket);
      return created('readTicket', ticket);
    })
    .on('editTicket', { load, version }, ({ item: ticket, input, updated }) => {
      Object.assign(ticket, input, { revision: ticket.revision + 1 });
      return updated('readTicket');
    })
    .on(
      'closeTicket',
      { load, version, when: (context) => context.item.status === 'open' },
      ({ item: ticket, updated }) => {
        if (ticket.title === 'Trouble') throw problem(409, 'Trouble stays open.');
        Object.assign(ticket, { status: 'closed', revision: ticket.revision + 1 });
        return updated('listTickets');
      },
    )
    .on(
      'removeTicket',
      { load, version, allow: (context) => context.item.id % 10 !== 0 },
      ({ item: ticket, removed }) => {
        tickets.delete(ticket.id);
        return removed('listTickets');
      },
    );
  return { handler: service.handler(), tickets, errors };
}
