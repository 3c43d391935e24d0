export type { OfferedAction, OfferedInput } from './actions/offer.js';
export { createClient } from './client.js';
export type { DescriptionOptions } from './descriptions/entrance.js';
export type { SporeMethod } from './descriptions/spore/method.js';
export { ClientError } from './error.js';
export type { CallOptions } from './options.js';
export type { Cache, Logger, Middleware } from './plugins/plugin.js';
export type { Download } from './transport/download.js';
export type {
  BulkResult,
  Client,
  ClientExtensions,
  ClientOptions,
  Page,
  PageExtensions,
  Plugin,
  Resource,
  ResourceExtensions,
} from './types.js';
