// Sorts a page's actions into its menu, its toolbar, its searches and its forms.

import { type Action, plainUrlOf, type RuntimeDocument } from '../../transitions/document.js';
import { hasTarget, isRelatedSuggestion, leavesOf } from '../../transitions/transition.js';
import type { RenderContext } from '../representor.js';
import { buttonModel, idOf, isButton, linkModel, targetOf } from './control.js';
import { formHtml } from './forms/form.js';
import { isVisible } from './forms/hidden.js';
import { isEnhanced } from './forms/inputs.js';
import { askedOrder } from './list.js';
import { isSamePath, placeIn } from './menu.js';
import type { Theme } from './theme.js';
import { formUrl, linkUrl } from './url.js';

/** The HTML of each action, by where it goes. */
export interface Sorted {
  readonly menu: string[];
  readonly controls: string[];
  readonly searches: string[];
  readonly forms: string[];
  /** The actions whose forms are drawn, and that the script adds to. */
  readonly enhanced: Action[];
}

interface Facts {
  readonly id: string;
  readonly isMenu: boolean;
  readonly usesRelated: boolean;
  readonly isEnhanced: boolean;
  /** Its HTML in each role that it has had. */
  readonly html: Map<string, { readonly origin: string; readonly html: string }>;
}

/** What follows from an action alone. The server offers the same object again for as long as nothing in it changes. */
function factsOf(action: Action): Facts {
  return {
    id: idOf(action.name),
    isMenu: hasTarget(action, 'menu'),
    usesRelated: leavesOf(action.inputs).some(([, { suggest }]) => isRelatedSuggestion(suggest)),
    isEnhanced: isEnhanced(action.inputs),
    html: new Map(),
  };
}

export function sortActions(document: RuntimeDocument, context: RenderContext, origin: string, theme: Theme): Sorted {
  const { actions, links, form: asked, problem } = document;
  const sorted: Sorted = { menu: [], controls: [], searches: [], forms: [], enhanced: [] };
  // Only a server can be asked for a form, so without one a write in the menu is shown in full.
  const menu = actions.filter(
    (action) => theme.keep(action, factsOf).isMenu && (action.type === 'safe' || context.base !== undefined),
  );
  const place = placeIn(menu, plainUrlOf(document), asked, context.base);
  const ids = new Set<string>();

  for (const action of actions) {
    const facts = theme.keep(action, factsOf);
    const isRead = action.type === 'safe';
    const isAsked = action.name === asked;
    let { id } = facts;
    for (let number = 2; ids.has(id); number++) id = `${facts.id}-${number}`;
    // An entry that is only a link needs no id, which is then free for the same transition's filled form.
    if (!menu.includes(action) || isAsked || isRead === action.inputs.some(isVisible)) ids.add(id);

    const kept = (role: string, make: () => string): string => {
      if (id !== facts.id) return make();
      const known = facts.html.get(role);
      if (known?.origin === origin) return known.html;
      const html = make();
      facts.html.set(role, { origin, html });
      return html;
    };
    const link = (role: string, href: () => string | undefined, current?: string): string =>
      kept(role, () => theme.render('control', linkModel(action, href(), theme, current)));
    const button = (): string =>
      kept('button', () => theme.render('control', buttonModel(action, formUrl(action.href, origin), id, theme)));
    const draw = (): string => formHtml(action, id, document, origin, theme);
    const form = (): string => {
      if (facts.isEnhanced) sorted.enhanced.push(action);
      return isAsked || facts.usesRelated || (isRead && askedOrder(document)) ? draw() : kept('form', draw);
    };

    if (menu.includes(action)) {
      const current = place?.action === action ? place.current : undefined;
      // An entry leads to the whole of its page, whatever has been searched for.
      const href = (): string | undefined => (isRead ? linkUrl(action.href, origin) : targetOf(action, origin));
      sorted.menu.push(isButton(action) && !isAsked ? button() : link(current ?? 'menu', href, current));
      const isOwnPage = links.self === undefined || isSamePath(action.href, plainUrlOf(document));
      const showsSearch = isRead && isOwnPage && !asked && !problem && action.inputs.some(isVisible);
      if (!isAsked && !showsSearch) continue;
    }
    if (isAsked) sorted.forms.push(form());
    else if (isRead && action.inputs.some(isVisible)) sorted.searches.push(form());
    else if (isRead) sorted.controls.push(link('link', () => targetOf(action, origin)));
    else if (isButton(action)) sorted.controls.push(button());
    else if (action.action === 'remove') sorted.controls.push(form());
    else {
      sorted.forms.push(form());
      // The form is below the rows, which may be out of sight.
      if (document.collection && document.items.length > 0) sorted.controls.push(link('jump', () => `#${id}`));
    }
  }
  return sorted;
}
