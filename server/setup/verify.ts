// Checks a whole service once, so that a programmer's mistake shows at start-up with its culprit and its repair.

import { withFormats } from '../../representors/formats.js';
import type { SchemaForm } from '../../transitions/inputs/schema/form.js';
import type { Transition } from '../../transitions/model.js';
import { ENGLISH } from '../../transitions/phrases/catalogue.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { isIterable, isRow } from '../../transitions/row.js';
import { trustedOriginFaults } from '../../transitions/site.js';
import { compileTemplate } from '../../transitions/template.js';
import { isOutside, methodOf } from '../../transitions/transition.js';
import { offsetsIn } from '../../transitions/values/time-zone.js';
import { designFaults } from '../../transitions/wstl/faults/table.js';
import { DOCUMENT_KEYS } from '../../transitions/wstl/keys.js';
import { tableWarnings } from '../../transitions/wstl/lint/ignored.js';
import { viewFaults } from '../../views/index.js';
import { formatFaults, typeWarnings } from './formats.js';
import { DEFAULT_LIMITS, type ServiceOptions } from './options.js';
import type { Registration } from './table/endpoints.js';
import { segmentsOf } from './table/path-tree.js';
import { sharingFaults } from './table/shared-paths.js';

type Registrations = ReadonlyMap<string, Registration>;

const OPTIONS = [
  ...['title', 'transitions', 'content', 'data', 'related', 'extensions', ...DOCUMENT_KEYS.design],
  ...['representors', 'views', 'phrases', 'identify', 'challenge', 'publicUrl', 'allowedHosts', 'trustedOrigins'],
  ...['contentSecurityPolicy', 'formatSuffix', 'descriptions', 'checkResponses', 'limits', 'changes', 'onError'],
  ...['resources', 'signIn', 'userName', 'userId', 'keys', 'languages', 'translations', 'timeZone'],
];
const GUARDS = ['load', 'loadMany', 'allow', 'when', 'omit', 'version', 'requireVersion'];

