// The reference page. Each transition's name is an id, since `BASE/_description#NAME` is the URI of its relation.
import type { Design, Field, Header, Kind } from '../transitions/model.js';
import { labelOf, type Phrases, say } from '../transitions/phrases/catalogue.js';
import { encodeValue } from '../transitions/template.js';
import { templatesOf } from '../views/index.js';
import { inLayout, originOf } from '../views/layout.js';
import { loadMarkdown, loadSanitiser } from '../views/prose.js';
import type { DescribeContext } from './context.js';
import { credentialsOf, curlLine } from './notation/raw-request.js';
import { kindId } from './notation/unique-names.js';
import { answeredKind } from './outline/answers.js';
import { type FlatParameter, flattened } from './outline/groups.js';
import type { Operation } from './outline/operation.js';
import { type Outline, outlineOf } from './outline/outline.js';
import { routeOf } from './outline/paths.js';
import { decimalRules, explain, explainField, rulesOf, sentences, typeOfField } from './outline/rules-in-words.js';
import type { Status } from './outline/statuses.js';

/** One line of `reference-list.hbs`. */
interface Entry {
  readonly name: string | number;
  readonly traits?: string;
  readonly text?: string;
  /** The stated description as HTML, and the rest of `text`. */
  readonly html?: string;
  readonly rules?: string;
  /** How many groups an input is in. */
  readonly depth?: number;
  readonly link?: { readonly lead: string; readonly name: string; readonly anchor: string };
}

interface Page extends Outline {
  /** Markdown as safe HTML, whose headings are of this level. */
  markdown(text: string | undefined, level: number): string | undefined;
}

async function pageOf(outline: Outline): Promise<Page> {
  const [render, sanitise] = await Promise.all([loadMarkdown(), loadSanitiser()]);
  return {
    ...outline,
    markdown: (text, level) => text && sanitise(render(text).replace(/(?<=<\/?h)[1-6](?=>)/g, String(level))),
  };
}

const anchorOf = (id: string): string => `#${encodeValue(id)}`;

function traitsOf({ required }: Pick<Field, 'required'>, type: string, phrases: Phrases): string {
  return type + (required ? `, ${phrases['reference.required']}` : '');
}

function inputEntry(parameter: FlatParameter, { phrases, markdown }: Page): Entry {
  const { name, type = 'text', inputs, multiple, description, above } = parameter;
  const traits = `${traitsOf(parameter, (inputs ? 'object' : type) + (multiple ? '[]' : ''), phrases)}, ${phrases[`reference.in-${parameter.in}`]}`;
  const [html, rules] = [
    parameter.isJoined ? undefined : markdown(description, 4),
    sentences(rulesOf(parameter, phrases)),
  ];
  return { name, traits, text: explain(parameter, phrases), html, rules, depth: above.length };
}

function linkOf({ kind, link }: Field, phrases: Phrases): Entry['link'] {
  if (kind !== undefined) return { lead: phrases['reference.nested'], name: kind, anchor: anchorOf(kindId(kind)) };
  return link === undefined ? undefined : { lead: phrases['reference.link'], name: link, anchor: anchorOf(link) };
}

function fieldEntry(field: Field, { phrases, markdown }: Page): Entry {
  const { name, description } = field;
  const link = linkOf(field, phrases);
  return {
    name,
    traits: traitsOf(field, typeOfField(field), phrases),
    text: sentences([explainField(field, phrases), link && ' ']).trim(),
    html: markdown(description, 4),
    rules: sentences(decimalRules(field, 'out', phrases)),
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

function kindModel(name: string, { prompt, description }: Kind, { markdown }: Page): object {
  const [id, title] = [kindId(name), labelOf({ name, prompt })];
  return { name, id, anchor: anchorOf(id), title, description, html: markdown(description, 3) };
}

/** What is known of any transition, and all that is known of a link to another site. */
function linkModel(operation: Operation, page: Page) {
  const { name, title, description, remarks, action, method, path, query, parameters } = operation;
  const inputs = flattened(parameters).map((parameter) => inputEntry(parameter, page));
  const [anchor, address] = [anchorOf(name), path + query];
  const words = { title, description, html: page.markdown(action.description, 3), remarks };
  return { name, anchor, ...words, method, verb: action.action, address, relations: action.rel, inputs };
}

function transitionModel(operation: Operation, page: Page): object {
  const { phrases, markdown } = page;
  const { returns, statuses, samples, authentication } = operation;
  const kind = answeredKind(operation);
  return {
    ...linkModel(operation, page),
    isSignedIn: authentication === 'required',
    examples: samples.map((sample) => ({
      description: sample.description,
      html: markdown(sample.description, 4),
      curl: curlLine(sample, operation, page),
      note: sample.unknown.length > 0 && say(phrases['reference.replace'], { names: sample.unknown }),
    })),
    rows: kind !== undefined && {
      ...kindModel(kind.name, kind, page),
      lead: phrases[`reference.${returns ?? 'rows'}`],
      fields: kind.fields.map(({ name }) => name),
    },
    statuses: statusEntries(statuses),
    headers: headerLists(operation, phrases),
  };
}

export async function describe(given: Design, context: DescribeContext): Promise<string> {
  const outline = await pageOf(outlineOf(given, context));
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
    html: outline.markdown(design.description, 2),
    version: design.version && say(phrases['reference.version'], { version: design.version }),
    credentials:
      outline.isSecured && say(phrases['reference.credentials'], { names: credentialsOf(outline).variables }),
    entry: isServed && hasEntry && `${mount}/`,
    transitions: [
      ...outline.operations.map((operation) => transitionModel(operation, outline)),
      ...outline.outside.map((operation) => linkModel(operation, outline)),
    ],
    kinds: Object.entries(design.kinds ?? {}).map(([name, kind]) => ({
      ...kindModel(name, kind, outline),
      fields: kind.fields.map((field) => fieldEntry(field, outline)),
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
