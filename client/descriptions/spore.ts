// SPORE: a flat list of methods, all of them on offer on every page.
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
function methodsIn({ methods }: Row): [string, unknown][] {
  return [methods].flat().flatMap((group) => Object.entries(asRow(group) ?? {}));
}

export function enterSpore(api: Row, setting: Setting): Entrance {
  const methods = methodsIn(api);
  if (methods.length === 0) throw new TypeError('The SPORE description has no methods.');
  const named = baseIn(api) ?? methods.map(([, method]) => baseIn(asRow(method) ?? {})).find(Boolean);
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
  const actions = methods.map(([name, method]) => actionOf(name, rebased(readMethod(name, method, api))));
  const define = (name: string, method: unknown): ClientAction => actionOf(name, readMethod(name, method, api));
  return { base, document: defined({ ...EMPTY_DOCUMENT, title: asText(api.name) }), actions, define };
}
