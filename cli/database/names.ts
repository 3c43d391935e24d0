// What each table is called as a resource.
import { aliasesOf, pascal } from '../../resources/model/names.js';
import type { ResourceOptions } from '../../resources/options.js';
import { defined } from '../../transitions/row.js';

export type Naming = Pick<ResourceOptions, 'name' | 'plural' | 'path' | 'prompt'>;

/**
 * `order_line` and `OrderLine` keep their paths, but would both make `readOrderLine`, so the later one's name gets a
 * number. Give it all tables, served or not: then no flag changes a name.
 */
export function namingsOf(tables: readonly string[]): Map<string, Naming> {
  const aliases = [...aliasesOf(tables.toSorted())];
  const wanted = new Set(aliases.map(([, alias]) => pascal(alias)));
  const taken = new Set<string>();
  const isFit = ([table, alias]: [string, string]): boolean => table === alias;
  return new Map(
    [...aliases.filter(isFit), ...aliases.filter((each) => !isFit(each))].map(([table, alias]) => {
      let name = alias;
      for (let number = 2; taken.has(pascal(name)) || (name !== alias && wanted.has(pascal(name))); number++)
        name = `${alias}_${number}`;
      taken.add(pascal(name));
      const path = name === alias ? undefined : `/${alias}`;
      return [table, defined({ name, plural: name, path, prompt: name === table ? undefined : table })];
    }),
  );
}
