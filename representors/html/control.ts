// Links and buttons: the controls that need nothing typed, or that lead to the form where it is typed.
import type { Action, Item } from '../../transitions/document.js';
import { actionsOf } from '../../transitions/inputs/fill.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import { isEdit } from '../../transitions/transition.js';
import { stencilOf } from '../../views/stencil.js';
import { hiddenFields, isVisible, pairsOf } from './forms/hidden.js';
import type { Theme } from './theme.js';
import { formUrl, linkUrl, type Pair, withQuery } from './url.js';

/** The longest URL that every proxy is known to take. */
const URL_LENGTH = 2000;

/** A name as an element's id. */
export function idOf(name: string): string {
  return name.replace(/[\s"'#%]/g, '_') || '_';
}

/** Whether one press does it. A removal is confirmed first. */
export function isButton({ action, inputs }: Action): boolean {
  return action !== 'read' && action !== 'remove' && !inputs.some(isVisible);
}

/** Whether a link to it has to lead to its form. A search with nothing required can be followed as it is. */
function needsForm({ action, inputs }: Action): boolean {
  return action !== 'read' || inputs.some(({ required, value }) => required && value === undefined);
}

export function linkModel(action: Action, href: string | undefined, theme: Theme, current?: string): object {
  const { name, action: verb, rel } = action;
  return { name, label: labelOf(action), verb, href, rel: rel?.join(' '), current, phrases: theme.phrases };
}

export function buttonModel(action: Action, href: string | undefined, id: string, theme: Theme): object {
  return { ...linkModel(action, href, theme), id, hidden: hiddenFields(action) };
}

/** Where a link to an action leads. `prefill` is for its form. */
export function targetOf(action: Action, origin: string, prefill: readonly Pair[] = []): string | undefined {
  const href = linkUrl(action.href, origin);
  if (href === undefined) return undefined;
  if (!needsForm(action)) return action.inputs.length === 0 ? href : withQuery(href, pairsOf(action.inputs));
  const form: Pair = ['_form', action.name];
  const filled = withQuery(href, [form, ...prefill]);
  // An edit form is filled from its row anyway.
  return filled.length > URL_LENGTH && isEdit(action) ? withQuery(href, [form]) : filled;
}

/** The values of a row's form that the server could not work out again, with the version that they are of. */
function prefillOf(action: Action, item: Item): Pair[] {
  const { name, inputs, version } = action;
  const given = own(item.values, name) ?? {};
  const pairs = inputs
    .filter((input) => !input.readOnly && Object.hasOwn(given, input.name) && !(input.inputs && isEdit(action)))
    .flatMap((input): Pair[] => (pairsOf([input]).length > 0 ? pairsOf([input]) : [[input.name, '']]));
  return pairs.length > 0 && version !== undefined ? [...pairs, ['_version', version]] : pairs;
}

/** Renders one item action for the row with that number, at that row's URL for it. */
type RowControl = (url: string, item: Item, number: number, origin: string) => string;

function boundTo(item: Item, action: Action): Action {
  return actionsOf({ itemActions: [action] }, item)[0] ?? action;
}

function rowLink(action: Action, theme: Theme): RowControl {
  const isRead = action.action === 'read';
  const suffix = isRead ? '' : withQuery('', [['_form', action.name]]);
  const link = stencilOf(theme, 'control', 1, ([href]) => linkModel(action, href + suffix, theme));
  const withOwnQuery = stencilOf(theme, 'control', 1, ([href]) =>
    linkModel(action, href + suffix.replace('?', '&'), theme),
  );
  return (url, item, _number, origin) => {
    const isPlain = isRead
      ? action.inputs.length === 0
      : own(item.values, action.name) === undefined && !url.includes('#');
    const href = isPlain ? linkUrl(url, origin) : undefined;
    if (href !== undefined) return (href.includes('?') ? withOwnQuery : link)([href], item.data);
    const bound = boundTo(item, action);
    const target = targetOf(bound, origin, prefillOf(bound, item));
    return theme.render('control', { ...linkModel(action, target, theme), data: item.data });
  };
}

function rowButton(action: Action, theme: Theme): RowControl {
  const prefix = `${idOf(action.name)}--`;
  const model = ([href, number, version]: readonly string[]): object =>
    buttonModel({ ...action, version }, href, prefix + number, theme);
  const [plain, versioned] = [stencilOf(theme, 'control', 2, model), stencilOf(theme, 'control', 3, model)];
  return (url, item, number, origin) => {
    const href = formUrl(url, origin);
    if (href === undefined || action.inputs.length > 0)
      return theme.render('control', {
        ...buttonModel(boundTo(item, action), href, prefix + number, theme),
        data: item.data,
      });
    const version = own(item.versions, action.name);
    return version === undefined
      ? plain([href, `${number}`], item.data)
      : versioned([href, `${number}`, version], item.data);
  };
}

export function rowControl(action: Action, theme: Theme): { name: string; html: RowControl } {
  return { name: action.name, html: isButton(action) ? rowButton(action, theme) : rowLink(action, theme) };
}
