// Reads a description in OpenAPI 3, RestDoc or the tree schema.
import { isRow } from '../row.js';
import type { Api, Operation } from './api.js';
import { readOpenApi } from './readers/openapi.js';
import { createReading } from './readers/reading.js';
import { readRestDoc } from './readers/restdoc.js';
import { isTree, readTree } from './readers/tree.js';
import { type Part, rootOf } from './source/node.js';
import { createNotes, type Notes, refusal, summarised } from './source/notes.js';
import { type Load, loadParts } from './source/references.js';

const READERS = { openapi: readOpenApi, restdoc: readRestDoc, tree: readTree };

export type Language = keyof typeof READERS;

export interface Imported {
  readonly language: Language;
  readonly api: Api;
  readonly notes: Notes;
}

/** The language that parsed data is in, if it is one of these. A tree's first segments may have any names. */
export function languageOf(value: unknown): Language | undefined {
  if (!isRow(value)) return undefined;
  if (isTree(value)) return 'tree';
  if (value.wstl !== undefined || value.methods !== undefined || value.transitions !== undefined) return undefined;
  if (value.openapi !== undefined || value.swagger !== undefined) return 'openapi';
  return value.resources === undefined ? undefined : 'restdoc';
}

/** HTTP clients refuse to send these. */
function sendable(operation: Operation, notes: Notes): Operation {
  const { method, body, parameters } = operation;
  if (body === undefined || (method !== 'GET' && method !== 'HEAD')) return operation;
  notes.lost(body.at, `The body of a ${method} request is left out.`);
  return { ...operation, body: undefined, parameters: parameters.filter((parameter) => parameter.in !== 'body') };
}

/** Throws where nothing can be made of it. `load` gets the files that it refers to. */
export async function importApi(language: Language, part: Part, load?: Load): Promise<Imported> {
  const notes = createNotes();
  const root = rootOf(part);
  const api = READERS[language](root, createReading(await loadParts(part, load), notes));
  if (api.operations.length === 0) {
    const causes = summarised(notes.all().filter(({ level }) => level !== 'design'));
    throw refusal(root, ['This describes no request.', ...causes].join('\n'));
  }
  return { language, api: { ...api, operations: api.operations.map((one) => sendable(one, notes)) }, notes };
}
