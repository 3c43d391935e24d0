// JSON:API's `include`, as a tree of a kind's relationships.

import { namedLike } from '../../../representors/jsonapi/names.js';
import { Problem } from '../../../transitions/problem.js';
import { listOf, textOf } from '../../../transitions/row.js';
import type { Runtime } from '../../setup/runtime.js';
import { type NamedKind, type Relation, relationFinder } from '../../setup/table/relationships.js';
import { refusal } from '../problems.js';

/** The relationships to follow, each with those to follow from its rows. */
export type Includes = Map<Relation, Includes>;

export function relationsOf({ memo, table }: Runtime, kind: NamedKind | undefined): readonly Relation[] {
  return kind ? memo(table, relationFinder)(kind).relations : [];
}

export function wordsIn(given: unknown): string[] {
  const words = listOf(given).flatMap((text) => textOf(text).split(','));
  return words.map((word) => word.trim()).filter((word) => word !== '');
}

export function noSuchName(
  runtime: Runtime,
  parameter: string,
  name: string,
  known: readonly { readonly name: string }[],
): Problem {
  const names = [...new Set(known.map((each) => each.name))];
  const { detail = '' } = refusal(runtime, 400, names.length > 0 ? 'jsonapi-name' : 'jsonapi-none', {
    parameter,
    name,
    names,
  });
  return new Problem(400, detail, { errors: [{ name: parameter, code: 'unknown', detail }] });
}

/** A relationship of nested rows has one name, such as `linesProduct`, and may be asked for as `lines.product`. */
function follow(
  runtime: Runtime,
  kind: NamedKind | undefined,
  words: readonly string[],
  tree: Includes,
  depth: number,
): void {
  if (words.length === 0) return;
  const limit = runtime.limits.includeDepth;
  if (depth > limit) throw refusal(runtime, 400, 'jsonapi-depth', { limit });
  const known = relationsOf(runtime, kind).filter((relation) => relation.kind !== undefined);
  const longest = Math.max(1, ...known.map(({ field = '' }) => field.split('.').length));
  for (let length = 1; length <= longest; length++) {
    const relation = namedLike(known, words.slice(0, length).join('.'));
    if (relation === undefined) continue;
    const below = tree.get(relation) ?? new Map();
    tree.set(relation, below);
    follow(runtime, relation.kind, words.slice(length), below, depth + 1);
    return;
  }
  throw noSuchName(runtime, 'include', words.join('.'), known);
}

export function includesIn(runtime: Runtime, kind: NamedKind | undefined, paths: readonly string[]): Includes {
  const tree: Includes = new Map();
  for (const path of paths) follow(runtime, kind, path.split('.'), tree, 1);
  return tree;
}
