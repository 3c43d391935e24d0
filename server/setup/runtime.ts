// Everything about a service that is worked out once, at start-up.
import { createMemo } from '../../representors/common/memo.js';
import { withFormats } from '../../representors/formats.js';
import { withPhrases } from '../../representors/render.js';
import type { RenderContext, Representor } from '../../representors/representor.js';
import { type SchemaForm, schemaForm } from '../../transitions/inputs/schema/form.js';
import type { Transition } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { verbOf } from '../../transitions/transition.js';
import { translateDesign, translateInput } from '../../transitions/translate.js';
import { type BodyMemory, createBodyMemory } from './body-memory.js';
import type { ChangeNotices, Waiters } from './changes.js';
import { type Served, serving, suffixesOf } from './formats.js';
import type { KeyStore } from './key-store.js';
import { type Words, wordsIn } from './languages.js';
import { DEFAULT_LIMITS, type Limits, type ServiceOptions } from './options.js';
import type { Joined } from './resources.js';
import { buildTable, type Registration, type Table } from './table/endpoints.js';
import { verifyService } from './verify.js';

/** What all of a service's handlers and languages share. */
export interface Shared extends Pick<Joined, 'made' | 'isWritten'> {
  readonly changes: ChangeNotices;
  readonly waiters: Waiters;
  readonly keys: KeyStore;
}

export interface Runtime extends Shared, Words, Served {
  readonly options: ServiceOptions;
  readonly table: Table;
  /** Every format, whether it is served or not. */
  readonly known: readonly Representor[];
  readonly suffixes: readonly string[];
  /** The service as it answers for a transition that has `formats` of its own, or for one that has none. */
  withFormats(names: readonly string[] | undefined): Runtime;
  readonly limits: Required<Limits>;
  readonly bodies: BodyMemory;
  readonly views: RenderContext['views'];
  readonly memo: RenderContext['memo'];
  readonly publicUrl: URL | undefined;
  /** The same service in one of its `languages`, made when that is first asked for. */
  inLanguage(language: string): Promise<Runtime>;
}

/** Spells out what the service's options say of a transition. Signing in sets cookies that a replay would lack. */
function completed(transition: Transition, { once, signIn }: ServiceOptions, form: SchemaForm | undefined): Transition {
  const isOnce = once && transition.once === undefined && verbOf(transition) !== 'read' && transition.name !== signIn;
  return { ...transition, ...(form && { inputs: form.inputs }), ...(isOnce && { once }) };
}

function withVariants(plain: Omit<Runtime, 'withFormats'>): Runtime {
  const variants = new Map<readonly string[], Runtime>();
  const runtime: Runtime = {
    ...plain,
    withFormats(names) {
      if (names === undefined) return runtime;
      const variant = variants.get(names) ?? { ...runtime, ...serving(runtime.known, names) };
      variants.set(names, variant);
      return variant;
    },
  };
  return runtime;
}

export function prepare(
  given: ServiceOptions,
  registrations: ReadonlyMap<string, Registration>,
  shared: Shared,
): Runtime {
  const schemas = new Map(
    given.transitions.flatMap(({ name, schema, inputs }) =>
      schema === undefined ? [] : [[name, schemaForm(schema, inputs)] as const],
    ),
  );
  const options = {
    ...given,
    transitions: given.transitions.map((each) => completed(each, given, schemas.get(each.name))),
  };
  verifyService(options, registrations, schemas, shared.isWritten);
  const known = withFormats(options.representors);
  const suffixes = options.formatSuffix ? suffixesOf(known, options) : [];
  const limits = { ...DEFAULT_LIMITS, ...defined(options.limits ?? {}) };
  const translated = new Map<string, Promise<Runtime>>();

  const translation = async (language: string): Promise<Runtime> => {
    const words = await wordsIn(language, options, shared.made);
    const design = translateDesign(options, words.translate);
    const forms = [...schemas].map(
      ([name, form]) =>
        [name, { ...form, converted: form.converted.map((input) => translateInput(input, words.translate)) }] as const,
    );
    return withVariants({
      ...runtime,
      ...words,
      options: design,
      table: buildTable(design, registrations, new Map(forms), suffixes),
    });
  };
  const runtime: Runtime = withVariants({
    ...shared,
    options,
    table: buildTable(options, registrations, schemas, suffixes),
    known,
    suffixes,
    ...serving(known, options.formats),
    phrases: withPhrases(options.phrases),
    translate: (text) => text,
    limits,
    bodies: createBodyMemory(limits),
    views: options.views ?? {},
    memo: createMemo(),
    publicUrl: options.publicUrl === undefined ? undefined : new URL(options.publicUrl),
    inLanguage(language) {
      const made = translated.get(language) ?? translation(language);
      translated.set(language, made);
      return made;
    },
  });
  return runtime;
}
