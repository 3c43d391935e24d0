// Entering an API by its description: getting the text, telling its kind, and making the first page.

import { importApi, languageOf } from '../../transitions/import/index.js';
import { type Part, rootOf } from '../../transitions/import/source/node.js';
import { createNotes, type Notes, refusal, summarised } from '../../transitions/import/source/notes.js';
import type { Design, Row, Transition } from '../../transitions/model.js';
import { isRow } from '../../transitions/row.js';
import { parseSource } from '../../transitions/syntax/parse-text.js';
import { readDesign } from '../../transitions/wstl/read.js';
import { isWebUrl } from '../links/url.js';
import { CALL_OPTIONS, checkOptions } from '../options.js';
import type { RequestPlugin } from '../plugins/plugin.js';
import type { Reply } from '../transport/reply.js';
import { enterAt, type Session } from '../transport/session.js';
import { enterDesign } from './design.js';
import type { DescriptionOptions, DescriptionSource, Entrance, Setting } from './entrance.js';
import { enterImported } from './imported.js';
import { type Origin, textOfSource } from './source.js';
import { enterSpore } from './spore.js';

/** A Blueprint is Markdown, and the others are JSON or YAML. */
function isData(text: string): boolean {
  if (/^\s*(?:[{[]|\/[/*])/.test(text)) return true;
  if (/^["']?(?:wstl|methods|transitions|openapi|swagger)["']?\s*:/m.test(text)) return true;
  // These could stand in a Blueprint's prose, or in a sample of a body.
  const isOurs = /^["']?resources["']?\s*:|\bkind["']?:\s*["']?(?:literal|variable)\b/m.test(text);
  return isOurs && !/^ *[+*-] +Response +\d/m.test(text);
}

async function enterText(source: string, origin: Origin, setting: Setting, session: Session): Promise<Entrance> {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  if (text.trim() === '') throw new TypeError('The description is empty.');
  // A name is not handed on: a URL that ends in ".json" may well give YAML.
  const file = origin.url === undefined || isWebUrl(origin.url) ? undefined : origin.name;
  if (isData(text)) return enterData({ ...(await parseSource(text, file)), ...origin }, setting, session);
  const { enterBlueprint } = await import('./blueprint.js');
  return enterBlueprint(text, setting);
}

/** The default logger is silent, and what is left out must not be. */
function warn(notes: Notes, { options: { logger } }: Session): void {
  const lines = summarised(notes.all().filter(({ level }) => level !== 'design'));
  if (logger) for (const line of lines) logger.warn(line);
  else if (lines.length > 0) globalThis.process?.emitWarning?.(lines.join('\n'), 'WestlDescriptionWarning');
}

/** A table in code may have a `schema` where a file has `inputs`. */
async function withSchemaInputs(transition: unknown): Promise<unknown> {
  const { name, schema, inputs, ...rest } = (isRow(transition) ? transition : {}) as Partial<Transition>;
  if (schema?.['~standard'] === undefined) return transition;
  const { schemaForm } = await import('../../transitions/inputs/schema/form.js');
  const form = schemaForm(schema, inputs);
  if (form.faults.length > 0) throw new TypeError(`"${name}" has no form. ${form.faults.join('\n')}`);
  return { ...rest, name, inputs: form.inputs };
}

async function enterData(part: Part & Origin, setting: Setting, session: Session): Promise<Entrance> {
  const data = part.value;
  const language = languageOf(data);
  if (language !== undefined) {
    const imported = await importApi(language, part, part.load);
    warn(imported.notes, session);
    return enterImported(imported, setting);
  }
  const asDesign = async (transitions: readonly unknown[], { transitions: _, ...rest }: Row = {}): Promise<Design> =>
    readDesign({ wstl: { ...rest, actions: await Promise.all(transitions.map(withSchemaInputs)) } });
  if (Array.isArray(data)) return enterDesign(await asDesign(data), setting);
  if (isRow(data) && data.wstl !== undefined) return enterDesign(readDesign(data), setting);
  if (isRow(data) && Array.isArray(data.transitions))
    return enterDesign(await asDesign(data.transitions, data), setting);
  if (!isRow(data) || data.methods === undefined) {
    const keys =
      'OpenAPI has "openapi", RestDoc "resources", SPORE "methods", WeSTL "wstl", and a tree "kind" in its segments';
    throw refusal(rootOf(part), `This is not a description that the client reads: ${keys}.`);
  }
  const notes = createNotes();
  const entrance = enterSpore(rootOf(part), setting, notes);
  warn(notes, session);
  return entrance;
}

function isPlaceOnDisk(source: DescriptionSource): boolean {
  return (
    (typeof source === 'string' || source instanceof URL) && !/^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(String(source))
  );
}

export async function enterDescription<Each extends RequestPlugin>(
  client: Session<Each>,
  source: DescriptionSource,
  options: DescriptionOptions,
): Promise<[Session<Each>, Reply]> {
  checkOptions('enterDescription()', options, [...CALL_OPTIONS, 'baseUrl', 'defaultParams', 'offerAll', 'fromFile']);
  if (options.fromFile && !isPlaceOnDisk(source))
    throw new TypeError('With "fromFile", the description is given by its path or its file URL.');
  const { baseUrl: override, defaultParams, offerAll: _, ...sourceOptions } = options;
  const [session, baseUrl] = override === undefined ? [client] : enterAt(client, String(override));
  const setting = { ...options, baseUrl };
  let entrance: Entrance;
  if (typeof source === 'string' || source instanceof URL || source instanceof Uint8Array) {
    const [text, origin] = await textOfSource(session, source, sourceOptions);
    const from = isWebUrl(origin.url ?? '') ? origin.url : undefined;
    entrance = await enterText(text, origin, { ...setting, from }, session);
  } else entrance = await enterData({ value: source }, setting, session);
  const { base, document, actions, define } = entrance;
  const [entered, url] = enterAt(session, base);
  const described = { actions, define, defaultParams };
  return [
    { ...entered, described },
    { url, status: 200, headers: new Headers(), body: undefined, document },
  ];
}
