// The languages that the library's phrases come in. Each is loaded when it is first asked for.
import type { Translation } from '../catalogue.js';

export const LANGUAGES: Readonly<Record<string, () => Promise<{ readonly PHRASES: Translation }>>> = {
  ar: () => import('./ar.js'),
  de: () => import('./de.js'),
  es: () => import('./es.js'),
  fr: () => import('./fr.js'),
  ja: () => import('./ja.js'),
  pt: () => import('./pt.js'),
  zh: () => import('./zh.js'),
};
