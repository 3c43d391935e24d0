// Tells a form that makes a removable row from every other POST. Whatever is in doubt is not sent.
import type { ClientAction, ClientDocument } from '../../client/document.js';
import { fieldOf } from '../../transitions/row.js';
import { pathOf } from '../../transitions/template.js';
import { verbOf } from '../../transitions/transition.js';
import { belongsTo, isWithin, resourceOf } from '../http/scope.js';
import { readPage, rowActionsOf } from '../pages/page.js';
import type { Run } from '../run/run.js';
import { ownerOf } from './own-rows.js';
import { removalOn } from './removal.js';

const NO_ROW = 'it is not seen to make a row of its own';

function anonymous(template: string): string {
  return pathOf(template)
    .replace(/\{[^}]*\}/g, '{}')
    .replace(/\/$/, '');
}

/** Whether the design has a removal one step below the creation's path, or for rows of its kind. */
function isRemovalDesigned({ design, settings }: Run, { name }: ClientAction): boolean {
  const creation = design?.transitions.find((transition) => transition.name === name);
  if (creation?.href === undefined) return false;
  const below = `${anonymous(creation.href)}/{}`;
  return (design?.transitions ?? []).some(
    (transition) =>
      verbOf(transition) === 'remove' &&
      !settings.exclude.includes(transition.name) &&
      (anonymous(transition.href ?? '') === below ||
        (creation.kind !== undefined &&
          transition.kind === creation.kind &&
          /\{\}$/.test(anonymous(transition.href ?? '')))),
  );
}

/** Where there are rows, one of them has to offer its removal to this caller. Where there are none, the design decides. */
async function isRemovable(run: Run, action: ClientAction, list: ClientDocument): Promise<boolean> {
  if (list.items.length === 0) return isRemovalDesigned(run, action);
  const offers = rowActionsOf(list);
  const isUsable = (removal?: ClientAction): boolean =>
    removal?.action === 'remove' && !run.settings.exclude.includes(removal.name);
  const isOffered = list.items.some(({ self }, index) =>
    offers[index]?.some((offer) => isUsable(offer) && offer.href && (!self || belongsTo(self, offer.href))),
  );
  if (isOffered) return true;
  for (const { self } of list.items.slice(0, 3))
    if (self && isWithin(self, run.settings.scope) && isUsable(removalOn(await readPage(run, self), self))) return true;
  return false;
}

/** A row is made of its inputs. A job that merely takes some, such as a date, is not. */
export function fillsRows({ inputs }: ClientAction, { kind, items }: ClientDocument): boolean {
  const isField = (name: string): boolean =>
    kind
      ? kind.fields.some((field) => `${field.name}.`.startsWith(`${name}.`))
      : items.some(({ data }) => fieldOf(data, name) !== undefined);
  const typed = inputs.filter(({ type, readOnly }) => type !== 'hidden' && !readOnly);
  return typed.some(({ name }) => (!kind && items.length === 0) || isField(name));
}

function isBelowForeignRow(run: Run, { name }: ClientAction, href: string): boolean {
  if (ownerOf(run, href)) return false;
  const template = run.design?.transitions.find((transition) => transition.name === name)?.href ?? '';
  if (pathOf(template).includes('{') || resourceOf(href).includes('?')) return true;
  return [...run.foreign].some(([url, isRow]) => isRow && belongsTo(href, url));
}

/** Why an action must not be used to make a row, or undefined if it may. */
export async function obstacleToCreating(run: Run, action: ClientAction): Promise<string | undefined> {
  const { href, name } = action;
  if (run.settings.exclude.includes(name)) return 'it is excluded';
  if (href === undefined || !isWithin(href, run.settings.scope)) return 'it leads out of the scope';
  if (isBelowForeignRow(run, action, href)) return 'it was offered only for rows that this run did not make';
  const isJob = run.design?.transitions.some((transition) => transition.name === name && transition.statuses?.[202]);
  if (action.action !== 'append' || (action.method ?? 'POST') !== 'POST' || isJob || action.inputs.length === 0)
    return NO_ROW;
  const { document } = await readPage(run, href);
  if (!document?.collection || !fillsRows(action, document)) return NO_ROW;
  return (await isRemovable(run, action, document)) ? undefined : 'no way can be seen to remove what it makes';
}
