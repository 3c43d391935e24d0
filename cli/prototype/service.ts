// A service with a handler for every transition of a design, on rows in memory.

import { createService, type Service } from '../../server/service.js';
import type { ServiceOptions } from '../../server/setup/options.js';
import type { Design } from '../../transitions/model.js';
import { isOutside } from '../../transitions/transition.js';
import { completePlaces } from './complete.js';
import { withHrefs } from './hrefs.js';
import { answersItself } from './offers.js';
import { isFile, isRead } from './places.js';
import { read, standInFile } from './read.js';
import { relatedLists, withUsableSuggestions } from './related-lists.js';
import { loadRow, type Params, type Site, withRows } from './site.js';
import { startTables } from './tables.js';
import { write } from './write.js';

export const NOTICE = 'This is a prototype: it keeps nothing, and every change is lost when it stops.';

export function createPrototype(
  given: Design,
  options?: Pick<ServiceOptions, 'allowedHosts' | 'onError'>,
): Pick<Service, 'handler' | 'close'> {
  const design = withHrefs(given);
  const outside = design.transitions.filter(({ href = '' }) => isOutside(href));
  const places = completePlaces(
    design.transitions.filter((transition) => !outside.includes(transition)),
    design,
  );
  const site: Site = { design, places, outside, tables: startTables(places, design) };
  const service = createService({
    ...design,
    ...options,
    // The service's title heads every page.
    title: design.title ? `${design.title} (prototype: keeps nothing)` : 'Prototype (keeps nothing)',
    transitions: [...places.map(({ transition }) => withUsableSuggestions(transition, site)), ...outside],
    related: relatedLists(site),
  });
  for (const place of places) {
    const { name } = place.transition;
    const loaded = [place.table, ...place.variables.map((variable) => variable.table)];
    const guards = {
      load: async ({ params }: { readonly params: Params }) => loadRow(await withRows(site, loaded), place, params),
    };
    const table = site.tables.get(place.table);
    if (answersItself(site, place))
      service.on(name, guards, async (asked) =>
        isFile(place)
          ? asked.file(...standInFile(site, place, asked))
          : read(await withRows(site), place, asked, asked.page),
      );
    else if (table && !isRead(place))
      service.on(name, guards, (context) =>
        table.store.transaction(async (transaction) => write(await withRows(site), place, context, transaction)),
      );
  }
  return service;
}
