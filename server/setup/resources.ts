// How resources join a service: they hand it transitions, kinds, lists and handlers like any others.

import { withPhrases } from '../../representors/render.js';
import type { Kind, Transition } from '../../transitions/model.js';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { fieldOf, textOf } from '../../transitions/row.js';
import type { RelatedLists, ServiceOptions } from './options.js';
import type { Registration } from './table/endpoints.js';

export const MOUNT = Symbol('mount');

/** A text that was made of a phrase, so that it can be made again in another language. */
export interface MadeText {
  readonly key: keyof Phrases;
  readonly values: Readonly<Record<string, string | readonly string[]>>;
}

/** What resources are told of the service that they join. */
export interface Host {
  readonly transitions: readonly Transition[];
  readonly identifies: boolean;
  /** A phrase as a text that the service can translate. Its values must be names and labels, never a caller's text. */
  readonly say: (key: MadeText['key'], values?: MadeText['values']) => string;
}

export interface Mounted {
  /** The service's own, and those of the resources. */
  readonly transitions: readonly Transition[];
  readonly kinds: Readonly<Record<string, Kind>>;
  readonly related: RelatedLists;
  /** The guards and the handler of a transition, given those of its `.on`, if any. */
  readonly register: (name: string, given: Registration | undefined) => Registration | undefined;
}

export interface Mountable {
  readonly [MOUNT]: (all: readonly Mountable[], host: Host) => Mounted;
}

/** What the compiler knows of a resource. No value has this property. */
export declare const TYPES: unique symbol;

export interface Typed<Transitions = Transition, Name = string, Item = unknown, User = never> extends Mountable {
  readonly [TYPES]?: { transitions: Transitions; kind: Name; item: Item; takes: (user: User) => void };
}

export type TransitionsIn<Resources extends readonly Typed[]> = NonNullable<
  Resources[number][typeof TYPES]
>['transitions'];

/** What a transition loads with no `load` of its own: the row of the resource whose kind it has. */
export type ItemFor<Resources extends readonly Typed[], One> = One extends {
  kind: infer Name;
  href: `${string}{id}${string}`;
}
  ? [Extract<NonNullable<Resources[number][typeof TYPES]>, { kind: Name }>] extends [never]
    ? undefined
    : Extract<NonNullable<Resources[number][typeof TYPES]>, { kind: Name }>['item']
  : undefined;

export interface Joined {
  readonly options: ServiceOptions;
  readonly made: ReadonlyMap<string, MadeText>;
  /** Whether the user wrote a transition. */
  readonly isWritten: (transition: Transition) => boolean;
  readonly registered: (given: ReadonlyMap<string, Registration>) => ReadonlyMap<string, Registration>;
}

function merged<T>(what: string, ours: Readonly<Record<string, T>>, theirs: object = {}): Record<string, T> {
  const taken = Object.keys(theirs).find((name) => Object.hasOwn(ours, name));
  if (taken !== undefined) throw new TypeError(`A resource makes the ${what} "${taken}" already. Rename one.`);
  return { ...theirs, ...ours };
}

export function withResources({
  resources,
  ...options
}: ServiceOptions & { readonly resources?: readonly Mountable[] }): Joined {
  const made = new Map<string, MadeText>();
  if (resources === undefined) return { options, made, isWritten: () => true, registered: (given) => given };
  if (!Array.isArray(resources) || resources.length === 0 || !resources.every((each) => each?.[MOUNT]))
    throw new TypeError('resources must be an array of one or more results of defineResource.');
  const phrases = withPhrases(options.phrases);
  const { transitions, kinds, related, register }: Mounted = resources[0][MOUNT](resources, {
    transitions: options.transitions ?? [],
    identifies: options.identify !== undefined,
    say(key: MadeText['key'], values: MadeText['values'] = {}): string {
      const text = say(phrases[key] ?? '', values);
      made.set(text, { key, values });
      return text;
    },
  });
  const written = new Set(options.transitions?.map(({ name }) => name));
  const registered = (given: ReadonlyMap<string, Registration>): Map<string, Registration> =>
    new Map(
      transitions.flatMap(({ name }) => {
        const registration = register(name, given.get(name));
        return registration ? [[name, registration] as const] : [];
      }),
    );
  return {
    options: {
      ...options,
      // Their writes are once without being asked to be, so a user with no id must not make them fail.
      userId: options.userId ?? ((user) => textOf(fieldOf(user, 'id') ?? user)),
      transitions,
      kinds: merged('kind', kinds, options.kinds),
      related: merged('related list', related, options.related),
    },
    made,
    isWritten: ({ name }) => written.has(name),
    registered,
  };
}
