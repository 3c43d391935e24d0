// The content of answers: a schema for each media type.
import type { Row } from '../../transitions/model.js';
import type { ServedFormat } from '../context.js';
import { arrayOf, objectOf, type Schema, TEXT } from '../notation/json-schema.js';
import { JSON_TYPE, type Operation } from '../outline/operation.js';
import type { Components, Rows } from './components.js';
import type { Envelope } from './envelopes/envelope.js';
import { envelopeOf } from './envelopes/formats.js';

interface Shape {
  readonly form: 'collection' | 'resource' | 'empty';
  readonly rows: Rows;
}

/** RFC 9457, section 3.1. */
const PROBLEM = objectOf(
  {
    type: TEXT,
    title: TEXT,
    status: { type: 'integer', minimum: 400, maximum: 599 },
    detail: TEXT,
    errors: arrayOf(objectOf({ name: TEXT, code: TEXT, detail: TEXT }, ['name', 'code', 'detail'])),
  },
  ['type', 'title', 'status'],
);

/** What is known of a format whose shape is not. */
function opaque(mediaType: string): Row {
  return mediaType.startsWith('text/') ? { schema: TEXT } : {};
}

/**
 * What an answer's data can be, the likeliest first. Unless a transition states `returns`, a read gives any number
 * of rows of its kind, and a write shows whichever resource its handler names.
 */
function shapesOf({ kind, returns, likely, action, isBulk }: Operation, { rowsOf }: Components): Shape[] {
  // Formats that name the type of a row call these "result", whatever kinds the design has.
  if (isBulk) return [{ form: 'collection', rows: { ...rowsOf(kind), kind: kind && { ...kind, name: 'result' } } }];
  const own: Shape = { form: likely === 'collection' ? likely : 'resource', rows: rowsOf(kind) };
  if (returns !== undefined) return [own];
  const other: Shape = { ...own, form: likely === 'resource' ? 'collection' : 'resource' };
  if (kind === undefined) return [own, other];
  const rows = rowsOf(undefined);
  return action.type === 'safe' ? [own, other, { form: 'empty', rows }] : [own, { ...own, rows }, { ...other, rows }];
}

/** Jansen's formats label an answer as what it is, whichever of their media types was asked for. */
function isSentAs(mediaType: string, { isCustom }: ServedFormat, { form }: Shape): boolean {
  const [, label] = /^application\/x-(resource|collection|form)\+/.exec(mediaType) ?? [];
  return isCustom || label === undefined || label === (form === 'empty' ? 'resource' : form);
}

function schemaOf({ form, rows }: Shape, name: string, envelope: Envelope): Schema {
  if (form === 'resource' && name === 'json') return rows.schema;
  return rows.define(`${rows.name}.${form}.${name}`, () =>
    form === 'empty'
      ? { allOf: [schemaOf({ form: 'resource', rows }, name, envelope), envelope.empty] }
      : envelope[form](rows),
  );
}

export function successContent(operation: Operation, formats: readonly ServedFormat[], components: Components): Row {
  if (operation.returns === 'file') return { '*/*': { schema: { ...TEXT, format: 'binary' } } };
  const shapes = shapesOf(operation, components);
  const entries = formats.flatMap((format) =>
    format.mediaTypes.flatMap((mediaType) => {
      const sent = shapes.filter((shape) => isSentAs(mediaType, format, shape));
      // Whoever asks for HTML gets a redirect from a write.
      if (sent.length === 0 || (mediaType === 'text/html' && operation.action.type === 'unsafe')) return [];
      const envelope = envelopeOf(format);
      const schemas = envelope && sent.map((shape) => schemaOf(shape, format.name, envelope));
      const object = schemas ? { schema: schemas.length > 1 ? { anyOf: schemas } : schemas[0] } : opaque(mediaType);
      return [[mediaType, object] as const];
    }),
  );
  // Plain JSON comes first, since generators of clients take the first.
  return Object.fromEntries([...entries.filter(([type]) => type === JSON_TYPE), ...entries]);
}

export function problemContent(formats: readonly ServedFormat[], { define }: Components): Row {
  const own = formats
    .filter(({ renderProblem }) => renderProblem)
    .flatMap((format) => {
      const schema = envelopeOf(format)?.problem;
      const known = schema && { schema: define(`Problem.${format.name}`, () => schema) };
      return format.mediaTypes.map((type) => [type, known ?? opaque(type)]);
    });
  return { 'application/problem+json': { schema: define('Problem', () => PROBLEM) }, ...Object.fromEntries(own) };
}
