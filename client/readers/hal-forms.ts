// HAL-FORMS: HAL, with a template for each form.
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { asNumber, asRow, asText } from '../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientDocument, ClientInput } from '../document.js';
import { absolute } from '../links/url.js';
import { readHal } from './hal.js';
import { fieldsIn, formAction, inputFrom, oursIn } from './parts/fields.js';
import { linkedUrls, optionsIn } from './parts/linked-options.js';

function inputOf(property: Row & { name: string }, names: readonly string[], base: string): ClientInput {
  const { name, prompt, required, readOnly, regex, min, max, minLength, maxLength, type } = property;
  const value = property.templated === true ? undefined : property.value;
  const said = { name, prompt, required, readOnly, pattern: regex, min, max, minLength, maxLength, type, value };
  const ours = oursIn(property);
  const options = asRow(property.options) ?? {};
  const fields = {
    valueField: asText(options.valueField) ?? 'value',
    promptField: asText(options.promptField) ?? 'prompt',
  };
  const link = asRow(options.link) ?? {};
  const [suggest, urls] = [
    Array.isArray(options.inline) ? optionsIn(options.inline, fields) : undefined,
    linkedUrls(
      link,
      names.filter((other) => other !== name),
      base,
    ),
  ];
  if (suggest === undefined && urls === undefined) return inputFrom(said, ours);

  const selected: unknown[] = Array.isArray(options.selectedValues) ? options.selectedValues : [];
  const [least = 0, most] = [asNumber(options.minItems), asNumber(options.maxItems)];
  const multiple = ours.multiple === true || (most ?? Math.max(selected.length, least)) > 1;
  const input = inputFrom(
    {
      ...said,
      // Options on a search box are only suggestions.
      type: type === 'search' ? 'text' : 'select',
      suggest: ours.type === 'boolean' ? undefined : suggest,
      value: selected.length === 0 ? value : multiple ? selected : selected[0],
      required: required === true || least > 0 || undefined,
      multiple: multiple || undefined,
    },
    ours,
  );
  const linkedOptions =
    suggest || urls === undefined ? undefined : { ...fields, ...urls, type: asText(link.type) ?? 'application/json' };
  // With no limit given, servers mean one value as often as a list, so the caller's own shape is sent.
  return defined({ ...input, linkedOptions, untyped: (most === undefined && !multiple) || undefined });
}

function templatesIn(resource: Row, self: string | undefined, base: string): ClientAction[] {
  return Object.entries(asRow(resource._templates) ?? {}).flatMap(([name, given]) => {
    const template = asRow(given);
    const href = absolute(template?.target || undefined, base) ?? self;
    if (template === undefined || href === undefined) return [];
    const properties = fieldsIn(template.properties).filter((property) => property.name !== '');
    const names = properties.map((property) => property.name);
    const inputs = properties.map((property) => inputOf(property, names, base));
    return formAction(name, template, href, asText(template.contentType) || 'application/json', inputs, base);
  });
}

export function readHalForms(body: unknown, url: string): ClientDocument {
  // A form that is a document of its own may be told its target in its URL.
  const target = absolute(new URL(url).searchParams.get('_htarget'), url);
  return readHal(body, url, (resource, self) =>
    templatesIn(resource, self, url).map((action) =>
      target && resource === body ? { ...action, href: target } : action,
    ),
  );
}
