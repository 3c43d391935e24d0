// An action as a form.

import type { Action, RuntimeDocument } from '../../../transitions/document.js';
import { ENGLISH, labelOf } from '../../../transitions/phrases/catalogue.js';
import { hasTarget, isEdit, leavesOf } from '../../../transitions/transition.js';
import { askedOrder } from '../list.js';
import { isSamePath } from '../menu.js';
import type { Theme } from '../theme.js';
import { formUrl, linkUrl, splitUrl } from '../url.js';
import { hiddenFields } from './hidden.js';
import { inputsHtml } from './inputs.js';
import { presenceHints } from './presence.js';

/** A narrow window shows this many fields of a search. Of more, it folds all but the first away. */
const SHORT_SEARCH = 3;

/** A search of the list that is on the page leaves it in its order. */
function orderKeptBy({ href }: Action, document: RuntimeDocument): { name: string; value: string }[] {
  const value = askedOrder(document);
  return value && isSamePath(href, document.links.self) ? [{ name: '_sort', value }] : [];
}

/** A catalogue in another language that was written for 1.0 lacks the word, and the form's own prompt is in that language. */
function canSaySave({ phrases }: Theme): boolean {
  return /^en\b/i.test(phrases.lang) || phrases['page.save'] !== ENGLISH['page.save'];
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
  const fields = inputsHtml(action, id, document, origin, theme);
  const isSearch = isRead && !isAlone;
  // A browser cannot point at an empty required box that is out of sight.
  const isOptional = !action.constraints?.length && !leavesOf(action.inputs).some(([, { required }]) => required);
  return theme.render('form', {
    id,
    name,
    label: isEdit(action) && canSaySave(theme) ? phrases['page.save'] : label,
    verb,
    method: isRead ? 'get' : 'post',
    href: isRead && url ? splitUrl(url).path + splitUrl(url).fragment || '?' : url,
    hasFiles: !isRead && leavesOf(action.inputs).some(([, { type }]) => type === 'file'),
    isSearch,
    isLong: isSearch && isOptional && fields.length > SHORT_SEARCH,
    isFolded: isRemoval && !isAlone,
    heading: isAlone || isRead || isRemoval ? undefined : label,
    question: isRemoval ? phrases['page.confirm'] : undefined,
    hints: [...(isRemoval && action.description ? [action.description] : []), ...presenceHints(action, phrases)],
    hidden: [...hiddenFields(action), ...(isRead ? orderKeptBy(action, document) : [])],
    fields,
    cancel: isAlone ? linkUrl(document.links.up, origin) : undefined,
    cancelLabel: phrases[!isEdit(action) && label.startsWith(phrases['page.cancel']) ? 'page.back' : 'page.cancel'],
    phrases,
  });
}
