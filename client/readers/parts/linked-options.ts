// The options of a HAL-FORMS property, from its own list or from the one that it links to.
import type { Option } from '../../../transitions/document.js';
import { fieldOf, isScalar, textOf } from '../../../transitions/row.js';
import { asRow } from '../../../transitions/wstl/read-transition.js';
import type { LinkedOptions } from '../../document.js';

type Fields = Pick<LinkedOptions, 'valueField' | 'promptField'>;

export function optionsIn(list: readonly unknown[], { valueField, promptField }: Fields): Option[] {
  return list.flatMap((entry): Option[] => {
    const value = isScalar(entry) ? entry : fieldOf(entry, valueField);
    return isScalar(value) ? [{ value, text: textOf(fieldOf(entry, promptField) ?? value) }] : [];
  });
}

/** RFC 4180. HAL-FORMS gives a line either the value alone, or the prompt and then the value. */
function optionsInCsv(text: string): Option[] {
  const lines = text.match(/(?:"[^"]*"|[^"\r\n])+/g) ?? [];
  return lines.map((line) => {
    const cells = (line.match(/(?:"[^"]*"|[^",])+/g) ?? []).map((cell) =>
      cell.trim().replace(/^"|"$/g, '').replaceAll('""', '"'),
    );
    return { value: cells[1] ?? cells[0] ?? '', text: cells[0] ?? '' };
  });
}

/** The body of a linked list: CSV, a JSON array, or a HAL resource that embeds one. */
export function optionsInBody(body: unknown, fields: Fields): Option[] {
  if (typeof body === 'string') return optionsInCsv(body);
  return optionsIn(Array.isArray(body) ? body : Object.values(asRow(asRow(body)?._embedded) ?? {}).flat(), fields);
}
