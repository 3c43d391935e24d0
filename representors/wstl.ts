// WeSTL's own runtime document. `writeWstl` says what is sent; here the same JSON is joined from parts.
import type { Item } from '../transitions/document.js';
import { toJson } from '../transitions/row.js';
import { EXTENSION, WSTL_MEDIA_TYPES } from '../transitions/wstl/keys.js';
import { writeAction, writeEnvelope, writeItem, writeLinks } from '../transitions/wstl/write.js';
import { both, hasCleanUrls, joined, membersOf, membersWriter } from './common/json-text.js';
import { perOffer } from './common/per-offer.js';
import type { Representor } from './representor.js';

const OPEN_ACTIONS = joined(',"', EXTENSION, '":{"actions":{');

/** Writes a row that has fields and actions. It gives undefined for any other. */
function rowWriter(isClean: boolean): (item: Item) => string | undefined {
  const fieldsOf = membersWriter({ isTaken: (name) => name === EXTENSION });
  const actionsOf = membersWriter({ isClean });
  return ({ data, actions, links, values, versions }) => {
    const [fields, offered] = [fieldsOf(data), actionsOf(actions)];
    if (!fields || !offered) return undefined;
    const end = links || values || versions ? `},${membersOf({ links, values, versions })}}}` : '}}}';
    return `{${fields}${OPEN_ACTIONS}${offered}${end}`;
  };
}

const partsOf = perOffer(({ actions, itemActions }, context) => ({
  actions: toJson([...actions, ...itemActions].map((action) => writeAction(action))).slice(1, -1),
  row: rowWriter(hasCleanUrls(context)),
}));

export const wstl: Representor = {
  name: 'wstl',
  mediaTypes: WSTL_MEDIA_TYPES,
  render(document, context) {
    const parts = partsOf(document, context);
    const actions = both(toJson(writeLinks(document)).slice(1, -1), parts.actions);
    let rows = '';
    for (const item of document.items) rows = both(rows, parts.row(item) ?? toJson(writeItem(item)));
    return joined(
      '{"wstl":{',
      both(membersOf(writeEnvelope(document)), `"actions":[${actions}]`),
      ',"data":[',
      rows,
      ']}}',
    );
  },
};
