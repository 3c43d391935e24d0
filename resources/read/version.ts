// A row's version.

import { hash } from 'node:crypto';
import type { Row } from '../../transitions/model.js';
import { textOf, toJson } from '../../transitions/row.js';
import type { Shape, Table } from '../model/table.js';
import { DIGESTS, storedOf } from './items.js';
import { createNotes } from './notes.js';

const VERSIONS = createNotes<string>();

/** The column that counts the row's edits, or else a digest of all that its form shows. */
export function versionOf(table: Table, item: Row): string {
  const { versionColumn } = table.options;
  if (versionColumn !== undefined) return textOf(storedOf(item)[versionColumn] ?? 0);
  const known = VERSIONS.get(item);
  if (known !== undefined) return known;
  const version = digestOf(table, item);
  // A row of the user's own making may change, where one of ours stands for the moment when it was read.
  if (storedOf(item) !== item) VERSIONS.set(item, version);
  return version;
}

function digestOf({ slots, children, many }: Table, item: Row): string {
  const listed = (shape: readonly Shape['slots'][number][], row: Row): unknown[] =>
    shape.map(({ name, asText }) => row[asText ?? name] ?? null);
  const lines = children.map((child) => ((item[child.name] ?? []) as Row[]).map((line) => listed(child.slots, line)));
  const text = toJson([listed(slots, item), lines, many.map(({ name }) => item[name] ?? null), item[DIGESTS]]);
  return hash('sha256', text, 'base64url').slice(0, 16);
}