function* optionFaults({
  limits = {},
  phrases = {},
  publicUrl,
  trustedOrigins = [],
  representors = [],
  related = {},
}: ServiceOptions): Generator<string> {
  for (const [name, list] of Object.entries(related)) {
    if (isRow(list) && !isIterable(list) && (typeof list.search !== 'function' || typeof list.find !== 'function'))
      yield `The related list "${name}" needs both a search and a find function. Or give an array, or a function that gives one.`;
  }
  for (const [name, value] of Object.entries(limits)) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name))
      yield `There is no limit "${name}". ${didYouMean(name, Object.keys(DEFAULT_LIMITS))}`;
    else if (
      value !== undefined &&
      !(Number.isSafeInteger(value) && value >= (/pageSize|patternTime|bodyWait/i.test(name) ? 1 : 0))
    ) {
      yield `limits.${name} cannot be ${value}. Give a positive whole number.`;
    }
  }
  for (const key of Object.keys(phrases)) {
    if (!Object.hasOwn(ENGLISH, key) && !/^status\.\d{3}$/.test(key))
      yield `There is no phrase "${key}". ${didYouMean(key, Object.keys(ENGLISH))}`;
  }
  if (publicUrl !== undefined && !(/^https?:\/\/[^?#@]+$/.test(publicUrl) && URL.canParse(publicUrl))) {
    yield `publicUrl must be an absolute URL with no query, such as "https://example.com/api", not "${publicUrl}".`;
  }
  yield* trustedOriginFaults(trustedOrigins);
  for (const { name, mediaTypes, render } of representors) {
    const hasTypes = mediaTypes?.length > 0 && mediaTypes.every((type) => /^[a-z\d.+-]+\/[a-z\d.+_-]+$/.test(type));
    if (!/^[a-z][\w-]*$/.test(name ?? '') || !hasTypes || typeof render !== 'function') {
      yield `Representor "${name}" needs a one-word name, mediaTypes in lower case without parameters, and a render function.`;
    }
  }
}

function isLanguage(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

/** The options that concern who is calling, and in what language and zone. */
function* peopleFaults({
  transitions,
  signIn,
  identify,
  keys,
  languages,
  translations = {},
  timeZone,
}: ServiceOptions): Generator<string> {
  const names = transitions.map(({ name }) => name);
  if (signIn !== undefined && !/^(?:\/(?!\/)|https?:\/\/)[!-~]*$/.test(signIn)) {
    const href = transitions.find(({ name }) => name === signIn)?.href;
    if (href === undefined)
      yield `signIn: there is no transition "${signIn}", and it is no path or URL. ${didYouMean(signIn, names)}`;
    else if (/\{[^?&]/.test(href))
      yield `signIn: nothing could fill the path of "${signIn}". Give it one with no variables.`;
  }
  const door = transitions.find(({ name }) => name === signIn);
  if (door?.authentication && identify)
    yield `signIn: "${signIn}" has to be open to those who are not signed in. Remove its authentication.`;
  if (keys && [keys.add, keys.set, keys.delete].some((method) => typeof method !== 'function'))
    yield 'keys needs the methods add, set and delete.';
  if (languages !== undefined && (!Array.isArray(languages) || languages.length === 0))
    yield "languages must be an array such as ['en', 'de'].";
  else {
    for (const tag of languages ?? [])
      if (!isLanguage(tag)) yield `languages: "${tag}" is no language tag. Write it like "de" or "pt-BR".`;
    for (const tag of Object.keys(translations)) {
      if (!languages?.some((language) => `${language}-`.startsWith(`${tag}-`)))
        yield `translations: "${tag}" is not among the languages. Add it there.`;
    }
  }
  if (typeof timeZone === 'string' && offsetsIn(timeZone) === undefined)
    yield `timeZone: there is no zone "${timeZone}". Write it like "Europe/Oslo".`;
}

function* guardFaults(registrations: Registrations, schemas: ReadonlyMap<string, SchemaForm>): Generator<string> {
  for (const [name, { guards }] of registrations) {
    for (const key of Object.keys(guards)) {
      if (!GUARDS.includes(key)) yield `Transition "${name}": there is no guard "${key}". ${didYouMean(key, GUARDS)}`;
    }
    if (guards.loadMany && !guards.load) yield `Transition "${name}": loadMany needs a load function beside it.`;
    if (guards.omit && schemas.has(name))
      yield `Transition "${name}": omit does not work with a schema. Declare inputs.`;
    if (guards.requireVersion && !guards.version)
      yield `Transition "${name}": requireVersion needs a version function beside it.`;
  }
}

function* routeFaults(transitions: readonly Transition[], registrations: Registrations): Generator<string> {
  const sharing = new Map<string, Transition[]>();
  for (const transition of transitions) {
    const { name, href = '' } = transition;
    if (isOutside(href)) {
      if (registrations.has(name))
        yield `Transition "${name}" leads to an outside URL, so its handler would never run. Remove the handler.`;
      continue;
    }
    const segments = segmentsOf(compileTemplate(href));
    if (segments === undefined) {
      yield `Transition "${name}": "${href}" cannot be routed. Use at most one {variable} in a segment, and {+rest} only as the last segment.`;
      continue;
    }
    const key = `${methodOf(transition)} ${JSON.stringify(segments)}`;
    sharing.set(key, [...(sharing.get(key) ?? []), transition]);
  }
  for (const [first, ...others] of sharing.values()) {
    if (first === undefined) continue;
    const names = [first, ...others].map(({ name }) => name);
    const handled = names.filter((name) => registrations.has(name));
    const method = methodOf(first);
    if (method !== 'GET' && others.length > 0)
      yield `Transitions "${names.join('" and "')}" are both ${method} ${first.href}. Give one another href.`;
    else if (handled.length === 0) yield `Transition "${first.name}" has no handler. Add .on('${first.name}', …).`;
    else if (handled.length > 1)
      yield `Transitions "${handled.join('" and "')}" share GET ${first.href}, so only one can have a handler. It gets the inputs of all.`;
    else {
      const owner = others.find(({ name }) => registrations.has(name)) ?? first;
      yield* sharingFaults(
        owner,
        [first, ...others].filter((other) => other !== owner),
      );
    }
  }
}

export function verifyService(
  options: ServiceOptions,
  registrations: Registrations,
  schemas: ReadonlyMap<string, SchemaForm>,
  isWritten: (transition: Transition) => boolean,
): void {
  const { related = {}, ...design } = options;
  const ofSchemas = [...schemas].flatMap(([name, form]) =>
    form.faults.map((fault) => `Transition "${name}": ${fault}`),
  );
  // Inputs that a faulty schema gave only in part would have faults of their own.
  const faults = ofSchemas.length > 0 ? ofSchemas : [...designFaults(design, Object.keys(related))];
  // Routes can be compared only once every template is known to be sound.
  if (faults.length === 0) faults.push(...routeFaults(options.transitions, registrations));
  for (const key of Object.keys(options)) {
    if (!OPTIONS.includes(key)) faults.push(`There is no option "${key}". ${didYouMean(key, OPTIONS)}`);
  }
  faults.push(
    ...guardFaults(registrations, schemas),
    ...optionFaults(options),
    ...peopleFaults(options),
    ...formatFaults(withFormats(options.representors?.filter(({ mediaTypes }) => Array.isArray(mediaTypes))), design),
    ...viewFaults(options.views ?? {}),
  );
  if (faults.length > 0)
    throw new Error(`The service cannot start.\n${faults.map((fault) => `  - ${fault}`).join('\n')}`);
  // Services that have been released with these mistakes must still start.
  const written = { ...design, transitions: design.transitions.filter(isWritten) };
  for (const warning of [...tableWarnings(written), ...typeWarnings(design)])
    process.emitWarning(warning, 'WestlDesignWarning');
}
