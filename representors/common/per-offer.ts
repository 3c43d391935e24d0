// A page mostly offers the very same actions from request to request, so what follows from them alone is kept.
import type { Action, RuntimeDocument } from '../../transitions/document.js';
import { own } from '../../transitions/row.js';
import { isRelatedSuggestion, leavesOf } from '../../transitions/transition.js';
import type { RenderContext } from '../representor.js';

/** The part of a document that says what is on offer. */
export type OnOffer = Pick<RuntimeDocument, 'actions' | 'itemActions' | 'related'>;

/** How many different offers are kept for one page: callers with other rights see other actions. */
const KEPT = 8;

function isSame(a: readonly Action[], b: readonly Action[]): boolean {
  return a.length === b.length && a.every((action, index) => action === b[index]);
}

/** The names of the related lists that some actions take options from. */
function listsOf(actions: readonly Action[]): string[] {
  const leaves = actions.flatMap(({ inputs }) => leavesOf(inputs));
  return leaves.flatMap(([, { suggest }]) => (isRelatedSuggestion(suggest) ? suggest.related : []));
}

/** Wraps `make` so that it runs only for an offer that is new. Related lists change, so unless those are empty it always runs. */
export function perOffer<Value>(
  make: (offer: OnOffer, context: RenderContext) => Value,
): (offer: OnOffer, context: RenderContext) => Value {
  const none = (): (Omit<OnOffer, 'related'> & { base: string | undefined; lists: string[]; value?: Value })[] => [];
  return (offer, context) => {
    const { actions, itemActions, related } = offer;
    const key = itemActions[0] ?? actions.at(-1);
    if (key === undefined) return make(offer, context);
    const { base, memo } = context;
    const kept = memo(key, none);
    let known = kept.find(
      (each) => isSame(each.actions, actions) && isSame(each.itemActions, itemActions) && each.base === base,
    );
    if (known === undefined) {
      known = { actions, itemActions, base, lists: listsOf([...actions, ...itemActions]) };
      if (kept.unshift(known) > KEPT) kept.pop();
    }
    if (known.lists.some((name) => own(related, name)?.length !== 0)) return make(offer, context);
    known.value ??= make(offer, context);
    return known.value;
  };
}
