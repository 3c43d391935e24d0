// The model as WeSTL goes on the wire: the specification's own keys, and everything else under `x-westl`.
import { type Action, type ActionInput, type Item, LINK_RELATIONS, type RuntimeDocument } from '../document.js';
import type { Content, Design, Row } from '../model.js';
import { defined } from '../row.js';
import { encodeReserved } from '../template.js';
import { completeTransition } from '../transition.js';
import { ACTION_KEYS, DOCUMENT_KEYS, EXTENSION, INPUT_KEYS } from './keys.js';

function pick<T extends object>(source: T, keys: readonly (keyof T)[]): Row {
  return Object.fromEntries(keys.filter((key) => source[key] !== undefined).map((key) => [key, source[key]]));
}

/** The specification's keys, other people's extensions, and ours if there are any. */
function assemble(standard: Row, theirs: Row | undefined, ours: Row): Row {
  const extension = defined(ours);
  return { ...defined(standard), ...theirs, ...(Object.keys(extension).length > 0 && { [EXTENSION]: extension }) };
}

function writeInput(input: ActionInput): Row {
  const isStandard = input.type === 'textarea' || input.type === 'select';
  return assemble({ ...pick(input, INPUT_KEYS.wstl), type: isStandard ? input.type : undefined }, input.extensions, {
    type: isStandard ? undefined : input.type,
    ...pick(input, [...INPUT_KEYS.ours, ...INPUT_KEYS.runtime]),
    inputs: input.inputs?.map(writeInput),
  });
}

export function writeAction(action: Action, ours: readonly (keyof Action)[] = ACTION_KEYS.runtime): Row {
  const inputs = action.inputs.length > 0 ? action.inputs.map(writeInput) : undefined;
  return assemble({ ...pick(action, ACTION_KEYS.wstl), inputs }, action.extensions, {
    ...pick(action, ours),
    ...(action.returns === 'file' && { returns: 'file' }),
    ...pick(action, ['formats']),
    ...(ours.includes('params') && { params: action.params?.map(writeInput) }),
  });
}

/** The library's own links, as the safe actions that WeSTL has for them. */
export function writeLinks({ links }: Pick<RuntimeDocument, 'links'>): Row[] {
  return LINK_RELATIONS.filter((name) => links[name] !== undefined).map((name) => ({
    name,
    type: 'safe',
    action: 'read',
    href: links[name],
    rel: [name],
  }));
}

export function writeItem({ data, actions, links, values, versions }: Item): Row {
  const { [EXTENSION]: shadowed, ...fields } = data;
  const offered = Object.keys(actions).length > 0 ? actions : undefined;
  // A row's own field of that name moves inside the extension, where a reader finds it again.
  return assemble({}, fields, { actions: offered, links, values, versions, shadowed });
}

function writeContent(content: Content | undefined): Row | undefined {
  return content && { type: content.type ?? 'text', text: content.text };
}

/** A runtime document without its actions and its data. */
export function writeEnvelope(document: RuntimeDocument): Row {
  const { title, content, related, collection, kind, total, sort, progress, form } = document;
  return assemble(
    { title, content: writeContent(content), related: Object.keys(related).length > 0 ? related : undefined },
    document.extensions,
    { single: collection ? undefined : true, kind, total, sort, export: document.export, progress, form },
  );
}

/** A runtime document as WeSTL. */
export function writeWstl(document: RuntimeDocument): { wstl: Row } {
  const actions = [...document.actions, ...document.itemActions].map((action) => writeAction(action));
  return {
    wstl: {
      ...writeEnvelope(document),
      actions: [...writeLinks(document), ...actions],
      data: document.items.map(writeItem),
    },
  };
}

/** A design as WeSTL. `readDesign` gives the same transitions back. */
export function writeDesign(design: Design): { wstl: Row } {
  const actions = design.transitions.map(completeTransition).map((action) => {
    // WeSTL's href is a URI, so a template cannot stand there.
    const isUri = action.href === undefined || encodeReserved(action.href) === action.href;
    return writeAction(isUri ? action : { ...action, href: undefined, template: action.href }, [
      ...ACTION_KEYS.runtime,
      ...ACTION_KEYS.design,
    ]);
  });
  const { title, content, data, related } = design;
  return {
    wstl: assemble(
      { title, content: writeContent(content), actions, data, related },
      design.extensions,
      pick(design, DOCUMENT_KEYS.design),
    ),
  };
}
