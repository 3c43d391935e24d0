// A whole page, put together from its parts.

import { randomUUID } from 'node:crypto';
import { hasKeys, type Progress, type RuntimeDocument } from '../../transitions/document.js';
import { say } from '../../transitions/phrases/catalogue.js';
import { originOf, scriptTag } from '../../views/layout.js';
import { type Stencil, stencilOf } from '../../views/stencil.js';
import type { RenderContext } from '../representor.js';
import { sortActions } from './actions.js';
import { idOf } from './control.js';
import { dataHtml } from './data.js';
import { KEY_MARK } from './forms/hidden.js';
import { anchorsOf, place } from './forms/places.js';
import { framed } from './frame.js';
import { bulkHtml, filtersHtml } from './list.js';
import type { Theme } from './theme.js';
import { linkUrl, withQuery } from './url.js';

function problemHtml({ problem, actions, form, links, draft }: RuntimeDocument, origin: string, theme: Theme): string {
  if (problem === undefined) return '';
  const action = actions.find(({ name }) => name === form);
  const anchors = new Map(
    action && anchorsOf(place(action.inputs, '', `${idOf(action.name)}--`, draft), theme.phrases),
  );
  const errors = problem.errors?.map(({ name, code, detail }) => {
    const { id, label } = anchors.get(name) ?? {};
    // Our own messages say which field they are about. A schema's do not, nor need a handler's say which line.
    const isBare = code === 'schema' || (/\.\d+(?:\.|$)/.test(name) && !detail.startsWith(label?.split(':')[0] ?? ''));
    return {
      name,
      code,
      detail: label && isBare ? say(theme.phrases['line.error'], { line: label, detail }) : detail,
      href: id && `#${id}`,
    };
  });
  const { status, title, detail } = problem;
  const current = status === 412 ? linkUrl(links.up, origin) : undefined;
  return theme.render('problem', {
    status,
    title,
    detail,
    errors,
    current,
    hasForm: action !== undefined,
    phrases: theme.phrases,
  });
}

/** What a bulk action has left undone. */
function failuresHtml({ failures }: RuntimeDocument, theme: Theme): string {
  if (failures === undefined) return '';
  const { detail, entries } = failures;
  return theme.render('problem', {
    detail,
    errors: entries.map((entry) => ({ detail: entry })),
    phrases: theme.phrases,
  });
}

function progressHtml({ state, completed, total, detail }: Progress, theme: Theme): string {
  const { phrases } = theme;
  const isCounted = completed !== undefined && total !== undefined && total > 0;
  // A bar with no value moves for ever, which is right only while the work is running.
  const max = isCounted ? total : state === 'running' ? undefined : 1;
  const value = isCounted ? Math.min(Math.max(completed, 0), total) : Number(state === 'done');
  const count = isCounted ? say(phrases['page.progress'], { completed, total }) : completed;
  return theme.render('progress', { state, label: phrases[`page.${state}`], count, value, max, detail, phrases });
}

function pagerHtml(document: RuntimeDocument, origin: string, theme: Theme): string {
  const { phrases } = theme;
  const links = [];
  for (const rel of ['first', 'prev', 'next'] as const) {
    const href = linkUrl(document.links[rel], origin);
    if (href !== undefined) links.push({ rel, href, label: phrases[`page.${rel}`] });
  }
  const total = document.total
    ? say(phrases['page.total'], {
        total: theme.timeZone ? document.total.toLocaleString(phrases.lang) : document.total,
      })
    : '';
  return total === '' && links.length === 0 ? '' : theme.render('pager', { links, total, phrases });
}

function knownShapes(): Map<number, Stencil> {
  return new Map();
}

/** The page view branches only on which of its parts are empty, so each such shape is rendered once. */
function bodyHtml(parts: Readonly<Record<string, string>>, theme: Theme): string {
  const texts = Object.values(parts);
  const shape = texts.reduce((bits, text) => bits * 2 + (text === '' ? 0 : 1), 0);
  const shapes = theme.keep(theme, knownShapes);
  const stencil = shapes.get(shape) ?? pageStencil(Object.keys(parts), texts.map(Boolean), theme);
  shapes.set(shape, stencil);
  return stencil(texts);
}

function pageStencil(names: readonly string[], isFilled: readonly boolean[], theme: Theme): Stencil {
  return stencilOf(theme, 'page', names.length, (texts) => ({
    ...Object.fromEntries(names.map((name, index) => [name, isFilled[index] ? texts[index] : ''])),
    phrases: theme.phrases,
  }));
}

export function pageHtml(document: RuntimeDocument, context: RenderContext, theme: Theme, content: string): string {
  const { links, progress, form } = document;
  const origin = originOf(context.base ?? '');
  const title = document.title?.trim() || context.serviceTitle || theme.phrases['page.untitled'];
  const { menu, controls, searches, forms, enhanced } = sortActions(document, context, origin, theme);
  const bulk = bulkHtml(document, origin, theme);
  const download = document.items.length > 0 ? linkUrl(document.export, origin) : undefined;
  if (download)
    controls.push(
      theme.render('control', {
        name: '_all',
        label: theme.phrases['page.export'],
        verb: 'read',
        href: withQuery(download, [['_format', 'csv']]),
        phrases: theme.phrases,
      }),
    );
  const parts = {
    transition: context.transition ?? '',
    title,
    notice: document.notice ?? '',
    controls: controls.join(''),
    content,
    problem: problemHtml(document, origin, theme) + failuresHtml(document, theme),
    progress: progress ? progressHtml(progress, theme) : '',
    searches: searches.join('') + filtersHtml(document, origin, theme),
    rows: dataHtml(document, title, origin, theme),
    pager: bulk + pagerHtml(document, origin, theme),
    forms: forms.join(''),
    back: (form === undefined && linkUrl(links.up, origin)) || '',
  };
  const script =
    (enhanced.length > 0 || bulk !== '') && context.base !== undefined ? scriptTag(theme, context.base) : '';
  const html = framed({ title, body: bodyHtml(parts, theme) + script, menu }, document, context, theme);
  if (!hasKeys(document)) return html;
  // A page that no server has made may be opened any number of times, so it has no key.
  const key = context.base === undefined ? '' : theme.escape(document.draft?.key ?? randomUUID());
  return html.replaceAll(KEY_MARK, () => key);
}
