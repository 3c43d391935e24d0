// The options of a HAL-FORMS property, from its own list or from the one that it links to.
import type { Option } from '../../../transitions/document.js';
import type { Row } from '../../../transitions/model.js';
import { defined, fieldOf, isScalar, textOf } from '../../../transitions/row.js';
import type { Template } from '../../../transitions/template.js';
import { asRow } from '../../../transitions/wstl/read-transition.js';
import type { LinkedOptions } from '../../document.js';
import { absolute, absoluteTemplate, tryTemplate, variablesOf, withoutValues } from '../../links/url.js';

type Fields = Pick<LinkedOptions, 'valueField' | 'promptField'>;

const SEARCH_WORDS = /^(?:q|query|search|term|text|keywords?)$/i;
const OTHER_WORDS = /page|size|limit|offset|cursor|sort|order|projection|fields|format|lang|locale/i;

/** HAL-FORMS does not say which variable takes the text. Its name tells, or that no other one could. */
function searchVariable(template: Template, others: readonly string[]): string | undefined {
  const variables = variablesOf(template);
  const free = template.queryVariables.filter((name) => !OTHER_WORDS.test(name) && !others.includes(name));
  const chosen =
    variables.find(({ name }) => SEARCH_WORDS.test(name))?.name ?? (free.length === 1 ? free[0] : undefined);
  return variables.some(({ name, required }) => required && name !== chosen) ? undefined : chosen;
}

/** Where a link leads as it stands, and how it searches. `others` are the names of the form's other properties. */
export function linkedUrls(
  link: Row,
  others: readonly string[],
  base: string,
): Pick<LinkedOptions, 'href' | 'search'> | undefined {
  const parsed = link.templated === true ? tryTemplate(String(link.href)) : undefined;
  const href = absolute(parsed ? withoutValues(parsed) : link.href, base);
  const variable = parsed && searchVariable(parsed, others);
  const template = variable && absoluteTemplate(String(link.href), base);
  const search = variable && template ? { template, variable } : undefined;
  return href === undefined && search === undefined ? undefined : defined({ href, search });
}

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
