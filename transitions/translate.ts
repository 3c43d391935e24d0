// A design in another language. A text is translated by what it says, wherever it stands.

import type { Design, Input, Scalar, Suggestion } from './model.js';
import { labelOf } from './phrases/catalogue.js';
import { defined, isScalar } from './row.js';
import { isRelatedSuggestion } from './transition.js';

export type Translate = (text: string) => string;

function inWords<T extends { readonly name: string; readonly prompt?: string; readonly description?: string }>(
  named: T,
  translate: Translate,
): T {
  const label = labelOf(named);
  return defined({
    ...named,
    prompt: translate(label) === label ? named.prompt : translate(label),
    description: named.description && translate(named.description),
  });
}

export function translateInput(input: Input, translate: Translate): Input {
  const { suggest, inputs } = input;
  const options = (entry: Suggestion | Scalar): Suggestion => {
    const { value, text } = isScalar(entry) ? { value: entry, text: undefined } : entry;
    const shown = text ?? value;
    return { value: value ?? text, text: shown === undefined ? undefined : translate(String(shown)) };
  };
  return defined({
    ...inWords(input, translate),
    suggest: suggest === undefined || isRelatedSuggestion(suggest) ? suggest : suggest.map(options),
    inputs: inputs?.map((each) => translateInput(each, translate)),
  });
}

export function translateDesign<T extends Omit<Design, 'related'>>(design: T, translate: Translate): T {
  const text = (given: string | undefined): string | undefined => given && translate(given);
  const kinds = Object.entries(design.kinds ?? {}).map(([name, kind]) => [
    name,
    defined({
      ...kind,
      prompt: text(kind.prompt),
      description: text(kind.description),
      fields: kind.fields.map((field) => inWords(field, translate)),
    }),
  ]);
  return defined({
    ...design,
    title: text(design.title),
    description: text(design.description),
    kinds: design.kinds && Object.fromEntries(kinds),
    transitions: design.transitions.map((transition) =>
      defined({
        ...inWords(transition, translate),
        done: text(transition.done),
        inputs: transition.inputs?.map((input) => translateInput(input, translate)),
      }),
    ),
  });
}
