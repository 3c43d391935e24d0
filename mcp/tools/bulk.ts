// One write for several rows of a list, each under the version that was read.
import { performInBulk } from '../../client/actions/bulk.js';
import { type OfferedAction, shown } from '../../client/actions/offer.js';
import { ClientError } from '../../client/error.js';
import type { Row } from '../../transitions/model.js';
import { defined, isRow } from '../../transitions/row.js';
import { failureOf } from '../results/failure.js';
import { type Address, readAddress, spellAddress } from '../service/address.js';
import { objectionTo } from '../service/fence.js';
import {
  type Errand,
  fetchPage,
  findOffer,
  type Here,
  hereAt,
  notOffered,
  type RowPlace,
  rowIn,
  rowsOf,
} from '../service/place.js';
import { ToolError } from '../tool-error.js';
import { asRead } from './as-read.js';
import { type Arguments, badArguments, textIn, versionIn } from './list.js';

/** A row that is not on the list's page costs a request. */
const MAX_ROWS = 100;

interface Chosen {
  readonly address: Address;
  readonly version: string | undefined;
}

interface Listed {
  readonly url: string | undefined;
  readonly rows: readonly RowPlace[];
}

function chosenIn(errand: Errand, given: unknown): Chosen[] {
  const wrong = badArguments(`"_rows" is a list of 1 to ${MAX_ROWS} rows, each as {"url": _url, "version": _version}.`);
  if (!Array.isArray(given) || given.length === 0 || given.length > MAX_ROWS) throw wrong;
  return given.map((entry: unknown) => {
    const row = isRow(entry) ? entry : { url: entry };
    const url = textIn(row, 'url');
    if (url === undefined || Object.keys(row).some((name) => name !== 'url' && name !== 'version')) throw wrong;
    return { address: readAddress(errand, url), version: versionIn(row) };
  });
}

/** The row's form, or why it is not sent. Whatever would stop every row, and a missing version, stops the call. */
async function formOf(
  errand: Errand,
  list: Listed,
  { address: { url, row: id }, version }: Chosen,
  { transition = '', key }: Arguments,
): Promise<{ form?: OfferedAction; failure?: Row }> {
  try {
    const onPage = list.rows.find((row) => (id === undefined ? row.url === url : row.id === id && list.url === url));
    const row = onPage ?? rowIn(hereAt(errand, await fetchPage(errand, url)), id);
    const action = findOffer(errand, row, transition);
    if (action === undefined) throw new ToolError('not-offered', 'This row does not offer that now.');
    return { form: shown(row.document, asRead(row, action, { version, key })) };
  } catch (error) {
    const failure = failureOf(error);
    const isOwn =
      error instanceof ClientError
        ? [403, 404, 410].includes(error.problem?.status ?? 0) && failure?.error !== 'unauthorized'
        : error instanceof ToolError && error.code !== 'version-needed';
    if (isOwn) return { failure };
    if (error instanceof ToolError) throw new ToolError(error.code, `In "_rows": ${error.message}`);
    throw error;
  }
}

export async function writeInBulk(errand: Errand, list: Here, given: Arguments): Promise<Row> {
  const {
    transition = '',
    key,
    input: { _rows, ...input },
  } = given;
  const chosen = chosenIn(errand, _rows);
  const { itemActions } = list.document;
  const listed = itemActions.find(({ name }) => name === transition);
  if (listed === undefined && list.document.collection && !findOffer(errand, list, transition))
    throw notOffered(errand, list, transition);
  if (typeof listed?.bulk !== 'string')
    throw badArguments('"_rows" goes with the url of a list, and one of its "rowOffers" that is marked "bulk".');
  const objection = objectionTo(listed.bulk, errand);
  if (objection) throw objection;

  const page = { url: list.url, rows: rowsOf(list) };
  const rows = [];
  for (const each of chosen)
    rows.push({ url: spellAddress(errand, each.address), ...(await formOf(errand, page, each, given)) });
  const forms = rows.flatMap(({ form }) => form ?? []);
  const options = { signal: errand.signal, idempotencyKey: listed.once ? key : undefined };
  const outcomes = await performInBulk(errand.session, listed.bulk, forms, input, options);
  const results = rows.map(({ url, form, failure }) => {
    const sent = form && outcomes[forms.indexOf(form)];
    if (sent === undefined) return { url, done: false, ...failure };
    const { ok, status, detail, outcome } = sent;
    const error = outcome ? 'outcome-unknown' : status === 412 ? 'stale' : 'refused';
    return ok
      ? { url, done: true }
      : defined({ url, done: outcome ? undefined : false, error, status, reason: detail });
  });
  if (results.every(({ done }) => done)) return { done: true, results };
  throw new ToolError('rows-failed', 'This call did not do every row. "results" says which it did.', { results });
}
