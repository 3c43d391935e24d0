// The layout round a page. Its shape is the same for most pages of a service, so each shape is rendered once.
import type { RuntimeDocument } from '../../transitions/document.js';
import { say } from '../../transitions/phrases/catalogue.js';
import { encodeValue } from '../../transitions/template.js';
import { layoutModel, originOf } from '../../views/layout.js';
import { type Stencil, stencilOf } from '../../views/stencil.js';
import type { RenderContext } from '../representor.js';
import type { Theme } from './theme.js';
import { linkUrl, splitUrl, withQuery } from './url.js';

export interface Inside {
  readonly title: string;
  readonly body: string;
  readonly menu: readonly string[];
}

function knownShapes(): Map<number, Pick<RenderContext, 'base' | 'serviceTitle'> & { readonly stencil: Stencil }> {
  return new Map();
}

/** The page's URL, ready for one more parameter. Error pages have no other formats to link to. */
function stemOf({ links, problem }: RuntimeDocument, base: string | undefined): string {
  const self = base === undefined || problem ? undefined : linkUrl(links.self, originOf(base));
  if (self === undefined) return '';
  const { path, query } = splitUrl(self);
  return query === '' ? `${path}?` : withQuery(`${path}?${query}`, [['_format', '']]).slice(0, -'_format='.length);
}

export function framed(inside: Inside, document: RuntimeDocument, context: RenderContext, theme: Theme): string {
  const { base, serviceTitle, formats } = context;
  const { phrases } = theme;
  const isRefusedForm = document.problem !== undefined && document.form !== undefined;
  const title = isRefusedForm ? say(phrases['page.error'], { title: inside.title }) : inside.title;
  const stem = stemOf(document, base);
  const reference = linkUrl(document.links['service-doc'], originOf(base ?? '')) ?? '';
  const user = context.userName ? say(phrases['page.user'], { name: context.userName }) : '';
  const texts = [title, inside.body, stem, reference, user, ...inside.menu];

  // Everything that the layout branches on.
  const [isUntitled, hasFormats, hasReference] = [title === serviceTitle, stem !== '', reference !== ''];
  const shape =
    inside.menu.length * 16 +
    (user === '' ? 0 : 8) +
    (isUntitled ? 4 : 0) +
    (hasFormats ? 2 : 0) +
    (hasReference ? 1 : 0);
  const shapes = theme.keep(formats, knownShapes);
  const known = shapes.get(shape);
  if (known && known.base === base && known.serviceTitle === serviceTitle) return known.stencil(texts);

  const others = hasFormats ? formats.filter(({ name }) => name !== 'html') : [];
  const stencil = stencilOf(
    theme,
    'layout',
    texts.length,
    ([title = '', body = '', stem, reference, signedIn, ...menu]) =>
      layoutModel(theme, {
        title: isUntitled ? (serviceTitle ?? '') : title,
        body,
        phrases,
        serviceTitle,
        base,
        menu,
        user: user === '' ? undefined : signedIn,
        formats: others.map(({ name, mediaTypes }) => ({
          name,
          type: mediaTypes[0],
          href: `${stem}_format=${encodeValue(name)}`,
        })),
        reference: hasReference ? reference : undefined,
      }),
  );
  shapes.set(shape, { base, serviceTitle, stencil });
  return stencil(texts);
}
