// Reads a body in XML. Every value stays text until its input says what it is.
import type { Document, Element } from '@xmldom/xmldom';
import type { Input, Row } from '../../transitions/model.js';
import { hasOwnText, isNil, nameOf, parseXml } from '../../transitions/syntax/xml.js';
import { refuseBody } from '../common/body.js';
import type { ReadContext } from '../representor.js';

/** An element has two tags, and may have a comment, a CDATA section and a parent of its own. */
const TAGS_PER_FIELD = 6;

function parse(text: string, context: ReadContext): Document {
  const limit = context.limits.fields;
  if (text.split('<', limit * TAGS_PER_FIELD + 1).length > limit * TAGS_PER_FIELD)
    throw refuseBody(context, 413, 'refuse.fields', { limit });
  const { document, fault } = parseXml(text);
  // The parser expands no declared entity and fetches nothing; to refuse is kinder than to drop what they stand for.
  if (document?.doctype) throw refuseBody(context, 400, 'refuse.xml-doctype');
  if (document === undefined || fault)
    throw refuseBody(context, 400, 'refuse.syntax', { syntax: 'XML', reason: fault?.reason });
  return document;
}

/** `path` holds the names that lead from the root to the element. */
function objectOf(element: Element, path: readonly string[], context: ReadContext): Row {
  const members = new Map<string, unknown[]>();
  for (const child of element.children) {
    const name = nameOf(child);
    members.set(name, [...(members.get(name) ?? []), contentOf(child, [...path, name], context)]);
  }
  return Object.fromEntries(
    [...members].map(([name, all]) => [
      name,
      all.length === 1 ? all[0] : inputAt(context.transition.inputs, [...path, name])?.inputs ? all.flat() : all,
    ]),
  );
}

/** The input at the end of some element names. The name of a line's own element does not matter. */
function inputAt(inputs: readonly Input[] = [], path: readonly string[]): Input | undefined {
  const name = path.join('.');
  const input = inputs.find((each) => each.name === name || (each.inputs && name.startsWith(`${each.name}.`)));
  if (input === undefined || input.name === name) return input;
  return inputAt(input.inputs, path.slice(input.name.split('.').length + Number(input.multiple ?? false)));
}

function contentOf(element: Element, path: readonly string[], context: ReadContext): unknown {
  if (isNil(element)) return null;
  const isList = element.getAttribute('type')?.endsWith(':list');
  const children = [...element.children];
  if (children.length === 0 && !isList) {
    const text = element.textContent ?? '';
    return element.getAttribute('encoding') === 'json' ? context.parseJson(text) : text;
  }
  if (path.length >= context.limits.depth)
    throw refuseBody(context, 413, 'refuse.depth', { limit: context.limits.depth });
  if (hasOwnText(element)) throw refuseBody(context, 400, 'refuse.xml-text', { name: element.tagName });
  // A list that was typed by hand often has no `type`, so its input may say what it is.
  const input = inputAt(context.transition.inputs, path);
  if (!isList && !input?.multiple) return objectOf(element, path, context);
  // Or it is the list's element again for each line, with the line's own inputs inside.
  const isLine =
    !isList && children.some(({ tagName }) => input?.inputs?.some(({ name }) => name.split('.')[0] === tagName));
  if (isLine) return [objectOf(element, [...path, 'line'], context)];
  return children.map((child) => contentOf(child, [...path, child.tagName], context));
}

/** The root's child elements, and any attributes that it has, by name. */
export function readXml(text: string, context: ReadContext): Row | undefined {
  const root = parse(text, context).documentElement;
  if (root === null) return undefined;
  if (hasOwnText(root)) throw refuseBody(context, 400, 'refuse.xml-text', { name: root.tagName });
  const attributes = [...root.attributes].filter(({ name }) => name !== 'xmlns' && !name.includes(':'));
  return { ...Object.fromEntries(attributes.map(({ name, value }) => [name, value])), ...objectOf(root, [], context) };
}
