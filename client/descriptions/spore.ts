// SPORE: a flat list of methods, all of them on offer on every page.
import { child, type Node } from '../../transitions/import/source/node.js';
import { type Notes, refusal } from '../../transitions/import/source/notes.js';
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { asRow, asText } from '../../transitions/wstl/read-transition.js';
import { type ClientAction, type ClientInput, EMPTY_DOCUMENT } from '../document.js';
import { isWebUrl } from '../links/url.js';
import { fromMethod } from '../readers/parts/method.js';
import { baseOf, type Entrance, ORIGIN, type Setting } from './entrance.js';
import { formatOf, placeholdersIn, sporeCall } from './spore/call.js';
import { baseIn, type Method, readMethod } from './spore/method.js';

function inputsOf(method: Method): ClientInput[] {
  const { path, required, optional, payload } = method;
  const inPath = placeholdersIn(path);
  const wholeValues = Object.values({ ...method.headers, ...method.formData }).filter((text) => /^:\w+$/.test(text));
  // Without a placeholder that the method forgot to list, the path would be some other resource's.
  const unlisted = placeholdersIn(path.replace(/\([^()]*\)|\.:format\b/g, '')).filter(
    (name) => !optional.includes(name),
  );
  const names = new Set([...required, ...inPath, ...optional, ...wholeValues.flatMap(placeholdersIn)]);
  const inputs = [...names].map((name): ClientInput => {
    const value =
      name === 'format' && (inPath.includes(name) || required.includes(name)) ? formatOf(method) : undefined;
    // One that only ends a segment, as in "/people/~:selector", has to be given but may be blank.
    const isSuffix = inPath.includes(name) && new RegExp(`[\\w~]:${name}\\b`).test(path);
    const isRequired = (required.includes(name) || unlisted.includes(name)) && !isSuffix;
    return defined({ name, untyped: true, inUrl: true, value, required: isRequired || undefined });
  });
  const isNeeded = payload === 'required' || undefined;
  return payload
    ? [...inputs, defined({ name: 'payload', untyped: true, required: isNeeded, needed: isNeeded })]
    : inputs;
}

/** Knork lists the methods in an array, each in an object of its own. */
function methodsIn(root: Node, notes: Notes): [string, Node][] {
  const methods = child(root, 'methods');
  return (Array.isArray(methods.value) ? notes.entries(methods) : [methods]).flatMap(notes.members);
}

/** As `readMethod`, with the place in what it has to say. */
function methodAt(name: string, at: Node, api: Row, notes: Notes): Method {
  try {
    const method = readMethod(name, at.value, api);
    for (const both of method.required.filter((parameter) => method.optional.includes(parameter)))
      notes.fault(at, `"${name}" lists "${both}" as both required and optional, which SPORE forbids. It is required.`);
    return method;
  } catch (error) {
    throw error instanceof TypeError ? refusal(at, error.message) : error;
  }
}

export function enterSpore(root: Node, setting: Setting, notes: Notes): Entrance {
  const api = asRow(root.value) ?? {};
  const methods = methodsIn(root, notes);
  if (methods.length === 0) throw refusal(child(root, 'methods'), 'The SPORE description has no methods.');
  const named = baseIn(api) ?? methods.map(([, { value }]) => baseIn(asRow(value) ?? {})).find(Boolean);
  const base = baseOf(named, setting);
  const shared = `${named?.replace(/\/+$/, '')}/`;
  const baseFor = ({ base: own }: Method): string => {
    if (own === undefined) return base;
    if (setting.baseUrl === undefined) return baseOf(own, { from: `${base}/` });
    return own.startsWith(shared) ? baseOf(`${base}/${own.slice(shared.length)}`, {}) : base;
  };
  /** A path that is a whole URL names a host too, which `baseUrl` replaces like any other. */
  const rebased = (method: Method): Method => {
    const { path } = method;
    if (setting.baseUrl === undefined || !isWebUrl(path)) return method;
    return { ...method, path: path.startsWith(shared) ? path.slice(shared.length) : path.replace(ORIGIN, '') };
  };

  const actionOf = (name: string, method: Method): ClientAction => {
    const [inputs, at] = [inputsOf(method), baseFor(method)];
    const known = inputs.map((input) => input.name);
    // Default parameters are often keys, so another origin gets only those that the method itself lists.
    const isHome = new URL(isWebUrl(method.path) ? method.path : at).origin === new URL(base).origin;
    const defaults = Object.entries(defined(isHome ? (setting.defaultParams ?? {}) : {})).filter(
      ([key]) => !known.includes(key),
    );
    return defined({
      name,
      ...fromMethod(method.method),
      description: method.description,
      authentication: method.authentication,
      inputs,
      open: method.isOpen || undefined,
      prepare: (values) => sporeCall(name, method, at, new Map([...defaults, ...values]), known),
    });
  };
  const actions = methods.map(([name, at]) => actionOf(name, rebased(methodAt(name, at, api, notes))));
  const define = (name: string, method: unknown): ClientAction => actionOf(name, readMethod(name, method, api));
  return { base, document: defined({ ...EMPTY_DOCUMENT, title: asText(api.name) }), actions, define };
}
