// Reads a resource in XML. Every value stays text until its input says what it is.
import type { Document, Element } from '@xmldom/xmldom';
import type { Input, Row } from '../../transitions/model.js';
import { refuseBody } from '../common/body.js';
import type { ReadContext } from '../representor.js';

/** An element has two tags, and may have a comment, a CDATA section and a parent of its own. */
const TAGS_PER_FIELD = 6;

async function parse(text: string, context: ReadContext): Promise<Document> {
  const limit = context.limits.fields;
  if (text.split('<', limit * TAGS_PER_FIELD + 1).length > limit * TAGS_PER_FIELD)
    throw refuseBody(context, 413, 'refuse.fields', { limit });
  const { DOMParser } = await import('@xmldom/xmldom');
  const faults: string[] = [];
  let document: Document | undefined;
  try {
    document = new DOMParser({
      // The body has been decoded strictly, so a replacement character in it is the sender's own.
      onError: (_level, message) => /replacement character/i.test(message) || faults.push(message),
      // XML 1.0, section 2.11. The default follows 1.1, and would change U+2028 as well.
      normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
    }).parseFromString(text.trimStart(), 'application/xml');
  } catch (error) {
    faults.push(String(error));
  }
  // The parser expands no declared entity and fetches nothing; to refuse is kinder than to drop what they stand for.
  if (document?.doctype) throw refuseBody(context, 400, 'refuse.xml-doctype');
  if (document === undefined || faults.length > 0)
    throw refuseBody(context, 400, 'refuse.syntax', { syntax: 'XML', reason: faults[0]?.split('\n')[0] });
  return document;
}

/** `path` holds the names that lead from the root to the element. */
function objectOf(element: Element, path: readonly string[], context: ReadContext): Row {
  const members = new Map<string, unknown[]>();
  for (const child of element.children) {
    const name = child.localName === 'field' ? (child.getAttribute('name') ?? 'field') : (child.localName ?? '');
    members.set(name, [...(members.get(name) ?? []), contentOf(child, [...path, name], context)]);
  }
  return Object.fromEntries(
    [...members].map(([name, all]) => [
      name,
      all.length === 1 ? all[0] : inputAt(context.transition.inputs, [...path, name])?.inputs ? all.flat() : all,
    ]),
  );
}

function hasOwnText({ childNodes }: Element): boolean {
  return [...childNodes].some(
    (node) => (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE) && node.nodeValue?.trim(),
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
  if (/^(?:true|1)$/.test(element.getAttribute('xsi:nil') ?? '')) return null;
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
export async function readXml(text: string, context: ReadContext): Promise<Row | undefined> {
  const root = (await parse(text, context)).documentElement;
  if (root === null) return undefined;
  if (hasOwnText(root)) throw refuseBody(context, 400, 'refuse.xml-text', { name: root.tagName });
  const attributes = [...root.attributes].filter(({ name }) => name !== 'xmlns' && !name.includes(':'));
  return { ...Object.fromEntries(attributes.map(({ name, value }) => [name, value])), ...objectOf(root, [], context) };
}
