// What a page of a list can do with the list as a whole: sort it, export it, and write to several rows.
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { own } from '../../transitions/row.js';
import { performInBulk } from '../actions/bulk.js';
import { withQuery } from '../actions/encode.js';
import { checkOrder, POSITION } from '../actions/listing.js';
import { findAction } from '../actions/offer.js';
import { go, type Place, unsent } from '../actions/perform.js';
import { ClientError, invalidInput } from '../error.js';
import { download } from '../transport/download.js';
import type { Page, Resource } from '../types.js';
import type { PluggedSession } from './plugin-methods.js';
import type { Arrive } from './resource.js';

const EXPORT_TYPES = { csv: 'text/csv', json: 'application/json' };

export function collectionMembers(
  session: PluggedSession,
  { document, url, paging }: Place & { readonly url: string },
  arrive: Arrive,
): Pick<Page, 'sortBy' | 'export' | 'bulk'> {
  const where = url.replace(/\?.*/s, '');

  /** Rows of other pages may offer what none of this page does. */
  function bulkUrl(name: string, rows: readonly Resource[]): string {
    const listed = [...document.itemActions, ...rows.flatMap((row) => (row.can(name) ? row.action(name) : []))];
    const offered = listed.filter(({ bulk }) => typeof bulk === 'string');
    const bulk = findAction(offered, name)?.bulk;
    if (typeof bulk === 'string') return bulk;
    const names = [...new Set(offered.map((action) => action.name))];
    const advice = names.length > 0 ? `In bulk: ${names.join(', ')}.` : 'Nothing is.';
    throw new ClientError('not-offered', `"${name}" is not on offer in bulk at ${where}. ${advice}`);
  }

  return {
    async sortBy(order, options = {}) {
      if (document.sort === undefined) throw new ClientError('not-offered', `${where} cannot be sorted.`);
      const { values, errors } = checkOrder(order, document.sort.fields);
      const call = { method: 'GET', url: withQuery(url, values, ['_sort', ...POSITION]), ...paging };
      const reply = errors.length > 0 ? unsent(url, invalidInput('sortBy', errors)) : await go(session, call, options);
      return arrive(session, reply, options);
    },
    async export(format, options = {}) {
      const type = own(EXPORT_TYPES, format);
      if (type === undefined)
        throw new TypeError(`An export is not "${format}". ${didYouMean(String(format), Object.keys(EXPORT_TYPES))}`);
      if (document.export === undefined) throw new ClientError('not-offered', `${where} cannot be exported.`);
      const headers = { accept: `${type}, application/problem+json;q=0.1` };
      return download(session, { method: 'GET', url: document.export, headers }, options);
    },
    async bulk(name, rows, ...[input, options = {}]) {
      if (!Array.isArray(rows as unknown) || !rows.every((row) => typeof row?.can === 'function'))
        throw new TypeError('bulk() takes a transition, an array of rows such as page.items, and the input.');
      if (rows.length === 0) return [];
      const offering = rows.filter((row) => row.can(name));
      const forms = offering.map((row) => row.action(name));
      const outcomes = await performInBulk(session, bulkUrl(name, rows), forms, input ?? {}, options);
      const byRow = new Map(offering.map((row, index) => [row, outcomes[index]]));
      const passedOver = { ok: false, status: undefined, detail: `"${name}" is not on offer for this row.` };
      return rows.map((row) => ({ row, ...(byRow.get(row) ?? passedOver) }));
    },
  };
}
