// The data alone: an array for a collection, an object for one resource.
import { toJson } from '../transitions/row.js';
import type { Representor } from './representor.js';

export const json: Representor = {
  name: 'json',
  mediaTypes: ['application/json'],
  writes: 'rows',
  render: ({ collection, items }) => toJson(collection ? items.map(({ data }) => data) : (items[0]?.data ?? {})),
};
