// Which formats a service serves, and which each of its transitions does.

import { asTypeName } from '../../representors/common/identity.js';
import { IN_RESERVE } from '../../representors/formats.js';
import type { Representor } from '../../representors/representor.js';
import type { Design } from '../../transitions/model.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { createNegotiator, type Format } from './negotiator.js';

type Stating = Pick<Design, 'formats' | 'transitions'>;

export interface Served {
  /** The default first. */
  readonly formats: readonly Representor[];
  readonly negotiate: (accept: string | undefined) => Format<Representor> | undefined;
}

/** Those of `known` that are named, or else all. */
export function serving(known: readonly Representor[], names: readonly string[] | undefined): Served {
  if (names) {
    const formats = names.flatMap((name) => known.filter((format) => format.name === name));
    return { formats, negotiate: createNegotiator(formats) };
  }
  const usual = createNegotiator(known.filter((format) => !IN_RESERVE.includes(format)));
  const reserve = createNegotiator(known.filter((format) => IN_RESERVE.includes(format)));
  return { formats: known, negotiate: (accept) => usual(accept) ?? reserve(accept) };
}

/** The names that count as a path's suffix. */
export function suffixesOf(known: readonly Representor[], { formats, transitions }: Stating): string[] {
  const usual = formats ?? known.flatMap((format) => (IN_RESERVE.includes(format) ? [] : format.name));
  return [...new Set([...usual, ...transitions.flatMap((transition) => transition.formats ?? [])])];
}

export function* formatFaults(known: readonly Representor[], design: Stating): Generator<string> {
  const names = known.map(({ name }) => name);
  const stated = [
    ['', design.formats] as const,
    ...design.transitions.map(({ name, formats }) => [`Transition "${name}": `, formats] as const),
  ];
  for (const [culprit, formats] of stated) {
    if (formats === undefined) continue;
    if (!Array.isArray(formats) || formats.length === 0 || new Set(formats).size < formats.length)
      yield `${culprit}formats must name each format once, the default first, as in ['json', 'html'].`;
    else {
      for (const name of formats.filter((each) => !names.includes(each)))
        yield `${culprit}formats: there is no format "${name}". ${didYouMean(String(name), names)}`;
    }
  }
}

/** A JSON:API type has only ASCII letters and digits, so two kinds can come to one. */
export function* typeWarnings({ formats, kinds = {} }: Pick<Design, 'formats' | 'kinds'>): Generator<string> {
  if (formats && !formats.includes('jsonapi')) return;
  const owners = new Map<string, string>();
  for (const name of Object.keys(kinds)) {
    const type = asTypeName(name);
    const owner = owners.get(type);
    if (owner === undefined) owners.set(type, name);
    else
      yield `The kinds "${owner}" and "${name}" both have the JSON:API type "${type}", so its clients will mix up their rows. Give each a name of its own in ASCII letters.`;
  }
}
