// What a document offers, and finding one action in that.
import type { Action, ActionInput, Option } from '../../transitions/document.js';
import { actionsOf, formValue, optionsOf } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { nearest } from '../../transitions/phrases/did-you-mean.js';
import { defined } from '../../transitions/row.js';
import { methodOf } from '../../transitions/transition.js';
import type { ClientAction, ClientDocument, ClientInput, ClientItem } from '../document.js';
import { ClientError } from '../error.js';
import { hasRelation } from '../links/relation.js';
import { withVariables } from '../links/url.js';
import { VERSION_FIELD } from '../readers/parts/fields.js';

/** An input of a transition on offer. */
export interface OfferedInput extends ActionInput {
  /** Its options, where the page holds them. */
  readonly suggest?: readonly Option[];
  /** The inputs of a group, holding what a new line starts from. */
  readonly inputs?: readonly OfferedInput[];
}

/** A transition on offer, with its form filled. */
export interface OfferedAction extends Action {
  /** The HTTP method. */
  readonly method: string;
  /** The URL of its own form, if that has not been read yet. `do` and `withForms` read it. */
  readonly form?: string;
  /** What `do` takes. The variables of a URI template are among them. */
  readonly inputs: readonly OfferedInput[];
}

export function dataOf({ collection, items, properties }: ClientDocument): Row {
  return (collection ? properties : items[0]?.data) ?? {};
}

/** One row of a collection as a document of its own. */
export function rowDocument(page: ClientDocument, item: ClientItem): ClientDocument {
  const { related, kind } = page;
  if (item.document) return { kind, ...item.document, related: { ...related, ...item.document.related } };
  const links = defined({ self: item.self });
  return {
    links,
    actions: actionsOf(page, item),
    itemActions: [],
    collection: false,
    items: [item],
    related,
    kind,
    embed: item.embed,
  };
}

/** A document's own actions, then those of `more` whose names are free. */
export function offeredBy({ actions }: ClientDocument, more: readonly ClientAction[] = []): ClientAction[] {
  const isFree = ({ name }: ClientAction): boolean => !actions.some((action) => action.name === name);
  return [...actions, ...more.filter(isFree)].map(withVariables);
}

function shownInput(document: ClientDocument, input: ClientInput): OfferedInput {
  const { untyped, inUrl, needed, linkedOptions, held, ...said } = input;
  const inputs = said.inputs?.map((inner) => shownInput(document, inner));
  return defined({ ...said, value: said.value ?? formValue(said, held), suggest: optionsOf(document, said), inputs });
}

/** An action as users see it: plain data, without what only the making of its request needs. */
export function shown(document: ClientDocument, offered: ClientAction): OfferedAction {
  const { prepare, encoding, bodyOf, formLink, aliases, open, method = methodOf(offered), ...action } = offered;
  const inputs = action.inputs.filter(({ name }) => name !== VERSION_FIELD || action.version === undefined);
  // Unless the link says so, only the form knows where it is sent.
  const pending = formLink && { form: formLink.url, href: formLink.isDeclared ? action.href : undefined };
  return {
    ...action,
    ...pending,
    method,
    inputs: inputs.map((input) => shownInput(document, input)),
  };
}

/** By name, or else by relation, which is all that many servers give. */
export function findAction(actions: readonly ClientAction[], name: string): ClientAction | undefined {
  return (
    actions.find((action) => action.name === name) ??
    actions.find((action) => hasRelation(action, name)) ??
    actions.find(({ aliases }) => aliases?.includes(name))
  );
}

/** `perRow` is what the rows of a collection offer, which people often look for on the page. */
export function notOffered(
  name: string,
  where: string,
  offered: readonly string[],
  perRow: readonly string[] = [],
): ClientError {
  const slip = nearest(String(name), [...offered, ...perRow]);
  const sentences = [
    perRow.includes(name)
      ? `"${name}" is offered by the rows of ${where}, not by the page.`
      : `"${name}" is not on offer at ${where}.`,
    slip !== undefined && slip !== name && `Did you mean "${slip}"?`,
    offered.length > 0 ? `On offer: ${offered.join(', ')}.` : 'Nothing is on offer there.',
    perRow.length > 0 && `On its rows: ${perRow.join(', ')}.`,
  ];
  return new ClientError('not-offered', sentences.filter(Boolean).join(' '));
}
