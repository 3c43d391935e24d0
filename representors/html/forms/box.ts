// The element that holds one value. A browser silently empties or alters a value that does not fit its control,
// so such a value gets a plainer control, which shows it and sends it back whole.

import type { ActionInput, Option } from '../../../transitions/document.js';
import { readAs } from '../../../transitions/values/read-as-type.js';
import { splitZone } from '../../../transitions/values/time-zone.js';
import { wallTime } from '../local.js';
import type { Theme } from '../theme.js';

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export interface Box {
  readonly attributes: Attributes;
  readonly isTextarea?: boolean;
  readonly value?: string;
  readonly isSelect?: boolean;
  readonly options?: readonly { readonly value: string; readonly text: string; readonly isSelected: boolean }[];
}

// HTML's "valid floating-point number".
const NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A value as the control of its type spells it, or undefined if that control cannot hold it. */
function spelling({ type }: ActionInput, text: string, theme: Theme): string | undefined {
  if (text === '') return text;
  const reading = readAs(type, text);
  if ('code' in reading) return undefined;
  if (type === 'number' || type === 'integer') return NUMBER.test(text) ? text : undefined;
  const time = type === 'datetime' ? wallTime(String(reading.value), theme) : undefined;
  if (time) return time.isPlain ? time.text : undefined;
  return reading.value === text ? text : undefined;
}

function bounds(input: ActionInput, theme: Theme): Attributes {
  const [min, max] = [input.min, input.max].map((limit) => spelling(input, String(limit ?? ''), theme) || undefined);
  return { min, max };
}

function typeAttributes(input: ActionInput, theme: Theme): Attributes {
  const { type, minLength: minlength, maxLength: maxlength, pattern } = input;
  if (type === 'number') return { type, step: 'any', ...bounds(input, theme) };
  if (type === 'integer') return { type: 'number', ...bounds(input, theme) };
  // A number box would check its bounds in doubles, and take a comma in some languages.
  if (type === 'decimal') return { type: 'text', inputmode: Number(input.min) >= 0 ? 'decimal' : undefined };
  if (type === 'date') return { type, ...bounds(input, theme) };
  if (type === 'datetime') return { type: 'datetime-local', step: 'any', ...bounds(input, theme) };
  const isOwnControl = type === 'email' || type === 'url' || type === 'password';
  return { type: isOwnControl ? type : 'text', minlength, maxlength, pattern };
}

/** A time that a browser's control cannot hold, in the reader's zone: as it would be typed, or as it was. */
function timeAsText(text: string, theme: Theme): string {
  const reading = readAs('datetime', text);
  return theme.timeZone && 'value' in reading ? wallTime(String(reading.value), theme).text : splitZone(text).wall;
}

export function textBox(input: ActionInput, text: string, list: string | undefined, theme: Theme): Box {
  if (input.type === 'textarea' || /[\r\n]/.test(text)) {
    const rows = Math.min(Math.max(text.split('\n').length, input.type === 'textarea' ? 4 : 2), 16);
    return {
      isTextarea: true,
      value: text,
      attributes: { rows, minlength: input.minLength, maxlength: input.maxLength },
    };
  }
  if (input.type === 'password') return { attributes: typeAttributes(input, theme) };
  const isTyped = ['number', 'integer', 'date', 'datetime', 'email', 'url'].includes(input.type ?? '');
  const value = isTyped ? spelling(input, text, theme) : text;
  const attributes = value === undefined ? { type: 'text' } : typeAttributes(input, theme);
  return {
    attributes: {
      ...attributes,
      value: (value ?? (input.type === 'datetime' ? timeAsText(text, theme) : text)) || undefined,
      list,
    },
  };
}

/** `blank` is the text of the option that means no value, if there is to be one. */
export function selectBox(offered: readonly Option[], texts: readonly string[], blank: string | undefined): Box {
  const chosen = new Set(texts.length > 0 ? texts : blank === undefined ? [] : ['']);
  const options = new Map<string, string>(blank === undefined ? [] : [['', blank]]);
  for (const { value, text } of offered)
    options.set(String(value), text || options.get(String(value)) || String(value));
  for (const text of texts) if (!options.has(text)) options.set(text, text);
  return {
    isSelect: true,
    attributes: {},
    options: Array.from(options, ([value, text]) => ({ value, text, isSelected: chosen.has(value) })),
  };
}
