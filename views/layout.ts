// Puts a page's body into the layout.
import { stylesheetOf, type Templates } from './index.js';

/** What the layout is told of one page. */
export interface Framed {
  readonly title: string;
  /** The HTML inside `<main>`. */
  readonly body: string;
  readonly phrases: { readonly lang: string; readonly dir: string };
  readonly serviceTitle?: string;
  /** The URL of the mount path. Without one there is no server, and the stylesheet goes into the page. */
  readonly base?: string;
  /** The HTML of each entry. */
  readonly menu?: readonly string[];
  /** Who is signed in, in words. */
  readonly user?: string;
  readonly formats?: readonly { readonly name: string; readonly type?: string; readonly href: string }[];
  /** The URL of the API reference. */
  readonly reference?: string;
}

/** The scheme and host of a URL; nothing for a relative one. */
export function originOf(url: string): string {
  return /^https?:\/\/[^/?#]*/.exec(url)?.[0] ?? '';
}

export function layoutModel(templates: Templates, page: Framed): object {
  const { title, body, phrases, serviceTitle, base, menu, user, formats, reference } = page;
  const mount = base?.slice(originOf(base).length);
  return {
    title,
    serviceTitle,
    fullTitle: serviceTitle && serviceTitle !== title ? `${title} · ${serviceTitle}` : title,
    stylesheet: mount === undefined ? undefined : `${mount}/_style.css`,
    css: mount === undefined ? stylesheetOf(templates.views).replace(/<\/(?=style)/gi, '<\\/') : undefined,
    menu,
    user,
    body,
    formats,
    reference,
    phrases,
  };
}

export function inLayout(templates: Templates, page: Framed): string {
  return templates.render('layout', layoutModel(templates, page));
}

/** Where a service has the pages' one script, below its mount path. */
export const SCRIPT_PATH = '/_script.js';

/** Tells a page that loads the script. No text can pass for it, since a ">" in text is escaped. */
export const SCRIPT_MARK = ' data-westl></script>';

export function scriptTag(templates: Templates, base: string): string {
  return `<script src="${templates.escape(base.slice(originOf(base).length))}${SCRIPT_PATH}" defer${SCRIPT_MARK}`;
}
