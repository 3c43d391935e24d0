// Rendering with no server.
import type { RuntimeDocument } from '../transitions/document.js';
import { ENGLISH, type Phrases } from '../transitions/phrases/catalogue.js';
import { didYouMean } from '../transitions/phrases/did-you-mean.js';
import { readWstl } from '../transitions/wstl/read.js';
import type { Views } from '../views/index.js';
import { createMemo } from './common/memo.js';
import { withFormats } from './formats.js';
import type { Representor } from './representor.js';

/** How documents look. A service and `render` take the same options. */
export interface RenderOptions {
  /** Formats of your own. */
  readonly representors?: readonly Representor[];
  /** Handlebars templates, and the stylesheet, to use in place of the built-in ones. */
  readonly views?: Views;
  /** Phrases to use in place of the English ones, and the page's language. */
  readonly phrases?: Partial<Phrases>;
}

export function withPhrases(replaced: RenderOptions['phrases'] = {}): Phrases {
  return { ...ENGLISH, ...Object.fromEntries(Object.entries(replaced).filter(([, phrase]) => phrase !== undefined)) };
}

/**
 * Renders a runtime document as text in the named format. It takes parsed WeSTL, anybody's, or the document
 * that a representor or the client gives.
 * @example await render({ wstl: { title: 'Notes', data: [{ title: 'Milk' }] } }, 'html');
 */
export async function render(
  document: RuntimeDocument | { readonly wstl: unknown },
  format: string,
  options: RenderOptions = {},
): Promise<string> {
  const formats = withFormats(options.representors);
  const representor = formats.find(({ name }) => name === format);
  if (representor === undefined)
    throw new TypeError(
      `There is no format "${format}". ${didYouMean(
        format,
        formats.map(({ name }) => name),
      )}`,
    );
  const context = { formats, phrases: withPhrases(options.phrases), views: options.views ?? {}, memo: createMemo() };
  const body = await representor.render(
    'items' in document && !('wstl' in document) ? document : readWstl(document),
    context,
  );
  return typeof body === 'string' ? body : new TextDecoder('utf-8', { ignoreBOM: true }).decode(body);
}
