// The menu, and where a page's own offers stand beside it.
import type { Action } from '../../../transitions/document.js';
import { type Exchange, isBrowser, type Visit } from '../../request/stages.js';
import { fixedAction, isUsable, type Offered, offerOnPage } from './on-page.js';

/** A menu entry leads to an empty form, so a person gets one that was offered with values on the page as well. */
function filledForms(exchange: Exchange, offers: readonly (readonly [Offered, Action])[]): Action[] {
  return offers.flatMap(([{ values }, action]) =>
    values !== undefined && isBrowser(exchange) && action.inputs.some(({ type }) => type !== 'hidden')
      ? { ...action, target: undefined }
      : [],
  );
}

/** The menu, as far as this caller may see it, and then a page's own offers. One that is in the menu keeps its place. */
export async function withMenu(
  exchange: Exchange,
  page?: Visit,
  offers: readonly (readonly [Offered, Action])[] = [],
): Promise<Action[]> {
  const actions = new Set<Action>();
  for (const endpoint of exchange.runtime.table.menu) {
    const own = offers.filter(([offered]) => offered.endpoint === endpoint);
    if (own.length === 0) {
      if (!isUsable(exchange, endpoint)) continue;
      const action = fixedAction(exchange, { endpoint }) ?? (await offerOnPage(exchange, page, { endpoint }));
      if (action) actions.add(action);
      continue;
    }
    const forms = filledForms(exchange, own);
    for (const [, action] of own)
      actions.add(forms.length > 0 && action.type === 'safe' ? { ...action, inputs: [] } : action);
    for (const form of forms) actions.add(form);
  }
  for (const [{ endpoint }, action] of offers) if (!exchange.runtime.table.menu.includes(endpoint)) actions.add(action);
  return [...actions];
}
