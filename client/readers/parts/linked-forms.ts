// Forms that are documents of their own: Jansen's, Collection+JSON's further templates, and HAL-FORMS behind a relation.
import type { Option } from '../../../transitions/document.js';
import { actionsOf } from '../../../transitions/inputs/fill.js';
import type { Row, Scalar } from '../../../transitions/model.js';
import { defined, fieldOf, textOf } from '../../../transitions/row.js';
import { isEdit, mapLeaves } from '../../../transitions/transition.js';
import type { ClientAction, ClientDocument, ClientInput, FormLink } from '../../document.js';
import { isWebUrl } from '../../links/url.js';
import { asCollection } from './entity.js';
import { startingFrom } from './fields.js';

/** The most forms that are read with one page. */
const MAX_FORMS = 50;
/** Ends the name of a link that stays beside its template. */
const BESIDE = '-link';
const AT_ONCE = 6;
const HAL_FORMS = 'application/prs.hal-forms+json';

/** Gives the document at a link, or undefined if it cannot or may not be had. */
export type ReadForm = (link: FormLink) => Promise<ClientDocument | undefined>;

/** A relation with a fragment names a place in some documentation, and a form is a whole document. */
function formLinkOf({ name, formLink, type, inputs, rel }: ClientAction, byRelation: boolean): FormLink | undefined {
  if (formLink || !byRelation || type !== 'safe' || inputs.length > 0 || name.endsWith(BESIDE)) return formLink;
  const url = rel?.find((word) => isWebUrl(word) && !word.includes('#'));
  return url === undefined ? undefined : { url, accept: HAL_FORMS, isRelation: true };
}

/** The form that a document is. HAL-FORMS calls it `default`. */
export function formIn({ form, actions }: ClientDocument): ClientAction | undefined {
  const forms = actions.filter(({ encoding }) => encoding !== undefined);
  return actions.find(({ name }) => name === form) ?? forms.find(({ name }) => name === 'default') ?? forms[0];
}

/** A value that came by way of the link's query is text, and Collection+JSON has a blank for none. */
function heldValue({ name, type, suggest, value }: ClientInput, row: Row): ClientInput['value'] {
  if (value === undefined || (textOf(value) === '' && (fieldOf(row, name) ?? undefined) === undefined))
    return undefined;
  const typed = (text: Scalar): Scalar => {
    if (type === 'boolean' && (text === 'true' || text === 'false')) return text === 'true';
    if ((type === 'number' || type === 'integer') && String(Number(text)) === text) return Number(text);
    const options: readonly Option[] = type === 'select' && Array.isArray(suggest) ? suggest : [];
    return options.find((option) => String(option.value) === text)?.value ?? text;
  };
  return typeof value === 'object' ? value.map(typed) : typed(value);
}

/**
 * A link with its form. What the link says comes first: above all its version, which is that of the row as it was
 * seen. A form that does not know its row starts from `row`.
 */
export function withForm({ formLink, ...link }: ClientAction, form: ClientAction, row: Row): ClientAction {
  const { name, prompt = form.prompt, rel, href, bulk = form.bulk, version = form.version } = link;
  if (formLink?.isDeclared) {
    const inputs = form.inputs.map((input) => defined({ ...input, value: heldValue(input, row) }));
    return defined({ ...link, ...form, name, prompt, rel, href, bulk, version, inputs });
  }
  const inputs = isEdit(form) ? form.inputs.map((input) => startingFrom(row, input)) : form.inputs;
  return defined({ ...form, name, prompt, rel, inputs });
}

/** A template with no target of its own goes where the link does. A write leaves the link beside it. */
function withTemplate(link: ClientAction, source: ClientDocument, url: string, row: Row): ClientAction[] {
  const form = formIn(source);
  if (form === undefined) return [link];
  const hasTarget = form.href !== url && form.href !== source.links.self;
  const placed = hasTarget ? form : defined({ ...form, href: link.href, template: link.template });
  const action = withForm(link, placed, row);
  return action.type === 'safe' ? [action] : [action, { ...link, name: link.name + BESIDE }];
}

/** What one row's form says of another's: its inputs and rules, and none of its values. */
function fromSample(link: ClientAction, form: ClientAction, data: Row): ClientAction {
  const { name, href = '' } = link;
  const unlabelled = mapLeaves(form.inputs, (input) =>
    input.type === 'select' && input.options ? { ...input, suggest: undefined } : input,
  );
  const inputs = unlabelled.map((input): ClientInput => defined({ ...input, value: undefined, rows: undefined }));
  const [filled = form] = actionsOf({ itemActions: [{ ...form, name, inputs }] }, { data, actions: { [name]: href } });
  return defined({ ...form, ...filled, ...link, action: form.action, type: form.type, inputs: filled.inputs });
}

async function readAll(links: readonly FormLink[], read: ReadForm): Promise<Map<string, ClientDocument | undefined>> {
  const waiting = [...new Map(links.map((link) => [link.url, link])).values()].slice(0, MAX_FORMS);
  const found = new Map<string, ClientDocument | undefined>();
  const work = async (): Promise<void> => {
    for (let link = waiting.shift(); link; link = waiting.shift()) found.set(link.url, await read(link));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return found;
}

/**
 * A document with the forms that it links to. Each row of a collection has forms of its own, so only the first of each
 * name is read, and the rows keep their links. `byRelation` also looks for templates behind relations.
 */
export async function withLinkedForms(
  document: ClientDocument,
  read: ReadForm,
  byRelation: boolean,
): Promise<ClientDocument> {
  const rows = document.items.flatMap((item) => item.document ?? []);
  const samples = new Map<string, FormLink>();
  for (const action of rows.flatMap(({ actions }) => actions)) {
    const link = formLinkOf(action, byRelation);
    if (link && !samples.has(action.name)) samples.set(action.name, link);
  }
  const links = [...document.actions.flatMap((action) => formLinkOf(action, byRelation) ?? []), ...samples.values()];
  if (links.length === 0) return document;
  const found = await readAll(links, read);

  const completed = (resource: ClientDocument, isRow: boolean): ClientDocument => {
    const row = (resource.collection ? undefined : resource.items[0]?.data) ?? {};
    const actions = resource.actions.flatMap((action) => {
      const link = formLinkOf(action, byRelation);
      const source = link && found.get(((isRow && !link.isRelation && samples.get(action.name)) || link).url);
      if (source && link.isRelation) return withTemplate(action, source, link.url, row);
      const form = source && formIn(source);
      return form === undefined ? action : (isRow ? fromSample : withForm)(action, form, row);
    });
    return { ...resource, actions };
  };
  const page = completed(document, false);
  if (samples.size === 0) return page;
  return asCollection(
    page,
    rows.map((row) => completed(row, true)),
  );
}
