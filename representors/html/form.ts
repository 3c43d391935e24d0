// An action as a form.
import type { Action, RuntimeDocument } from '../../transitions/document.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { hasTarget, isEdit } from '../../transitions/transition.js';
import { idOf } from './control.js';
import { fieldHtml } from './field.js';
import { hiddenFields, isVisible } from './hidden.js';
import { mandatoryFields, presenceHints } from './presence.js';
import type { Theme } from './theme.js';
import { formUrl, linkUrl, splitUrl } from './url.js';

/** The id of an input's first box, or undefined if the form does not show it. */
export function fieldId({ inputs }: Action, formId: string, name: string): string | undefined {
  const index = inputs.findIndex((input) => input.name === name && isVisible(input));
  return index === -1 ? undefined : idAt(inputs, formId, index);
}

function idAt(inputs: Action['inputs'], formId: string, index: number): string {
  const slug = (name = ''): string => idOf(name).replaceAll('.', '-');
  const own = slug(inputs[index]?.name);
  const isFirst = inputs.findIndex(({ name }) => slug(name) === own) === index;
  return isFirst ? `${formId}--${own}` : `${formId}--${own}--${index}`;
}

function fieldsHtml(action: Action, id: string, document: RuntimeDocument, theme: Theme): string[] {
  const problem = document.form === action.name ? document.problem : undefined;
  const errors = problem?.errors ?? [];
  const mandatory = mandatoryFields(action.constraints);
  return action.inputs.flatMap((input, index) => {
    if (!isVisible(input)) return [];
    const isBlank = input.type === 'password' || input.type === 'file';
    const isKept = isBlank && action.action === 'diff';
    const context = {
      id: idAt(action.inputs, id, index),
      options: optionsOf(document, input),
      errors: errors.filter(({ name }) => name === input.name).map(({ detail }) => detail),
      isRequired: !isKept && (input.required === true || mandatory.includes(input.name)),
      isSearch: action.type === 'safe',
      isKept,
      isEdit: isEdit(action),
      isDropped: isBlank && problem !== undefined,
    };
    return fieldHtml(input, context, theme);
  });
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
    label,
    verb,
    method: isRead ? 'get' : 'post',
    href: isRead && url ? splitUrl(url).path + splitUrl(url).fragment || '?' : url,
    hasFiles: !isRead && action.inputs.some(({ type }) => type === 'file'),
    isSearch: isRead && !isAlone,
    isFolded: isRemoval && !isAlone,
    heading: isAlone || isRead || isRemoval ? undefined : label,
    question: isRemoval ? phrases['page.confirm'] : undefined,
    hints: presenceHints(action, phrases),
    hidden: hiddenFields(action),
    fields: fieldsHtml(action, id, document, theme),
    cancel: isAlone ? linkUrl(document.links.up, origin) : undefined,
    cancelLabel: phrases[label.startsWith(phrases['page.cancel']) ? 'page.back' : 'page.cancel'],
    phrases,
  });
}
