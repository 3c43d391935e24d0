// What the command writes. Much of it comes from a file or a server, and a terminal must not obey it.

/** Control characters are shown as escapes. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function oneLine(text: string): string {
  return printable(text.replace(/[\r\n\t\u2028\u2029]+/g, ' '));
}

/** The escapes that `printable` writes are JSON's own, so the text still parses to the same value. */
export function jsonText(value: unknown): string {
  return printable(JSON.stringify(value, undefined, 2));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A file or a pipe gets the exact bytes. A terminal gets no control characters. */
export function printDocument(text: string): void {
  process.stdout.write(process.stdout.isTTY ? printable(text.replaceAll('\r\n', '\n')).replace(/\n?$/, '\n') : text);
}

export function printWarning(text: string): void {
  console.error(`westl: warning: ${printable(text)}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message alone, with no stack trace. */
export function printError(error: unknown): void {
  console.error(`westl: ${printable(messageOf(error))}`);
}
