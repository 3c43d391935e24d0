// Where each input stands in a form: its whole name and its id, and the lines of a group.

import type { ActionInput, Draft } from '../../../transitions/document.js';
import { inputsOfLine } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../../transitions/phrases/catalogue.js';
import { own } from '../../../transitions/row.js';
import { idOf } from '../control.js';
import { isVisible } from './hidden.js';

export interface Placed {
  /** Under its whole name, as in `lines.0.quantity`. */
  readonly input: ActionInput;
  /** Its name in its own group. */
  readonly key: string;
  readonly id: string;
  /** Of a group: its one object, or its lines and a spare one. */
  readonly lines: readonly Line[];
}

export interface Line {
  readonly name: string;
  readonly id: string;
  readonly index: string;
  readonly inputs: readonly Placed[];
}

/** One line of a group under some index. A group that is no list has the index ''. */
export function lineOf(
  { input, id }: Pick<Placed, 'input' | 'id'>,
  row: Row | undefined,
  index: string,
  draft: Draft | undefined,
): Line {
  const line = index === '' ? { name: input.name, id } : { name: `${input.name}.${index}`, id: `${id}-${index}` };
  return { ...line, index, inputs: place(inputsOfLine(input, row), `${line.name}.`, `${line.id}-`, draft) };
}

function linesIn(group: Pick<Placed, 'input' | 'id'>, draft: Draft | undefined): Line[] {
  const { name, inputs, multiple, rows = [], minItems = 0, maxItems = Number.POSITIVE_INFINITY } = group.input;
  if (inputs === undefined) return [];
  if (!multiple) return [lineOf(group, rows[0], '', draft)];
  const indexes = own(draft?.indexes, name);
  const free = BigInt(indexes?.at(-1) ?? rows.length);
  const count = Math.max(rows.length, Math.min(Math.max(rows.length + 1, minItems), maxItems));
  return Array.from({ length: count }, (_, at) =>
    lineOf(
      group,
      rows[at],
      at < rows.length ? (indexes?.[at] ?? String(at)) : String(free + BigInt(at - rows.length)),
      draft,
    ),
  );
}

/** `name` and `id` come before each input's own. */
export function place(inputs: readonly ActionInput[], name: string, id: string, draft: Draft | undefined): Placed[] {
  const slugs = inputs.map((input) => idOf(input.name).replaceAll('.', '-'));
  return inputs.map((input, index) => {
    const slug = slugs[index] ?? '';
    const placed = {
      input: name === '' ? input : { ...input, name: name + input.name, prompt: labelOf(input) },
      id: slugs.indexOf(slug) === index ? id + slug : `${id}${slug}--${index}`,
    };
    return { ...placed, key: input.name, lines: linesIn(placed, draft) };
  });
}

/** What an error summary links to and calls each visible field and line, by whole name. */
export function anchorsOf(
  placed: readonly Placed[],
  phrases: Phrases,
  within = (label: string): string => label,
): [string, { id: string; label: string }][] {
  return placed
    .filter(({ input }) => isVisible(input))
    .flatMap(({ input, id, lines }) => {
      const label = labelOf(input);
      const inside = lines.flatMap((line, position): ReturnType<typeof anchorsOf> => {
        if (line.index === '') return anchorsOf(line.inputs, phrases, within);
        const name = say(phrases['line.name'], { label, number: position + 1 });
        const inLine = (detail: string): string => within(say(phrases['line.error'], { line: name, detail }));
        return [[line.name, { id: line.id, label: within(name) }], ...anchorsOf(line.inputs, phrases, inLine)];
      });
      return [[input.name, { id, label: within(label) }], ...inside];
    });
}
