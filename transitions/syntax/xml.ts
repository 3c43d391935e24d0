// XML as a tree, and what its elements say of the values that they hold.
import { DOMParser, type Document, type Element } from '@xmldom/xmldom';
import type { Position } from './source.js';

export interface XmlFault {
  readonly reason: string;
  readonly position: Position;
}

export function positionOf({ lineNumber, columnNumber }: { lineNumber?: number; columnNumber?: number }): Position {
  return { line: lineNumber || 1, column: columnNumber || 1 };
}

/** The tree as far as it could be made, and the first fault. It expands no declared entity and fetches nothing. */
export function parseXml(text: string): { document?: Document; fault?: XmlFault } {
  let fault: XmlFault | undefined;
  const blank = /^\s*/.exec(text)?.[0] ?? '';
  const note = (message: string, { line, column }: Position): void => {
    const position = { line: line + blank.split('\n').length - 1, column };
    fault ??= { reason: message.split('\n')[0] ?? '', position };
  };
  try {
    const document = new DOMParser({
      // The text has been decoded strictly, so a replacement character in it is the sender's own.
      onError: (_level, message, { locator }) =>
        /replacement character/i.test(message) || note(message, positionOf(locator ?? {})),
      // XML 1.0, section 2.11. The default follows 1.1, and would change U+2028 as well.
      normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
    }).parseFromString(text.slice(blank.length), 'application/xml');
    return { document, fault };
  } catch (error) {
    note(String(error), positionOf({}));
    return { fault };
  }
}

/** The name of the value in an element. One that XML does not allow is in an attribute. */
export function nameOf(element: Element): string {
  return element.localName === 'field' ? (element.getAttribute('name') ?? 'field') : (element.localName ?? '');
}

export function isNil(element: Element): boolean {
  return /^(?:true|1)$/.test(element.getAttribute('xsi:nil') ?? '');
}

export function hasOwnText({ childNodes }: Element): boolean {
  return [...childNodes].some(
    (node) => (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE) && node.nodeValue?.trim(),
  );
}
