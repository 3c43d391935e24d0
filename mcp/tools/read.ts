// The tool `read`: a page, a row, the page that a transition leads to, a form's options, or the rest of what was cut.
import { perform } from '../../client/actions/perform.js';
import { findOptions } from '../../client/actions/search-options.js';
import type { ClientAction } from '../../client/document.js';
import { underRelation } from '../../client/links/relation.js';
import { pathOfField } from '../../transitions/inputs/field-names.js';
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { leavesOf } from '../../transitions/transition.js';
import type { Answer } from '../results/answer.js';
import { MAX_OPTIONS } from '../results/input-schema.js';
import { formsOf } from '../results/offers.js';
import { linksOf, pageResult, versionAndKey } from '../results/page.js';
import { type Address, spellAddress } from '../service/address.js';
import {
  type Errand,
  fetchPage,
  findOffer,
  type Here,
  hereAt,
  notOffered,
  offersOf,
  rowIn,
  rowsOf,
} from '../service/place.js';
import { type Arguments, badArguments, textIn } from './list.js';
import { afterWaiting, answerOf } from './long-work.js';

async function searchOptions(errand: Errand, here: Here, name: string, input: Row): Promise<Answer> {
  // Rows share their forms, so the first that offers one can answer for the list.
  const place = [here, ...rowsOf(here)].find((each) => findOffer(errand, each, name));
  const action = place && findOffer(errand, place, name);
  if (!place || !action) throw notOffered(errand, here, name);
  const choosers = new Map(
    leavesOf(action.inputs).filter(([, each]) => each.suggest ?? each.options ?? each.linkedOptions),
  );
  const chooser = choosers.get(pathOfField(textIn(input, '_options') ?? ''));
  if (chooser === undefined)
    throw badArguments('"_options" names one of the inputs that have options.', { inputs: [...choosers.keys()] });
  if (Object.keys(input).some((key) => key !== '_options' && key !== 'q'))
    throw badArguments('A search for options takes "_options" and "q", the text to look for, and nothing else.');
  const { session, signal } = errand;
  const found = await findOptions(session, place.document, chooser, textIn(input, 'q') ?? '', { signal });
  const note = found.length >= MAX_OPTIONS ? 'There may be more. Give a longer "q" to narrow them.' : undefined;
  return { result: defined({ options: found.slice(0, MAX_OPTIONS), note }) };
}

function linkAsAction(href: string, sort?: readonly string[]): ClientAction {
  return { name: 'read', action: 'read', type: 'safe', href, inputs: [], sort };
}

/** Input with no transition is for the page itself. An order or a size alone keeps the search that it has. */
function ownRead(errand: Errand, here: Here, input: Row): ClientAction {
  const { url = '', document } = here;
  const pathOf = (href = ''): string => href.replace(/\{?\?.*/s, '');
  const isListing = Object.keys(input).every((name) => name === '_sort' || name === '_limit');
  const search = offersOf(errand, here).find(
    ({ type, inputs, href, template }) =>
      type === 'safe' && inputs.length > 0 && pathOf(href ?? template) === pathOf(url),
  );
  if (isListing) return linkAsAction(url, document.sort?.fields);
  if (search === undefined) throw badArguments('This page takes no input. Name the "transition" that it is for.');
  return search;
}

function transitionAt(errand: Errand, here: Here, name: string): ClientAction {
  const action = findOffer(errand, here, name);
  if (action) return action;
  const href = underRelation(linksOf(here.document), name);
  if (href === undefined) throw notOffered(errand, here, name);
  return linkAsAction(href);
}

/** Reading a write gives its form, and does nothing. */
function formAlone(errand: Errand, here: Here, action: ClientAction, input: Row): Answer {
  if (Object.keys(input).length > 0) throw badArguments('That transition is a write. Use the tool "write" for it.');
  const offers = [[here, action] as const];
  const url = here.address && spellAddress(errand, here.address);
  const note = 'This is the form of a write. Nothing was done: the tool "write" performs it.';
  return { result: defined({ url, note, offers: formsOf(offers), ...versionAndKey(offers) }), address: here.address };
}

export async function read(errand: Errand, address: Address, { transition, input }: Arguments): Promise<Answer> {
  const opened = await fetchPage(errand, address.url);
  const isPlain = transition === undefined && Object.keys(input).length === 0;
  if (isPlain && address.row === undefined) return answerOf(errand, await afterWaiting(errand, opened));
  const here = rowIn(hereAt(errand, opened), address.row);
  if (isPlain) return { result: pageResult(errand, here), address: here.address };
  if (Object.hasOwn(input, '_options')) {
    if (transition === undefined) throw badArguments('A search for options needs the "transition" of their form.');
    return searchOptions(errand, here, transition, input);
  }
  const action = transition === undefined ? ownRead(errand, here, input) : transitionAt(errand, here, transition);
  if (action.type !== 'safe') return formAlone(errand, here, action, input);
  const reply = await perform(errand.session, here, action, input, { signal: errand.signal, wait: false });
  return answerOf(errand, await afterWaiting(errand, reply));
}
