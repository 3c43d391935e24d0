// YAML 1.2, held to what JSON can say. Anchors and merge keys work.
import {
  type Document,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  type Scalar,
  visit,
  type YAMLError,
} from 'yaml';
import { isExact } from '../values/read-as-type.js';
import { type Fail, MAX_DEPTH, type Parsed, type Path, repeatedKey, TOO_DEEP } from './source.js';

/** How far aliases may multiply a document. */
const MAX_ALIASES = 10_000;

const CAUSES: Readonly<Record<string, string>> = {
  MULTIPLE_DOCS: 'A second document starts here. A file holds one.',
  NON_STRING_KEY: 'A key must be text. If this is a value such as {id}, put it in quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'A key cannot start here. Look at the indentation, and put text that holds ": " in quotes.',
  TAG_RESOLVE_FAILED: 'Tags are not read. Text that starts with ! needs quotes.',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

/** What editors and pasting leave in a line. The library names only the error that follows from it. */
const LEFTOVERS: readonly (readonly [pattern: RegExp, cause: string])[] = [
  [/^```/, 'This is a Markdown fence. Remove it, and the one that closes it.'],
  [/\t(?<=^[ -]*\t)/, 'Tabs are not allowed as indentation. Use spaces.'],
  [/[^\S \t](?<=(?:^[ -]*|:)\s)/, 'This only looks like a space. Type a plain one in its place.'],
];

const startOf = (node: unknown): number | undefined => (isNode(node) ? node.range?.[0] : undefined);

/** A number would lose the zeros of 007 and the last digits of a long id, and JSON has no infinity. */
function isLossy({ value, source = '' }: Scalar): boolean {
  if (typeof value !== 'number') return false;
  if (/^0[xo]/.test(source)) return !Number.isSafeInteger(value);
  return /^(?:\+|-?0\d)/.test(source) || !Number.isFinite(value) || !isExact(source);
}

function screen(document: Document, fail: Fail): void {
  const anchors = new Map<string, unknown>();
  visit(document, {
    Alias(_key, alias, parents) {
      const target = anchors.get(alias.source);
      const at = startOf(alias) ?? 0;
      if (target === undefined)
        fail(at, `No anchor "${alias.source}" comes before this. Text that starts with * needs quotes.`);
      if (parents.some((parent) => parent === target)) fail(at, 'This alias is inside what it refers to.');
    },
    Value(_key, node, parents) {
      if (node.anchor) anchors.set(node.anchor, node);
      if (isCollection(node) && parents.filter(isCollection).length >= MAX_DEPTH) fail(startOf(node) ?? 0, TOO_DEEP);
      if (isScalar(node) && isLossy(node)) node.value = node.source;
      const keys = new Set<unknown>();
      for (const { key } of isMap(node) ? node.items : []) {
        const name = isScalar(key) ? key.value : key;
        if (keys.has(name)) fail(startOf(key) ?? 0, repeatedKey(String(name)));
        keys.add(name);
      }
    },
  });
}

/** An unclosed quote is noticed where the text ends, which may be far from the mistake. */
function openingQuote(document: Document, { code, pos }: YAMLError): number | undefined {
  let start: number | undefined;
  if (code !== 'MISSING_CHAR') return undefined;
  visit(document, {
    Scalar(_key, { type, range }) {
      if (type?.startsWith('QUOTE') && range?.[1] === pos[0]) start = range[0];
    },
  });
  return start;
}

function failForLeftover(text: string, offset: number, fail: Fail): void {
  const start = text.slice(0, offset).lastIndexOf('\n') + 1;
  const [line = ''] = text.slice(start).split('\n', 1);
  for (const [pattern, cause] of LEFTOVERS) if (pattern.test(line)) fail(start + line.search(pattern), cause);
}

function offsetIn(root: unknown, path: Path): number {
  let [node, offset] = [root, startOf(root) ?? 0];
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    offset = startOf(pair?.key ?? node) ?? offset;
  }
  return offset;
}

/** With `typeTags`, a tag such as `!vm` names the type of what follows, and is passed over. */
export function readYamlText(text: string, fail: Fail, { typeTags = false } = {}): Parsed {
  const document = parseDocument(text, {
    schema: 'core',
    merge: true,
    stringKeys: true,
    resolveKnownTags: false,
    prettyErrors: false,
    // The library compares every key with every other; `screen` uses a set.
    uniqueKeys: false,
  });
  // An unknown tag is only a warning to the library, which then drops the "!important" of "!important note".
  const [fault] = [
    ...document.errors,
    ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED' && !typeTags),
  ];
  if (fault) failForLeftover(text, fault.pos[0], fail);
  if (fault) fail(openingQuote(document, fault) ?? fault.pos[0], CAUSES[fault.code] ?? `${fault.message}.`);
  screen(document, fail);
  try {
    const value: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
    return { value, offsetOf: (path) => offsetIn(document.contents, path), liberties: [] };
  } catch (error) {
    return fail(0, `${error instanceof Error ? error.message : error}.`);
  }
}
