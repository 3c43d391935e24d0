// A document's prose on a page.
import type { Content } from '../../transitions/model.js';
import { loadMarkdown, loadSanitiser } from '../../views/prose.js';
import type { RenderContext } from '../representor.js';
import type { Theme } from './theme.js';

export async function richContent({ type, text }: Content, { memo, views }: RenderContext): Promise<string> {
  const html = type === 'markdown' ? (await memo(views, loadMarkdown))(text) : text;
  return (await memo(views, loadSanitiser))(html);
}

export function plainContent(text: string | undefined, theme: Theme): string {
  return text ? `<p class="plain">${theme.escape(text)}</p>` : '';
}
