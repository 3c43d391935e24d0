// Chooses among the media types of a request or an answer, and reads the schema of the one that is chosen.
import { type Answer, type Body, JSON_TYPE, MULTIPART, type Parameter, URLENCODED } from '../api.js';
import { isOpen, noteUnchecked, writable } from '../schema/inputs.js';
import type { Node } from '../source/node.js';
import type { Draft, Reading } from './reading.js';

export interface Content {
  readonly at: Node;
  readonly type: string;
  readonly schema: Node | undefined;
}

const bare = ({ type }: Content): string => type.replace(/;.*/s, '').trim().toLowerCase();
const isJson = (content: Content): boolean => /^[\w.-]+\/(?:[\w.-]+\+)?json$/.test(bare(content));

function jsonAmong(contents: readonly Content[]): Content | undefined {
  const any = contents.find((content) => /^(?:\*|application)\/\*(?:\+json)?$/.test(bare(content)));
  return (
    contents.find((content) => bare(content) === JSON_TYPE) ??
    contents.find(isJson) ??
    (any && { ...any, type: JSON_TYPE })
  );
}

function noteOthers(contents: readonly Content[], chosen: Content, { notes }: Reading): void {
  const other = contents.find(({ at }) => at !== chosen.at);
  if (other) notes.design(other.at, 'Of several media types one is read. A service has formats of its own.');
}

function fieldsOf({ schema }: Content, { shapes, derive }: Reading): Parameter[] {
  const shape = schema && shapes.of(schema);
  if (shape?.type !== 'object') return [];
  return writable(shape, shapes).map(([name, each]) => ({
    ...derive(name, each, shape.required.has(name)),
    in: 'body',
  }));
}

/** JSON if it is offered, and else a form. Files are only in the schema of the multipart body. */
export function readBody(
  contents: readonly Content[],
  isRequired: boolean,
  reading: Reading,
): { body?: Body; parameters: Parameter[]; chosen?: Content } {
  const { shapes, notes } = reading;
  const [urlencoded, multipart] = [URLENCODED, MULTIPART].map((type) => contents.find((one) => bare(one) === type));
  const isUpload = (content: Content): boolean =>
    [...((content.schema && shapes.of(content.schema).properties.values()) ?? [])].some((schema) => {
      const shape = shapes.of(schema);
      const { format, contentMediaType } = (shape.items ? shapes.of(shape.items) : shape).keywords;
      return format === 'binary' || contentMediaType !== undefined;
    });
  const named = (multipart && isUpload(multipart) ? multipart : jsonAmong(contents)) ?? urlencoded ?? multipart;
  const chosen = named ?? contents[0];
  if (chosen === undefined) return { parameters: [] };
  noteOthers(contents, chosen, reading);
  const shape = chosen.schema && shapes.of(chosen.schema);
  const isFields = named !== undefined && !shape?.isMixed && (shape?.type ?? 'object') === 'object';
  const parameters = isFields ? fieldsOf(chosen, reading) : [];
  if (shape && isFields) noteUnchecked(shape, notes);
  const isKnown = shape !== undefined && shape.properties.size > 0 && !isOpen(shape);
  const isEmpty = shape?.keywords.additionalProperties === false;
  const form = isFields ? (isKnown || isEmpty ? 'fields' : 'open') : 'whole';
  return { body: { at: chosen.at, type: bare(chosen), form, isRequired }, parameters, chosen };
}

/** What a success holds. */
export function readAnswer(
  contents: readonly Content[],
  { method, path }: Pick<Draft, 'method' | 'path'>,
  reading: Reading,
): Answer {
  const json = jsonAmong(contents);
  const chosen = json ?? contents[0];
  if (chosen === undefined) return {};
  noteOthers(contents, chosen, reading);
  const isBytes = chosen.schema !== undefined && reading.shapes.of(chosen.schema).keywords.format === 'binary';
  if (json === undefined || isBytes) {
    const accept = contents.map(bare).join(', ');
    if (method === 'GET') return { accept, returns: 'file' };
    return reading.notes.design(chosen.at, "A write's answer that is not JSON is left out.") ?? { accept };
  }
  const hint = path.split('/').findLast((segment) => /^[^{}]+$/.test(segment)) ?? 'home';
  const mayWrap = method === 'GET' && !/\}\/?$/.test(path);
  return { accept: bare(json), ...(json.schema && reading.kinds.answerOf(json.schema, hint, mayWrap)) };
}
