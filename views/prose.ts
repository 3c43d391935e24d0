// Anybody's Markdown or HTML, as HTML that can run nothing and load nothing from another site.
import type { Attributes, IOptions, Tag } from 'sanitize-html';

export const LINK_SCHEMES = ['http', 'https', 'mailto', 'tel'];

const BLOCKS = 'h2 h3 h4 h5 h6 p div blockquote pre hr ul ol li dl dt dd figure figcaption';
const INLINE = 'a img br span b strong i em u s del ins mark small sub sup code kbd samp var q cite abbr time';
const TABLES = 'table caption thead tbody tfoot tr th td';

/** An image from elsewhere would tell that site who is reading, so it becomes a link. */
function image(tagName: string, { src = '', alt = '', title }: Attributes): Tag {
  const base = 'http://relative.invalid';
  const isOwn = /^data:image\//i.test(src) || (URL.canParse(src, base) && new URL(src, base).origin === base);
  return isOwn
    ? { tagName, attribs: { src, alt, ...(title && { title }) } }
    : { tagName: 'a', attribs: { href: src }, text: alt || src };
}

const SANITISING: IOptions = {
  allowedTags: `${BLOCKS} ${INLINE} ${TABLES}`.split(' '),
  allowedAttributes: {
    '*': ['lang', 'dir', 'title'],
    a: ['href'],
    img: ['src', 'alt'],
    ol: ['start'],
    time: ['datetime'],
    td: ['colspan', 'rowspan'],
    th: ['colspan', 'rowspan', 'scope'],
  },
  allowedSchemes: LINK_SCHEMES,
  allowedSchemesByTag: { img: ['data'] },
  // The page has its own h1.
  transformTags: { h1: 'h2', img: image },
};

export async function loadSanitiser(): Promise<(html: string) => string> {
  const { default: sanitise } = await import('sanitize-html');
  // In its output a ">" is always a tag's end.
  return (html) => sanitise(html, SANITISING).replaceAll(' />', '>');
}

/** What it makes is still to be sanitised. HTML in the text stays text. */
export async function loadMarkdown(): Promise<(text: string) => string> {
  const { default: MarkdownIt } = await import('markdown-it');
  const markdown = new MarkdownIt({ html: false });
  return (text) => markdown.render(text);
}
