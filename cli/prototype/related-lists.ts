// The options of a prototype's forms.
import type { RelatedLists } from '../../server/setup/options.js';
import type { Input, Transition } from '../../transitions/model.js';
import { defined, fieldOf, own } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import type { Site } from './site.js';

/** A list that has a kind's name is that kind's rows, as they are now. Any other is the design's own. */
export function relatedLists({ design, tables }: Site): RelatedLists {
  return { ...design.related, ...Object.fromEntries(Array.from(tables, ([name, table]) => [name, () => table.rows])) };
}

function hasOptions({ suggest }: Input, { design, tables }: Site): boolean {
  if (!isRelatedSuggestion(suggest)) return suggest !== undefined;
  const [table, list] = [tables.get(suggest.related), own(design.related, suggest.related)];
  return [suggest.value, suggest.text].every((property) =>
    table
      ? property === table.id || table.fields.has(property)
      : list?.length === 0 || list?.some((row) => fieldOf(row, property) !== undefined),
  );
}

/** WeSTL has a suggestion that matches nothing ignored, which leaves a text box. A service would refuse to start. */
export function withUsableSuggestions(transition: Transition, site: Site): Transition {
  const inputs = transition.inputs?.map((input) =>
    hasOptions(input, site)
      ? input
      : defined({ ...input, suggest: undefined, type: input.type === 'select' ? undefined : input.type }),
  );
  return defined({ ...transition, inputs });
}
