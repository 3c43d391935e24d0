// The statuses that follow from a transition and its guards, and those that it states itself.
import type { Action } from '../../transitions/document.js';
import type { Documented } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import type { Behaviour } from '../context.js';
import type { Parameter } from './parameters.js';
import { sentences } from './rules-in-words.js';

export interface Status {
  readonly status: number;
  readonly meaning: string;
}

/** What decides a transition's statuses and headers. */
export interface Circumstances {
  readonly action: Action;
  readonly behaviour: Behaviour;
  readonly parameters: readonly Parameter[];
  /** `optional` where a guard may or may not ask for it. */
  readonly authentication: 'required' | 'optional' | 'none';
  /** Whether the service has pages, whose writes end in a redirect. */
  readonly hasPages: boolean;
  /** It is for several rows, each of which has an outcome of its own. */
  readonly isBulk?: boolean;
}

type Known = keyof Phrases extends infer Key ? (Key extends `reference.${infer N extends number}` ? N : never) : never;

export function takesRanges({ paging }: Pick<Action, 'paging'>): boolean {
  return paging === 'offset' || paging === 'both';
}

/** Whether the request as a whole may be refused for what its idempotency key has been used for. */
export function keepsOutcome({ action, isBulk }: Circumstances): boolean {
  return action.type === 'unsafe' && action.once === true && !isBulk;
}

/** Only the handler knows what an append does, so a success that it states replaces both guesses. */
function successes({ action, statuses = {} }: Action): Known[] {
  if (action !== 'append') return action === 'remove' ? [204] : [200];
  return Object.keys(statuses).some((status) => status.startsWith('2')) ? [] : [200, 201];
}

function derived({ action, behaviour, parameters, authentication, hasPages }: Circumstances): Known[] {
  const isRead = action.type === 'safe';
  const hasBody = parameters.some((parameter) => parameter.in === 'body');
  const conditions: readonly (readonly [Known, unknown])[] = [
    [206, takesRanges(action)],
    [303, !isRead && hasPages],
    [304, isRead],
    [400, !isRead && action.once],
    [401, authentication !== 'none'],
    [403, behaviour.allow],
    [404, behaviour.load || parameters.some((parameter) => parameter.in === 'path')],
    [409, behaviour.when],
    [412, !isRead && (behaviour.version || behaviour.requireVersion)],
    [413, hasBody],
    [415, hasBody],
    [416, takesRanges(action)],
    [422, parameters.some((parameter) => parameter.in !== 'path')],
    [428, !isRead && behaviour.requireVersion],
  ];
  return [...successes(action), ...conditions.flatMap(([status, holds]) => (holds ? [status] : []))];
}

/** Whole-number keys keep their numerical order. */
function listed(meanings: Readonly<Record<number, string>>): Status[] {
  return Object.entries(meanings).map(([status, meaning]) => ({ status: Number(status), meaning }));
}

function meaningsOf(statuses: readonly Known[], phrases: Phrases): Record<number, string> {
  return Object.fromEntries(statuses.map((status) => [status, phrases[`reference.${status}`]]));
}

export function statusesOf(circumstances: Circumstances, phrases: Phrases): Status[] {
  const { type, params, statuses, returns } = circumstances.action;
  const meanings = meaningsOf(derived(circumstances), phrases);
  if (type === 'safe') meanings[200] = phrases[returns === 'file' ? 'reference.read-file' : 'reference.read'];
  for (const status of keepsOutcome(circumstances) ? ([409, 422] as const) : [])
    meanings[status] = sentences([meanings[status], phrases[`reference.key-${status}`]]);
  if (params?.length) meanings[404] = phrases['reference.bad-path'];
  return listed({ ...meanings, ...statuses });
}

/** The statuses that any request may get. */
export function generalStatuses({ statuses }: Documented, phrases: Phrases): Status[] {
  return listed({ ...meaningsOf([400, 406, 500], phrases), ...statuses });
}

/** A transition's statuses with the general ones, for formats that have no place for those. */
export function withGeneral(own: readonly Status[], general: readonly Status[]): Status[] {
  return listed(Object.fromEntries([...general, ...own].map(({ status, meaning }) => [status, meaning])));
}

/** A transition's statuses with those that the service states, for formats that leave the library's own unsaid. */
export function withStated(own: readonly Status[], { statuses = {} }: Documented): Status[] {
  return withGeneral(own, listed(statuses));
}

/** Whether an answer with this status shows a resource. */
export function showsResource(status: number): boolean {
  return status >= 200 && status < 300 && status !== 204 && status !== 205;
}
