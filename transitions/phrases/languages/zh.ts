import type { Phrases } from '../catalogue.js';

export const PHRASES: Partial<Phrases> = {};
