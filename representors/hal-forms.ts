// HAL-FORMS: HAL's links for reads, and a template for each write and each search, under the transition's name.
import type { Action, ActionInput, Option } from '../transitions/document.js';
import { actionsOf } from '../transitions/inputs/fill.js';
import type { InputType, Row } from '../transitions/model.js';
import { textOf, toJson } from '../transitions/row.js';
import { methodOf } from '../transitions/transition.js';
import { EXTENSION } from '../transitions/wstl/keys.js';
import { abilitiesOf, formExtension, ifAny, replacedRelations, rulesOf } from './common/extension.js';
import {
  bodyTypeOf,
  type FormField,
  fieldsOf,
  heldBy,
  isSearched,
  keyedForms,
  type OptionsOf,
  optionsIn,
  withHeld,
} from './common/fields.js';
import { type Dialect, pageResource, rowResource } from './common/hal-resource.js';
import { selfActionOf } from './common/links.js';
import type { Representor } from './representor.js';

// The specification has no checkbox, and no date and time with a zone.
const TYPES: Partial<Record<InputType, string>> = {
  select: 'text',
  boolean: 'text',
  datetime: 'text',
  integer: 'number',
  decimal: 'text',
};

const BOOLEANS: readonly Option[] = [true, false].map((value) => ({ value, text: String(value) }));

/** `search` is the specification's type for options that are only suggestions. */
function typeOf({ action }: Action, input: ActionInput, hasOptions: boolean): string {
  const { type = 'text', multiple, value, partial } = input;
  if (hasOptions && type === 'select' && partial) return 'search';
  if (hasOptions && type !== 'select' && type !== 'boolean' && (multiple || type === 'text')) return 'search';
  const spelt = TYPES[type] ?? type;
  // Ketting leaves a number that is 0 out of what it sends, which loses it in a replacement. Text it keeps.
  return spelt === 'number' && (action === 'replace' || input.required) && Number(value) === 0 ? 'text' : spelt;
}

/** A `value` is one string, so a field that holds several has them as its selected options. */
function optionsFor(input: ActionInput, optionsOf: OptionsOf): Row | undefined {
  const held = heldBy(input);
  const options = input.type === 'boolean' ? BOOLEANS : optionsOf(input);
  if (options === undefined && !(input.multiple && held.length > 0)) return undefined;
  const linked = input.options && {
    link: { href: input.options, templated: true, type: 'application/json' },
    promptField: 'text',
    valueField: 'value',
  };
  return {
    // A client that is given both uses the inline ones.
    ...(isSearched(input)
      ? linked
      : { inline: withHeld(options ?? [], held).map(({ text, value }) => ({ prompt: text, value })) }),
    selectedValues: held.length > 0 ? held : undefined,
    minItems: input.minItems ?? (input.required ? 1 : undefined),
    maxItems: input.multiple ? input.maxItems : 1,
  };
}

/** Some clients compile a pattern with no flags, and give up on the whole document if that fails. */
function compilesAnywhere(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern));
  } catch {
    return false;
  }
}

function propertyOf(action: Action, input: FormField, optionsOf: OptionsOf): Row {
  // The specification has no groups. Their parts follow as properties of their own.
  if (input.inputs)
    return {
      name: input.name,
      prompt: input.prompt,
      type: 'hidden',
      [EXTENSION]: rulesOf(input, optionsOf, 'name', 'prompt'),
    };
  const { name, prompt, required, readOnly, pattern, min, max, minLength, maxLength, multiple, value } = input;
  const options = optionsFor(input, optionsOf);
  const type = typeOf(action, input, options !== undefined);
  const regex = pattern && compilesAnywhere(pattern) ? pattern : undefined;
  const isExact = type === (input.type ?? 'text') && (options === undefined || type === 'text');
  return {
    name,
    prompt,
    type,
    required,
    readOnly,
    value: value === undefined || multiple ? undefined : textOf(value),
    regex,
    min: typeof min === 'number' ? min : undefined,
    max: typeof max === 'number' ? max : undefined,
    step: input.type === 'integer' ? 1 : undefined,
    minLength,
    maxLength,
    placeholder: textOf(input.example) || undefined,
    options,
    [EXTENSION]: ifAny({
      type: isExact ? undefined : (input.type ?? 'text'),
      pattern: regex ? undefined : pattern,
      min: typeof min === 'string' ? min : undefined,
      max: typeof max === 'string' ? max : undefined,
      multiple,
      minItems: input.minItems,
      maxItems: input.maxItems,
      scale: input.scale,
      currency: input.currency,
      accept: input.accept,
      partial: input.partial,
      options: input.options,
      suggest: isSearched(input) && input.value !== undefined ? optionsOf(input) : undefined,
      within: input.within,
      description: input.description,
    }),
  };
}

function templateOf(key: string, action: Action, optionsOf: OptionsOf): Row {
  return {
    title: action.prompt,
    method: methodOf(action),
    contentType: bodyTypeOf(action),
    target: action.href,
    properties: fieldsOf(action).map((input) => propertyOf(action, input, optionsOf)),
    [EXTENSION]: formExtension(action, key),
  };
}

function templatesOf(actions: readonly Action[], optionsOf: OptionsOf): Row {
  return Object.fromEntries([...keyedForms(actions)].map(([key, action]) => [key, templateOf(key, action, optionsOf)]));
}

export const halForms: Representor = {
  name: 'hal-forms',
  mediaTypes: ['application/prs.hal-forms+json'],
  render(document, { base }) {
    const optionsOf = optionsIn(document);
    const selfAction = selfActionOf(document);
    const dialect: Dialect = {
      base,
      isLink: ({ type }) => type === 'safe',
      extension: (action) => ifAny({ rel: replacedRelations(action, action === selfAction), ...abilitiesOf(action) }),
    };
    const item = (document.collection ? document.items : []).map((row) => ({
      ...rowResource(document, row, dialect),
      _templates: ifAny(templatesOf(actionsOf(document, row), optionsOf)),
    }));
    return toJson({
      ...pageResource(document, dialect),
      _templates: templatesOf(document.actions, optionsOf),
      _embedded: document.collection ? { item } : undefined,
    });
  },
};
