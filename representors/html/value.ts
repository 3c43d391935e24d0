// One field's value as HTML.

import type { Field } from '../../transitions/model.js';
import { labelOf, say } from '../../transitions/phrases/catalogue.js';
import { dayOf, jsonValue, textOf, toJson } from '../../transitions/row.js';
import { encodeValue } from '../../transitions/template.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import { localTime } from './local.js';
import type { Theme } from './theme.js';

/** How many levels of arrays and objects are laid out. What is deeper is shown as JSON. */
const LEVELS = 3;

function typedHtml(text: string, type: Field['type'], theme: Theme): string {
  const shown = theme.escape(text);
  // A date is only marked up, so its shape is enough, and much quicker to check than the calendar.
  if (type === 'date' && theme.timeZone && 'value' in readAs(type, text))
    return `<time datetime="${shown}">${theme.escape(localTime(text.trim(), theme))}</time>`;
  if (type === 'date') return /^\d{4}-\d\d-\d\d$/.test(text) ? `<time>${text}</time>` : shown;
  if (type !== 'datetime' && type !== 'url' && type !== 'email') return shown;
  const reading = readAs(type, text);
  if ('code' in reading) return shown;
  const value = String(reading.value);
  if (type === 'url') return `<a href="${theme.escape(value)}" rel="noreferrer">${shown}</a>`;
  if (type === 'email') return `<a href="mailto:${encodeValue(value).replace('%40', '@')}">${shown}</a>`;
  if (theme.timeZone)
    return `<time datetime="${value.replace(/(?<=\.\d{3})\d+/, '')}">${theme.escape(localTime(value, theme))}</time>`;
  const time = `${value.slice(0, 10)} ${value.slice(11, 19).replace(/:00$/, '')}`;
  return `<time datetime="${value.replace(/(?<=\.\d{3})\d+/, '')}">${theme.escape(say(theme.phrases['page.utc'], { time }))}</time>`;
}

function nestedHtml(value: object, type: Field['type'], theme: Theme, level: number): string {
  if (level === LEVELS) return `<code>${theme.escape(toJson(value))}</code>`;
  let html = '';
  if (Array.isArray(value)) {
    for (const entry of value) html += `<li>${valueHtml(entry, type, theme, level + 1)}</li>`;
    return html && `<ul class="values">${html}</ul>`;
  }
  for (const [name, entry] of Object.entries(value))
    html += `<dt>${theme.escape(labelOf({ name }))}</dt><dd>${valueHtml(entry, undefined, theme, level + 1)}</dd>`;
  return html && `<dl class="nested">${html}</dl>`;
}

export function valueHtml(value: unknown, type: Field['type'], theme: Theme, level = 0): string {
  if (typeof value === 'string') return typedHtml(value, type, theme);
  if (value === undefined || value === null) return '';
  // SQLite and MySQL give 0 and 1 for a boolean.
  if (typeof value === 'boolean' || (type === 'boolean' && (value === 0 || value === 1)))
    return theme.escape(theme.phrases[value ? 'page.yes' : 'page.no']);
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return '';
  if (value instanceof Date)
    return type === 'date' ? typedHtml(dayOf(value), type, theme) : typedHtml(textOf(value), 'datetime', theme);
  const json = jsonValue(value);
  return typeof json === 'object' && json ? nestedHtml(json, type, theme, level) : valueHtml(json, type, theme, level);
}
