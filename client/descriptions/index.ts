// Entering an API by its description: getting the text, telling its kind, and making the first page.

import type { Design, Row, Transition } from '../../transitions/model.js';
import { isRow } from '../../transitions/row.js';
import { decodeText } from '../../transitions/syntax/decode-text.js';
import { parseText } from '../../transitions/syntax/parse-text.js';
import { readDesign } from '../../transitions/wstl/read.js';
import { isWebUrl } from '../links/url.js';
import { CALL_OPTIONS, type CallOptions, checkOptions } from '../options.js';
import type { RequestPlugin } from '../plugins/plugin.js';
import { type Reply, refusalOf } from '../transport/reply.js';
import { send } from '../transport/send.js';
import { enterAt, type Session } from '../transport/session.js';
import { enterDesign } from './design.js';
import type { DescriptionOptions, DescriptionSource, Entrance, Setting } from './entrance.js';
import { enterSpore } from './spore.js';

async function download(session: Session, url: string, options: CallOptions): Promise<[text: string, from: string]> {
  const arrival = await send(session, { method: 'GET', url, accept: 'application/json, text/*, */*;q=0.1' }, options);
  const { call, response } = arrival;
  if (!response.ok) throw refusalOf(arrival, undefined, response);
  return [decodeText(new Uint8Array(await response.arrayBuffer())), call.url];
}

async function enterText(source: string, setting: Setting): Promise<Entrance> {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  if (text.trim() === '') throw new TypeError('The description is empty.');
  if (!/[\s{]/.test(text.trim()))
    throw new TypeError(
      `"${text.trim()}" is not a description. Give an http or https URL, or read the file and give its text.`,
    );
  // A Blueprint is Markdown, and the others are JSON or YAML.
  const isData = /^\s*(?:[{[]|\/[/*])/.test(text) || /^["']?(?:wstl|methods|transitions)["']?\s*:/m.test(text);
  if (isData) return enterData(await parseText(text), setting);
  const { enterBlueprint } = await import('./blueprint.js');
  return enterBlueprint(text, setting);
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

async function enterData(data: unknown, setting: Setting): Promise<Entrance> {
  const asDesign = async (transitions: readonly unknown[], { transitions: _, ...rest }: Row = {}): Promise<Design> =>
    readDesign({ wstl: { ...rest, actions: await Promise.all(transitions.map(withSchemaInputs)) } });
  if (Array.isArray(data)) return enterDesign(await asDesign(data), setting);
  if (isRow(data) && data.wstl !== undefined) return enterDesign(readDesign(data), setting);
  if (isRow(data) && Array.isArray(data.transitions))
    return enterDesign(await asDesign(data.transitions, data), setting);
  if (isRow(data) && data.methods !== undefined) return enterSpore(data, setting);
  throw new TypeError('This is not a description that the client reads: SPORE has "methods", and WeSTL has "wstl".');
}

export async function enterDescription<Each extends RequestPlugin>(
  client: Session<Each>,
  source: DescriptionSource,
  options: DescriptionOptions,
): Promise<[Session<Each>, Reply]> {
  checkOptions('enterDescription()', options, [...CALL_OPTIONS, 'baseUrl', 'defaultParams', 'offerAll']);
  const { baseUrl: override, defaultParams, offerAll: _, ...callOptions } = options;
  const [session, baseUrl] = override === undefined ? [client] : enterAt(client, String(override));
  const setting = { ...options, baseUrl };
  const given = source instanceof URL ? source.href : source instanceof Uint8Array ? decodeText(source) : source;
  let entrance: Entrance;
  if (typeof given !== 'string') entrance = await enterData(given, setting);
  else if (/\s/.test(given) || !isWebUrl(given)) entrance = await enterText(given, setting);
  else {
    // A description is often kept on another host than its API, so its own host is not entered.
    const [text, from] = await download(session, given, callOptions);
    entrance = await enterText(text, { ...setting, from });
  }
  const { base, document, actions, define } = entrance;
  const [entered, url] = enterAt(session, base);
  const described = { actions, define, defaultParams };
  return [
    { ...entered, described },
    { url, status: 200, headers: new Headers(), body: undefined, document },
  ];
}
