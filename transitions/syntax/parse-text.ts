// Reads JSON or YAML as people save it, and remembers where each part stood.
import { decodeText } from './decode-text.js';
import { type Fail, type Parsed, type Path, type Position, positionsIn, SourceError } from './source.js';

export interface Source {
  readonly value: unknown;
  readonly syntax: 'json' | 'yaml';
  /** Where the key or the entry at `path` starts, or else the nearest one that encloses it. */
  locate(path: Path): Position;
  /** The comments and trailing commas of a JSON text. */
  readonly liberties: readonly (Position & Pick<Parsed['liberties'][number], 'kind'>)[];
}

/** By the file's name, or else by how the text starts. Broken JSON is never given a second reading as YAML. */
function isJson(text: string, file = ''): boolean {
  if (/^\s*\/[/*]/.test(text) || /\.jsonc?$/i.test(file)) return true;
  return !/\.ya?ml$/i.test(file) && /^\s*[{[]/.test(text);
}

/** Throws a `SourceError` for a text that cannot be read. */
export async function parseSource(source: string | Uint8Array, file?: string): Promise<Source> {
  const decoded = typeof source === 'string' ? source : decodeText(source, file);
  const text = decoded.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  const positionAt = positionsIn(text);
  const fail: Fail = (offset, cause) => {
    throw new SourceError(file, positionAt(offset), cause);
  };
  if (text.trim() === '') fail(0, 'The text is empty.');
  const syntax = isJson(text, file) ? 'json' : 'yaml';
  const read = syntax === 'json' ? (await import('./json.js')).readJsonText : (await import('./yaml.js')).readYamlText;
  const { value, offsetOf, liberties } = read(text, fail);
  return {
    value,
    syntax,
    locate: (path) => positionAt(offsetOf(path)),
    liberties: liberties.map(({ kind, offset }) => ({ kind, ...positionAt(offset) })),
  };
}

/** The value alone. */
export async function parseText(source: string | Uint8Array, file?: string): Promise<unknown> {
  return (await parseSource(source, file)).value;
}
