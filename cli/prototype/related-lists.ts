// The options of a prototype's forms.
import type { RelatedLists } from '../../server/setup/options.js';
import type { ActionInput } from '../../transitions/document.js';
import type { Input, Transition } from '../../transitions/model.js';
import { defined, fieldOf, own } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import type { Site } from './site.js';
import { readTable } from './tables.js';

/** A list that has a kind's name is that kind's rows, as they are now. Any other is the design's own. */
export function relatedLists({ design, tables }: Site): RelatedLists {
  return {
    ...design.related,
    ...Object.fromEntries(Array.from(tables, ([name, table]) => [name, async () => (await readTable(table)).rows])),
  };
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

/**
 * WeSTL has a suggestion that matches nothing ignored, which leaves a text box. A service would refuse to start.
 * A server's answer may hold only a part of a list, and then those options are mere hints.
 */
function usable(input: Input & Pick<ActionInput, 'partial'>, site: Site): Input {
  if (input.inputs) return { ...input, inputs: input.inputs.map((each) => usable(each, site)) };
  const suggest = hasOptions(input, site) ? input.suggest : undefined;
  const isOpen = input.type === 'select' && (suggest === undefined || input.partial);
  return defined({ ...input, suggest, type: isOpen ? undefined : input.type });
}

export function withUsableSuggestions(transition: Transition, site: Site): Transition {
  return defined({ ...transition, inputs: transition.inputs?.map((input) => usable(input, site)) });
}
