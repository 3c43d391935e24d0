// The pieces of JSON Schema (2020-12) that inputs, kinds and envelopes share.
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';

export type Schema = Row;

/** One property of an object. Dots in its name nest. */
interface Member {
  readonly name: string;
  readonly schema: Schema;
  readonly required?: boolean;
}

export const FORMATS: Readonly<Record<string, string>> = {
  email: 'email',
  url: 'uri',
  date: 'date',
  datetime: 'date-time',
  password: 'password',
};

export const TEXT: Schema = { type: 'string' };

export function objectOf(properties: Row, required: readonly string[] = []): Schema {
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

export function arrayOf(items: Schema): Schema {
  return { type: 'array', items };
}

export function orNull(schema: Schema): Schema {
  if (schema.$ref) return { anyOf: [schema, { type: 'null' }] };
  const { type, enum: choices } = schema;
  return defined({ ...schema, type: type && [type, 'null'].flat(), enum: choices && [choices, null].flat() });
}

export function flatObject(members: readonly Member[]): Schema {
  return objectOf(
    Object.fromEntries(members.map(({ name, schema }) => [name, schema])),
    members.filter(({ required }) => required).map(({ name }) => name),
  );
}

export function nestedObject(members: readonly Member[]): Schema {
  const headOf = ({ name }: Member): string => name.split('.', 1).join('');
  return flatObject(
    [...new Set(members.map(headOf))].map((head) => {
      const group = members.filter((member) => headOf(member) === head);
      const children = group.map((member) => ({ ...member, name: member.name.slice(head.length + 1) }));
      const whole = group.find(({ name }) => name === head);
      return whole ?? { name: head, schema: nestedObject(children), required: group.some(({ required }) => required) };
    }),
  );
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
