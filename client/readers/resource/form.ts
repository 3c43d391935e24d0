// Jansen's form resource ("Form Definition Language" in his RESTful API design).
import { fieldsOf as constrainedBy } from '../../../transitions/inputs/presence.js';
import type { Row } from '../../../transitions/model.js';
import { defined, nest, toJson } from '../../../transitions/row.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { asText } from '../../../transitions/wstl/read-transition.js';
import { type ClientAction, type ClientDocument, type ClientInput, EMPTY_DOCUMENT } from '../../document.js';
import { absolute } from '../../links/url.js';
import type { Spell } from '../body/syntax.js';
import { fieldsIn, formAction, inputFrom, oursIn, withoutOwnFields } from '../parts/fields.js';
import { declaredAction } from '../parts/links.js';

const asJson: Spell = (type, attributes) => toJson({ _type: type, ...attributes });

/** XML with no types has only text. */
const numberIn = (value: unknown): unknown => (/^-?\d+(?:\.\d+)?$/.test(String(value)) ? Number(value) : undefined);

function inputOf(field: Row & { name: string }): ClientInput {
  const { name, type, min, max, minlen, maxlen, regex: pattern, multiple } = field;
  const bounds = {
    min: numberIn(min) ?? min,
    max: numberIn(max) ?? max,
    minLength: numberIn(minlen),
    maxLength: numberIn(maxlen),
  };
  const said = {
    name,
    type: type === 'string' ? 'text' : type,
    ...bounds,
    pattern,
    multiple: multiple === 'true' || multiple,
  };
  return inputFrom(said, oursIn(field));
}

/** A constraint on one field alone only says whether it is required. A field may be named by nothing but a constraint. */
function withConstraints(action: ClientAction, given: unknown, isOurs: boolean): ClientAction {
  const { constraints: all = [] } = declaredAction('', { constraints: given }, {});
  const grouped = constrainedBy(all.filter((each) => !('field' in each)));
  const mandatory = all.flatMap((each) => ('field' in each && each.sense === 'mandatory' ? each.field : []));
  const unlisted = [...new Set(constrainedBy(all))].filter(
    (name) => !action.inputs.some((input) => input.name === name),
  );
  const inputs = isOurs
    ? action.inputs
    : [...action.inputs, ...unlisted.map((name) => ({ name, untyped: true }))].map((input) =>
        mandatory.includes(input.name) ? { ...input, required: true } : input,
      );
  const isRequired = (name: string): boolean =>
    inputs.some((input: ClientInput) => input.name === name && input.required);
  const constraints = all.filter(
    (each) =>
      !('field' in each) || grouped.includes(each.field) || (each.sense === 'mandatory' && !isRequired(each.field)),
  );
  return defined({ ...action, inputs, constraints: constraints.length > 0 ? constraints : undefined });
}

/** `encoding` is the type of a resource in the syntax that the form came in, and `spell` writes that. */
export function readForm(form: Row, base: string, encoding: string, spell = asJson): ClientDocument {
  const ours = oursIn(form);
  // His table calls the target `url`, and his example `action`.
  const href = absolute(form.url ?? form.action, base);
  if (href === undefined) throw new TypeError('This is not a form: /url must be the URL that it is sent to.');
  const [name, isOurs] = [asText(ours.name) ?? 'submit', EXTENSION in form];
  const inputs = fieldsIn(form.fields).map(inputOf);
  const action = withoutOwnFields(
    withConstraints(formAction(name, form, href, encoding, inputs, base), form.constraints, isOurs),
  );
  const bodyOf: ClientAction['bodyOf'] = (values) => spell(asText(form.type) ?? 'resource', nest(values));
  return defined({
    ...EMPTY_DOCUMENT,
    title: asText(ours.title),
    links: { self: absolute(form.href, base) ?? base },
    actions: [isOurs && action.action === 'remove' ? action : { ...action, bodyOf }],
    form: name,
  });
}
