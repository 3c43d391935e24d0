// For the second of two people editing one row: each field where the stored value is not what they typed.

import type { ActionInput, RuntimeDocument } from '../../../transitions/document.js';
import { inputError } from '../../../transitions/inputs/check.js';
import { entriesOf, isEmpty, isSameValue } from '../../../transitions/inputs/check-one.js';
import { byInput } from '../../../transitions/inputs/field-names.js';
import { inputsOfLine, optionsOf } from '../../../transitions/inputs/fill.js';
import { keyOf, linesOf } from '../../../transitions/inputs/lines.js';
import type { Row } from '../../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../../transitions/phrases/catalogue.js';
import type { InputError } from '../../../transitions/problem.js';
import { isRow, listOf, own, textOf } from '../../../transitions/row.js';
import { isCompared } from './marks.js';

/** A value as its control shows it. */
function shownAs(form: RuntimeDocument, input: ActionInput, phrases: Phrases): string {
  if (input.inputs) {
    const lines = (input.rows ?? []).map((line) =>
      inputsOfLine(input, line)
        .filter(isCompared)
        .map((each) => shownAs(form, each, phrases)),
    );
    return lines.map((texts) => textOf(texts.filter((text) => text !== ''))).join('; ');
  }
  const options = optionsOf(form, input);
  const texts = listOf(input.value).map((entry) => {
    if (input.type === 'boolean') return entry ? phrases['page.yes'] : phrases['page.no'];
    return options?.find((option) => String(option.value) === String(entry))?.text ?? entry;
  });
  return textOf(texts);
}

function lineDifferences(form: RuntimeDocument, group: ActionInput, sent: unknown, phrases: Phrases): InputError[] {
  const stored = group.rows ?? [];
  const lines = linesOf(group, sent, stored) ?? [];
  const key = keyOf(group, stored);
  const label = labelOf(group);
  const changed = lines.flatMap(({ index, sent: typed = {}, stored: row }, position) => {
    const [name, line] = [`${group.name}.${index}`, say(phrases['line.name'], { label, number: position + 1 })];
    if (row === undefined)
      return key && !isEmpty(own(typed, key.name))
        ? [{ name, code: 'stale', detail: say(phrases['line.stale-removed'], { line }) }]
        : [];
    return differences(form, inputsOfLine(group, row), typed, phrases).map((error) => ({
      ...error,
      name: `${name}.${error.name}`,
      detail: say(phrases['line.error'], { line, detail: error.detail }),
    }));
  });
  const absent = stored.filter((row) => !lines.some((line) => line.stored === row));
  const added = absent.map((row) =>
    say(phrases['line.stale-added'], { label, current: shownAs(form, { ...group, rows: [row] }, phrases) }),
  );
  return [...changed, ...added.map((detail) => ({ name: group.name, code: 'stale', detail }))];
}

/** `stored` are the form's inputs, filled from the row as it is now. `form` has the labels of their values. */
export function differences(
  form: RuntimeDocument,
  stored: readonly ActionInput[],
  sent: Row,
  phrases: Phrases,
): InputError[] {
  const given = byInput(stored, sent);
  return stored.filter(isCompared).flatMap((input): InputError[] => {
    const value = own(given, input.name);
    if (value === undefined || input.readOnly) return [];
    if (input.inputs && input.multiple) return lineDifferences(form, input, value, phrases);
    if (input.inputs) {
      const inside = differences(form, inputsOfLine(input, input.rows?.[0] ?? {}), isRow(value) ? value : {}, phrases);
      return inside.map((error) => ({ ...error, name: `${input.name}.${error.name}` }));
    }
    if (isSameValue(input, entriesOf(input, value, true), input.value)) return [];
    const current = shownAs(form, input, phrases);
    return [{ ...inputError(input, current === '' ? 'stale-empty' : 'stale', phrases, { current }), code: 'stale' }];
  });
}
