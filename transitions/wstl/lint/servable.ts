// What WeSTL allows but a service cannot start on, such as two transitions of one name.
import type { Design } from '../../model.js';
import { fieldOf } from '../../row.js';
import type { Path } from '../../syntax/source.js';
import { isRelatedSuggestion, leavesOf } from '../../transition.js';
import { designFaults } from '../faults/table.js';
import { readDesign } from '../read.js';
import { idleFindings } from './ignored.js';
import type { Finding } from './shapes.js';

/** A server's answer has a self link, or whole URLs where a design has paths. */
function isRuntime({ transitions }: Design): boolean {
  const hrefs = transitions.flatMap(({ href }) => href ?? []);
  const hasSelf = transitions.some(({ name, rel }) => name === 'self' && rel?.includes('self'));
  return hasSelf || (hrefs.length > 0 && hrefs.every((href) => URL.canParse(href)));
}

/** Each fault starts with its culprit's name. */
function culpritOf(fault: string, { transitions }: Design, isEnclosed: boolean): Path {
  const kind = /^Kind "(.*?)": /.exec(fault)?.[1];
  if (kind !== undefined) return ['wstl', ...(isEnclosed ? ['x-westl'] : []), 'kinds', kind];
  const index = transitions.findLastIndex(
    ({ name }) =>
      fault.startsWith(`Transition "${name}": `) || fault.startsWith(`The table: two transitions are named "${name}"`),
  );
  const input = transitions[index]?.inputs?.findIndex(({ name }) => fault.includes(`: input "${name}": `)) ?? -1;
  return ['wstl', 'actions', index, ...(input === -1 ? [] : ['inputs', input])];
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
  // WeSTL leaves hrefs for the runtime.
  const transitions = design.transitions.map((transition) => ({ href: '/', ...transition }));
  const faults = startFaults({ ...design, transitions }).map(
    (fault): Finding => ({
      level: 'doubt',
      path: culpritOf(fault, design, fieldOf(json, 'wstl.kinds') === undefined),
      message: `No service can start on this. ${fault}`,
    }),
  );
  const idle = design.transitions.flatMap((transition, index) =>
    idleFindings(transition).map((finding) => ({ ...finding, path: ['wstl', 'actions', index, ...finding.path] })),
  );
  return [...faults, ...idle];
}
