// What a tool gives, before it is cut to size.
import type { Row } from '../../transitions/model.js';
import type { Address } from '../service/address.js';

export interface Answer {
  readonly result: Row;
  /** The page that it shows, from which any part that is cut can be read. */
  readonly address?: Address;
  readonly isError?: boolean;
}
