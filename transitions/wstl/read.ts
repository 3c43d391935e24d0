// Reads a parsed WeSTL document, ours or anybody's, as a design or as a runtime document.
import {
  type Action,
  type ActionInput,
  type Item,
  LINK_RELATIONS,
  type Progress,
  type RuntimeDocument,
} from '../document.js';
import type { Content, Design, Input, Row } from '../model.js';
import { defined, fieldOf, isRow, isScalar, own } from '../row.js';
import { compileTemplate, linkTo } from '../template.js';
import { completeTransition, hasTarget, verbOf } from '../transition.js';
import { DOCUMENT_KEYS, EXTENSION, LATER_KEYS } from './keys.js';
import {
  asFlag,
  asNumber,
  asRow,
  asRows,
  asText,
  asTexts,
  entriesWhere,
  oneOf,
  readDocumented,
  readKind,
  readTransitions,
  unfold,
} from './read-transition.js';

/** A key of the other mode is somebody's extension here, and so is passed on. */
function rootOf(json: unknown, mode: 'design' | 'runtime'): ReturnType<typeof unfold> {
  const root = asRow(asRow(json)?.wstl);
  if (root === undefined)
    throw new TypeError('This is not a WeSTL document: its root must be an object with the key "wstl".');
  return unfold(root, [...DOCUMENT_KEYS.wstl, ...DOCUMENT_KEYS[mode]], LATER_KEYS.document);
}

function readContent(content: unknown): Content | undefined {
  const text = asText(content) ?? asText(asRow(content)?.text);
  const type = oneOf(['html', 'markdown'] as const, asRow(content)?.type) ?? 'text';
  return text === undefined ? undefined : { type, text };
}

export function readProgress(progress: unknown): Progress | undefined {
  if (!isRow(progress)) return undefined;
  const state: Progress['state'] = oneOf(['done', 'failed'] as const, progress.state) ?? 'running';
  return defined({
    state,
    completed: asNumber(progress.completed),
    total: asNumber(progress.total),
    detail: asText(progress.detail),
  });
}

/** A server's answer may stand in for a design, but its searches and the lines that its forms hold are no part of one. */
function declared({ options: _, rows: __, ...input }: Input & Pick<ActionInput, 'options' | 'rows'>): Input {
  return input.inputs ? { ...input, inputs: input.inputs.map(declared) } : input;
}

export function readSort(sort: unknown): RuntimeDocument['sort'] {
  const fields = asTexts(asRow(sort)?.fields);
  const by = (asRows(asRow(sort)?.by) ?? []).map(({ field, descending }) => ({
    field: String(field),
    descending: descending === true,
  }));
  return fields && { fields, by };
}

/** A design-time document. Throws only when the root is not WeSTL's. */
export function readDesign(json: unknown): Design {
  const { flat, extensions } = rootOf(json, 'design');
  return defined({
    title: asText(flat.title),
    version: isScalar(flat.version) ? String(flat.version) : undefined,
    once: asFlag(flat.once),
    ...readDocumented(flat),
    transitions: readTransitions(flat.actions).map(({ template, ...transition }) =>
      defined({
        ...transition,
        inputs: transition.inputs?.map(declared),
        href: template || transition.href,
        // A server's answer has the URL, which is that server's own.
        bulk: typeof transition.bulk === 'string' || transition.bulk,
        // WeSTL lets "unsafe" stand alone, where a service wants the action.
        action: transition.action ?? (transition.type === 'unsafe' ? verbOf(transition) : undefined),
      }),
    ),
    kinds: entriesWhere(flat.kinds, readKind),
    content: readContent(flat.content),
    data: asRows(flat.data),
    related: entriesWhere(flat.related, asRows),
    extensions,
  });
}

/** Fills another server's template from a row. One that is malformed or cannot be filled gives no link. */
function binder(template: string | undefined): (row: Row | undefined) => string | undefined {
  try {
    const compiled = compileTemplate(template ?? '');
    return (row) => linkTo(compiled, (name) => fieldOf(row, name)) || undefined;
  } catch {
    return () => undefined;
  }
}

/** A row of `data`. `unlisted` are the item actions of a server that does not say which rows offer them. */
function readItem(
  row: Row,
  unlisted: readonly (readonly [string, ReturnType<typeof binder>])[],
  selfName: string | undefined,
): Item {
  const { [EXTENSION]: extension, ...fields } = row;
  const ours = asRow(extension) ?? {};
  const data = ours.shadowed === undefined ? fields : { ...fields, [EXTENSION]: ours.shadowed };
  const bound = unlisted.flatMap(([name, bind]) => {
    const href = bind(data);
    return href === undefined ? [] : [[name, href] as const];
  });
  const actions = { ...Object.fromEntries(bound), ...entriesWhere(ours.actions, asText) };
  return defined({
    data,
    self: selfName === undefined ? undefined : own(actions, selfName),
    actions,
    links: entriesWhere(ours.links, asText),
    values: entriesWhere(ours.values, asRow),
    versions: entriesWhere(ours.versions, asText),
  });
}

/** A runtime document. Throws only when the root is not WeSTL's. */
export function readWstl(json: unknown): RuntimeDocument {
  const { flat, extensions } = rootOf(json, 'runtime');
  const collection = flat.single !== true && Array.isArray(flat.data);
  const rows = asRows(flat.data) ?? [asRow(flat.data) ?? []].flat();
  const links: Record<string, string> = {};
  const [actions, itemActions]: [Action[], Action[]] = [[], []];
  const unlisted: [string, ReturnType<typeof binder>][] = [];

  for (const action of readTransitions(flat.actions).map(completeTransition)) {
    const { href, ...rest } = action;
    const isTemplate = href?.includes('{') ?? false;
    const relation = oneOf(LINK_RELATIONS, action.name);
    if (relation && href && !isTemplate && action.rel?.join() === relation && !action.prompt && !action.extensions)
      links[relation] = href;
    else if (collection && hasTarget(action, 'item') && (isTemplate || href === undefined)) {
      itemActions.push(isTemplate ? { ...rest, template: href } : action);
      if (isTemplate) unlisted.push([action.name, binder(href)]);
    } else
      actions.push(
        isTemplate
          ? defined({ ...rest, href: binder(href)(collection ? undefined : rows[0]), template: href })
          : action,
      );
  }

  const selfName = itemActions.find(({ rel }) => rel?.includes('item'))?.name;
  const items = rows.map((row) => readItem(row, unlisted, selfName));
  const [kind, name] = [readKind(flat.kind), asText(asRow(flat.kind)?.name)];
  return defined({
    title: asText(flat.title),
    content: readContent(flat.content),
    links,
    actions,
    itemActions,
    collection,
    items: collection ? items : items.map((item) => defined({ ...item, self: links.self })),
    kind:
      kind && name !== undefined
        ? defined({ name, ...kind, kinds: entriesWhere(asRow(flat.kind)?.kinds, readKind) })
        : undefined,
    related: entriesWhere(flat.related, asRows) ?? {},
    total: asNumber(flat.total),
    sort: readSort(asRow(asRow(asRow(json)?.wstl)?.[EXTENSION])?.sort),
    export: asText(flat.export),
    progress: readProgress(flat.progress),
    form: asText(flat.form),
    extensions,
  });
}
