// An action as a form.

import type { Action, RuntimeDocument } from '../../../transitions/document.js';
import { labelOf } from '../../../transitions/phrases/catalogue.js';
import { hasTarget, isEdit, leavesOf } from '../../../transitions/transition.js';
import { orderText } from '../list.js';
import { isSamePath } from '../menu.js';
import type { Theme } from '../theme.js';
import { formUrl, linkUrl, splitUrl } from '../url.js';
import { hiddenFields } from './hidden.js';
import { inputsHtml } from './inputs.js';
import { presenceHints } from './presence.js';

/** A search of the list that is on the page leaves it in its order. */
function orderKeptBy({ href }: Action, { sort, links }: RuntimeDocument): { name: string; value: string }[] {
  return sort?.by.length && isSamePath(href, links.self) ? [{ name: '_sort', value: orderText(sort.by) }] : [];
}

export function formHtml(action: Action, id: string, document: RuntimeDocument, origin: string, theme: Theme): string {
  const { phrases } = theme;
  const { name, action: verb } = action;
  const isAlone = document.form === name;
  const isRead = verb === 'read';
  const isRemoval = verb === 'remove';
  const url = formUrl(action.href, origin);
  // A menu entry's prompt names a place ("Notes"), which is no word for a button.
  const label = isRead && hasTarget(action, 'menu') ? phrases['page.search'] : labelOf(action);
  return theme.render('form', {
    id,
    name,
    label: isEdit(action) ? phrases['page.save'] : label,
    verb,
    method: isRead ? 'get' : 'post',
    href: isRead && url ? splitUrl(url).path + splitUrl(url).fragment || '?' : url,
    hasFiles: !isRead && leavesOf(action.inputs).some(([, { type }]) => type === 'file'),
    isSearch: isRead && !isAlone,
    isFolded: isRemoval && !isAlone,
    heading: isAlone || isRead || isRemoval ? undefined : label,
    question: isRemoval ? phrases['page.confirm'] : undefined,
    hints: [...(isRemoval && action.description ? [action.description] : []), ...presenceHints(action, phrases)],
    hidden: [...hiddenFields(action), ...(isRead ? orderKeptBy(action, document) : [])],
    fields: inputsHtml(action, id, document, origin, theme),
    cancel: isAlone ? linkUrl(document.links.up, origin) : undefined,
    cancelLabel: phrases[!isEdit(action) && label.startsWith(phrases['page.cancel']) ? 'page.back' : 'page.cancel'],
    phrases,
  });
}
