// The reference page. Each transition's name is an id, since `BASE/_description#NAME` is the URI of its relation.
import type { Design, Field, Header, Kind } from '../transitions/model.js';
import { labelOf, type Phrases, say } from '../transitions/phrases/catalogue.js';
import { encodeValue } from '../transitions/template.js';
import { templatesOf } from '../views/index.js';
import { inLayout, originOf } from '../views/layout.js';
import type { DescribeContext } from './context.js';
import { credentialsOf, curlLine } from './notation/raw-request.js';
import { kindId } from './notation/unique-names.js';
import { type FlatParameter, flattened } from './outline/groups.js';
import type { Operation } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import { routeOf } from './outline/paths.js';
import { explain, explainField, sentences } from './outline/rules-in-words.js';
import { type Status, showsResource } from './outline/statuses.js';

/** One line of `reference-list.hbs`. */
interface Entry {
  readonly name: string | number;
  readonly traits?: string;
  readonly text?: string;
  /** How many groups an input is in. */
  readonly depth?: number;
  readonly link?: { readonly lead: string; readonly name: string; readonly anchor: string };
}

const anchorOf = (id: string): string => `#${encodeValue(id)}`;

function traitsOf(
  { multiple, required }: Pick<Field, 'multiple' | 'required'>,
  type: string,
  phrases: Phrases,
): string {
  return type + (multiple ? '[]' : '') + (required ? `, ${phrases['reference.required']}` : '');
}

function inputEntry(parameter: FlatParameter, phrases: Phrases): Entry {
  const { name, type = 'text', inputs, above } = parameter;
  const traits = `${traitsOf(parameter, inputs ? 'object' : type, phrases)}, ${phrases[`reference.in-${parameter.in}`]}`;
  return { name, traits, text: explain(parameter, phrases), depth: above.length };
}

function linkOf({ kind, link }: Field, phrases: Phrases): Entry['link'] {
  if (kind !== undefined) return { lead: phrases['reference.nested'], name: kind, anchor: anchorOf(kindId(kind)) };
  return link === undefined ? undefined : { lead: phrases['reference.link'], name: link, anchor: anchorOf(link) };
}

function fieldEntry(field: Field, phrases: Phrases): Entry {
  const { name, type = 'json', kind } = field;
  const link = linkOf(field, phrases);
  return {
    name,
    traits: traitsOf(field, kind ?? type, phrases),
    text: sentences([explainField(field, phrases), link && ' ']).trim(),
    link,
  };
}

function statusEntries(statuses: readonly Status[]): Entry[] {
  return statuses.map(({ status, meaning }) => ({ name: status, text: meaning }));
}

function headerLists(owner: Pick<Design, 'requestHeaders' | 'responseHeaders'>, phrases: Phrases): object[] {
  const entry = ({ name, description, required }: Header): Entry => ({
    name,
    traits: required ? phrases['reference.required'] : undefined,
    text: description,
  });
  return [
    { heading: phrases['reference.request-headers'], entries: owner.requestHeaders?.map(entry) },
    { heading: phrases['reference.response-headers'], entries: owner.responseHeaders?.map(entry) },
  ].filter(({ entries }) => entries?.length);
}

function kindModel(name: string, { prompt, description }: Kind): object {
  return { name, id: kindId(name), anchor: anchorOf(kindId(name)), title: labelOf({ name, prompt }), description };
}

/** What is known of any transition, and all that is known of a link to another site. */
function linkModel({ name, title, description, action, method, path, query, parameters }: Operation, phrases: Phrases) {
  const inputs = flattened(parameters).map((parameter) => inputEntry(parameter, phrases));
  const [anchor, address] = [anchorOf(name), path + query];
  return { name, anchor, title, description, method, verb: action.action, address, relations: action.rel, inputs };
}

function transitionModel(operation: Operation, outline: Outline): object {
  const { phrases } = outline;
  const { kind, returns, statuses, samples, authentication } = operation;
  const hasRows = kind !== undefined && returns !== 'file' && statuses.some(({ status }) => showsResource(status));
  return {
    ...linkModel(operation, phrases),
    isSignedIn: authentication === 'required',
    examples: samples.map((sample) => ({
      description: sample.description,
      curl: curlLine(sample, operation, outline),
      note: sample.unknown.length > 0 && say(phrases['reference.replace'], { names: sample.unknown }),
    })),
    rows: hasRows && {
      ...kindModel(kind.name, kind),
      lead: phrases[`reference.${returns ?? 'rows'}`],
      fields: kind.fields.map(({ name }) => name),
    },
    statuses: statusEntries(statuses),
    headers: headerLists(operation, phrases),
  };
}

export function describe(given: Design, context: DescribeContext): string {
  const outline = outlineOf(given, context);
  const { design, languages, phrases, url, isServed, formats, views = {}, descriptions = [] } = outline;
  const templates = templatesOf(views);
  const mount = url.slice(originOf(url).length);
  const hasEntry = outline.operations.some(({ path, method }) => method === 'GET' && routeOf(path) === '');
  const title = phrases['reference.title'];
  const body = templates.render('reference', {
    title,
    phrases,
    url,
    description: design.description,
    version: design.version && say(phrases['reference.version'], { version: design.version }),
    credentials:
      outline.isSecured && say(phrases['reference.credentials'], { names: credentialsOf(outline).variables }),
    entry: isServed && hasEntry && `${mount}/`,
    transitions: [
      ...outline.operations.map((operation) => transitionModel(operation, outline)),
      ...outline.outside.map((operation) => linkModel(operation, phrases)),
    ],
    kinds: Object.entries(design.kinds ?? {}).map(([name, kind]) => ({
      ...kindModel(name, kind),
      fields: kind.fields.map((field) => fieldEntry(field, phrases)),
    })),
    general: [
      {
        heading: phrases['reference.inputs'],
        entries: [
          { name: '_format', text: phrases['reference.format'] },
          ...(languages ? [{ name: '_lang', text: phrases['reference.lang'] }] : []),
        ],
      },
      {
        heading: phrases['reference.formats'],
        entries: formats.map(({ name, mediaTypes }) => ({ name, text: mediaTypes.join(', ') })),
      },
      { heading: phrases['reference.statuses'], entries: statusEntries(outline.statuses), isCompact: true },
      ...headerLists(design, phrases),
    ],
  });
  return inLayout(templates, {
    title,
    body,
    phrases,
    serviceTitle: design.title,
    base: isServed ? url : undefined,
    formats: descriptions
      .filter(({ name }) => name !== 'html')
      .map(({ name, mediaTypes }) => ({ name, type: mediaTypes[0], href: `${mount}/_description?_format=${name}` })),
  });
}
