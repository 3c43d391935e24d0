// The service that users build: a table of transitions, and a handler for each.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Declared, Named, NameOf, Params, Spelt } from '../transitions/infer.js';
import type { Transition } from '../transitions/model.js';
import { didYouMean } from '../transitions/phrases/did-you-mean.js';
import { serve } from './pipeline.js';
import { SERVICE } from './request/guards/host-middleware.js';
import { createWaiters, localChanges } from './setup/changes.js';
import type { Guards, Handler } from './setup/handler-types.js';
import { localKeys } from './setup/key-store.js';
import type { ServiceOptions, Settings } from './setup/options.js';
import { type ItemFor, type TransitionsIn, type Typed, withResources } from './setup/resources.js';
import { prepare } from './setup/runtime.js';
import type { Registration } from './setup/table/endpoints.js';

/** Who calls a transition: somebody, where `authentication` keeps out everybody else. */
type Caller<One, User, SignedIn> = (One extends { authentication: infer Own } ? Own : SignedIn) extends true
  ? [NonNullable<User>] extends [never]
    ? User
    : NonNullable<User>
  : User;

/** The service's own transitions and those of its resources. */
type Whole<T extends readonly Transition[], Resources extends readonly Typed[]> = [Resources[number]] extends [never]
  ? T
  : readonly (T[number] | TransitionsIn<Resources>)[];

/** A hypermedia service. */
export interface Service<
  T extends readonly Transition[] = readonly Transition[],
  User = unknown,
  Lists = unknown,
  SignedIn = false,
  Kinds = unknown,
  Resources extends readonly Typed[] = [],
> {
  /** Gives a transition its handler. */
  on<Name extends NameOf<T>>(
    name: Name,
    handler: Handler<
      T,
      Named<T, Name>,
      Caller<Named<T, Name>, User, SignedIn>,
      Lists,
      ItemFor<Resources, Named<T, Name>>,
      Kinds
    >,
  ): this;
  /** Gives a transition its guards and its handler. */
  on<Name extends NameOf<T>, Item = ItemFor<Resources, Named<T, Name>>>(
    name: Name,
    guards: Guards<Caller<Named<T, Name>, User, SignedIn>, Params<Named<T, Name>>, Item>,
    handler: Handler<T, Named<T, Name>, Caller<Named<T, Name>, User, SignedIn>, Lists, Item, Kinds>,
  ): this;
  /** Checks the whole service and gives its request handler, for `app.use` or `http.createServer`. */
  handler(): (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
  /** Wakes the long polls after a change that no request made, such as a step of background work. */
  changed(): Promise<void>;
  /** Answers the long polls now and holds no more, so that the server can close. */
  close(): void;
}

/**
 * All the transitions of a service, with those of its resources, to type a client by.
 * @example const client = createClient<TransitionsOf<typeof service>>();
 */
export type TransitionsOf<Made> =
  Made extends Service<infer T, infer _User, infer _Lists, infer _SignedIn, infer _Kinds, infer _Resources> ? T : never;

/**
 * Makes a service from a table of transitions.
 * @example
 * const service = createService({ transitions: [{ name: 'home', href: '/' }] })
 *   .on('home', () => ({ content: 'Hello.' }));
 * express().use(service.handler()).listen(3000);
 */
export function createService<
  const T extends readonly Transition[] = [],
  User = undefined,
  Lists = unknown,
  SignedIn extends boolean = false,
  Kinds = unknown,
  Resources extends readonly Typed[] = [],
>(
  given: Settings<User, Lists> & {
    readonly transitions?: Spelt<T>;
    /** What `defineResource` gave. With them `transitions` is optional, and a service with no home page gets one. */
    readonly resources?: Resources & NoInfer<readonly Typed<Transition, string, unknown, NonNullable<User>>[]>;
    readonly authentication?: SignedIn;
    readonly kinds?: Declared<Kinds> & object;
  },
): Service<Whole<T, Resources>, User, Lists, SignedIn, Kinds, Resources> {
  if (!Array.isArray(given?.transitions ?? given?.resources))
    throw new TypeError('createService needs { transitions }, an array.');
  const { options, registered, ...joined } = withResources(given as ServiceOptions);
  const names = options.transitions.map(({ name }) => name);
  const registrations = new Map<string, Registration>();
  const changes = options.changes ?? localChanges();
  const waiters = createWaiters(changes);
  const keys = options.keys ?? localKeys();

  const service = {
    on(name: string, first: Guards | Registration['handler'], second?: Registration['handler']) {
      const [guards, handler] = typeof first === 'function' ? [{}, first] : [first, second];
      if (!names.includes(name)) throw new TypeError(`There is no transition "${name}". ${didYouMean(name, names)}`);
      if (registrations.has(name)) throw new TypeError(`Transition "${name}" has a handler already. Remove one.`);
      if (typeof handler !== 'function')
        throw new TypeError(`The last argument of .on("${name}", …) must be its handler.`);
      registrations.set(name, { guards, handler });
      return service;
    },
    handler() {
      const runtime = prepare(options, registered(registrations), { changes, waiters, keys, ...joined });
      const handler = (request: IncomingMessage, response: ServerResponse, next?: () => void): void =>
        serve(runtime, request, response, next);
      return Object.assign(handler, { [SERVICE]: waiters });
    },
    async changed() {
      await changes.publish();
    },
    close: waiters.close,
  };
  // The seam where the inferred types meet a runtime that knows transitions only as data.
  return service as unknown as Service<Whole<T, Resources>, User, Lists, SignedIn, Kinds, Resources>;
}
