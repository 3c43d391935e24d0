// What a row is and which one it is, for the formats that have to say so.
import type { RuntimeDocument } from '../../transitions/document.js';
import { idField, plainUrlOf } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { fieldOf, isScalar, toJson } from '../../transitions/row.js';
import { encodeValue, pathOf } from '../../transitions/template.js';
import { selfActionOf } from './links.js';

/** A value as JSON has it: dates, bigints and whatever else has a `toJSON` become text. */
export function asJson(row: Row): Row {
  return JSON.parse(toJson(row));
}

/** A row's id as text, if it has one that is a single value. */
export function idOf(document: Pick<RuntimeDocument, 'kind'>, data: Row): string | undefined {
  const stored = fieldOf(data, idField(document));
  const id = isScalar(stored) ? stored : asJson({ stored }).stored;
  return isScalar(id) && id !== '' ? String(id) : undefined;
}

/** A name that is at once a JSON:API member name, a YAML tag and an XML name. */
export function asTypeName(name: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+(?:[-_]+[a-z\d]+)*/gi) ?? ['resource'];
  return words.join('-').replace(/^(?=\d)/, 'resource-');
}

/** The name in ASCII where that keeps all its letters and adds none, and else in its own script. */
export function asMarkupName(name: string): string {
  const isPlain = /^[^\p{L}\d]*[a-z](?:\P{L}|[a-z])*$/iu.test(name.normalize('NFKD'));
  return isPlain
    ? asTypeName(name)
    : (name
        .normalize('NFKC')
        .match(/[\p{L}\d][\p{L}\p{M}\d_]*/gu)
        ?.join('-') ?? 'resource');
}

function segmentsOf(url: string, base: string | undefined): string[] {
  const path = base !== undefined && url.startsWith(base) ? url.slice(base.length) : url.replace(/^[^/]*\/\/[^/]*/, '');
  return pathOf(path.replace(/\{[?&#].*/s, ''))
    .split('/')
    .filter((segment) => segment !== '');
}

/** A segment as the name of what is there. A variable is none, and nor is a number or a UUID. */
function nameIn(segment = ''): string | undefined {
  const [text = ''] = new URLSearchParams(`=${segment}`).values();
  return /\p{L}/u.test(text) && !/[{}]|^[\da-f-]{32,36}$/i.test(text) ? text : undefined;
}

/**
 * What the rows are called: their kind. Without one, the segment of their URL that comes before the id, as `notes` in
 * `/notes/7`, or else the last one that is the same for all of them.
 */
export function nameOfRows(document: RuntimeDocument, base: string | undefined): string {
  const { kind, items, collection, route } = document;
  if (kind) return kind.name;
  const item = collection ? items.find(({ self }) => self !== undefined) : items[0];
  const segments = segmentsOf((collection ? item?.self : undefined) ?? plainUrlOf(document) ?? item?.self ?? '', base);
  const id = item && idOf(document, item.data);
  const endsInId = id !== undefined && segments.at(-1) === encodeValue(id);
  const template = (collection && item ? selfActionOf(document)?.template : undefined) ?? route;
  const others = template === undefined ? segments.slice(0, endsInId ? -1 : undefined) : segmentsOf(template, base);
  return (endsInId ? nameIn(segments.at(-2)) : undefined) ?? others.map(nameIn).findLast(Boolean) ?? 'resource';
}

export function typeNameOf(document: RuntimeDocument, base: string | undefined): string {
  return asTypeName(nameOfRows(document, base));
}
