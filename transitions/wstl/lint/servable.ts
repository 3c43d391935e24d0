// What WeSTL allows but a service cannot start on, such as two transitions of one name.
import type { Design } from '../../model.js';
import { own } from '../../row.js';
import type { Path } from '../../syntax/source.js';
import { isRelatedSuggestion, leavesOf } from '../../transition.js';
import { designFaults } from '../faults/table.js';
import { EXTENSION } from '../keys.js';
import { readDesign } from '../read.js';
import { asRow } from '../read-transition.js';
import { idleFindings } from './ignored.js';
import type { Finding } from './shapes.js';

/** A server's answer has a self link, or whole URLs where a design has paths. */
function isRuntime({ transitions }: Design): boolean {
  const hrefs = transitions.flatMap(({ href }) => href ?? []);
  const hasSelf = transitions.some(({ name, rel }) => name === 'self' && rel?.includes('self'));
  return hasSelf || (hrefs.length > 0 && hrefs.every((href) => URL.canParse(href)));
}

/** The list that holds each sort of culprit. */
const LISTS = { input: 'inputs', param: 'params', field: 'fields' } as const;

type Culprit = { readonly [List in (typeof LISTS)[keyof typeof LISTS]]?: readonly (Culprit & { name: string })[] };

/** Follows the names at the start of a fault, as in `input "lines": input "quantity": …`, as far as they go. */
function pathBelow(parent: Culprit | undefined, fault: string): Path {
  for (const [word, list] of Object.entries(LISTS)) {
    const entries = parent?.[list] ?? [];
    const repeat = entries.findLastIndex(({ name }) => fault.startsWith(`two ${word}s are named "${name}"`));
    if (repeat !== -1) return [list, repeat];
    for (const [index, entry] of entries.entries()) {
      const start = `${word} "${entry.name}": `;
      if (fault.startsWith(start)) return [list, index, ...pathBelow(entry, fault.slice(start.length))];
    }
  }
  return fault.startsWith('constraints: ') ? ['constraints'] : [];
}

/** Each fault starts with its culprit's name. */
function culpritOf(fault: string, { transitions, kinds }: Design): Path {
  const [, what, name = '', rest = ''] = /^(Kind|Transition) "(.*?)": (.*)/s.exec(fault) ?? [];
  if (what === 'Kind') return ['wstl', 'kinds', name, ...pathBelow(own(kinds, name), rest)];
  const index = transitions.findLastIndex((transition) =>
    what ? transition.name === name : fault.startsWith(`The table: two transitions are named "${transition.name}"`),
  );
  return ['wstl', 'actions', index, ...pathBelow(transitions[index], rest)];
}

/** A path through the design, as it leads through the document, where any key of ours may be under `x-westl`. */
function asWritten(json: unknown, [step, ...rest]: Path): Path {
  if (step === undefined) return [];
  const at = (parent: unknown): unknown =>
    Array.isArray(parent) ? parent[Number(step)] : own(asRow(parent), String(step));
  const enclosed = at(asRow(json)?.[EXTENSION]);
  return enclosed === undefined
    ? [step, ...asWritten(at(json), rest)]
    : [EXTENSION, step, ...asWritten(enclosed, rest)];
}

/** What stops a service whatever its code does. The code may supply any related list. */
export function startFaults(design: Design): string[] {
  const lists = design.transitions
    .flatMap(({ inputs }) => leavesOf(inputs))
    .flatMap(([, { suggest }]) => (isRelatedSuggestion(suggest) ? suggest.related : []));
  return [...designFaults(design, lists)];
}

/** Takes a document in which nothing is lost, so that its entries and the design's line up. */
export function serviceFindings(json: unknown): Finding[] {
  const design = readDesign(json);
  if (isRuntime(design)) return [];
  // WeSTL leaves hrefs for the runtime, so a missing one may have any variables.
  const transitions = design.transitions.map((transition) => {
    const variables = (transition.params ?? []).flatMap(({ name }) => (/^\w+$/.test(name) ? `{${name}}` : []));
    return { href: `/${variables.join('/')}`, ...transition };
  });
  const faults = startFaults({ ...design, transitions }).map(
    (fault): Finding => ({
      level: 'doubt',
      path: culpritOf(fault, design),
      message: `No service can start on this. ${fault}`,
    }),
  );
  const idle = design.transitions.flatMap((transition, index) =>
    idleFindings(transition).map((finding) => ({ ...finding, path: ['wstl', 'actions', index, ...finding.path] })),
  );
  return [...faults, ...idle].map((finding) => ({ ...finding, path: asWritten(json, finding.path) }));
}
