import { expect } from 'vitest';
import { schemaFaults } from '../representors/support/schemas.js';
import { corpora } from './corpora.js';

export const JSONAPI = 'application/vnd.api+json';

const faultsOf = corpora ? schemaFaults().jsonapi : () => [];

/** Calls a service in JSON:API. Every body is held to the specification's schema, where that is at hand. */
export function jsonApiCaller(url, common = {}) {
  return async (path, method = 'GET', data = undefined, headers = {}) => {
    const response = await fetch(new URL(path, url), {
      method,
      headers: { accept: JSONAPI, 'content-type': JSONAPI, ...common, ...headers },
      body: data === undefined ? undefined : JSON.stringify({ data }),
    });
    const text = await response.text();
    const body = text === '' ? undefined : JSON.parse(text);
    if (response.headers.get('content-type') === JSONAPI && body) expect(faultsOf(body), path).toEqual([]);
    return { status: response.status, headers: response.headers, ...body };
  };
}

export const named = (resources) => resources.map(({ type, id }) => `${type} ${id}`);
export const identifiers = (type, ...ids) => ids.map((id) => ({ type, id: String(id) }));
