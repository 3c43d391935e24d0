// Watches a multipart body's bytes for what busboy would lose without a word.

/** What a part says of itself. busboy puts its defaults in place of either, and does not tell which it did. */
export interface Labels {
  readonly hasType: boolean;
  readonly charset: string | undefined;
}

export interface Audit {
  see(chunk: Buffer): void;
  /** The number of parts that the delimiters announce. busboy passes over any that it cannot read. */
  parts(): number;
  labelsOf(part: number): Labels;
  /** Whether the sender wrote U+FFFD, which busboy also puts in place of bytes that are not UTF-8. */
  sentReplacement(): boolean;
  /** Whether the sender wrote a C1 control, which busboy also makes of windows-1252's euro sign and quotes. */
  sentControl(): boolean;
}

/** busboy's own limit on the headers of a part. */
const HEAD_LENGTH = 16 * 1024;

function labelsIn(head: string): Labels {
  const type = /\r\ncontent-type:(.*(?:\r\n[ \t].*)*)/i.exec(head)?.[1];
  return { hasType: type !== undefined, charset: /;\s*charset="?([^";\s]*)/i.exec(type ?? '')?.[1] };
}

export function createAudit(boundary: string): Audit {
  const mark = `--${boundary}`;
  const labels: Labels[] = [];
  let [tail, delimiters, sentReplacement, sentControl] = ['', 0, false, false];
  /** The headers of the latest part, until they are whole. */
  let head: string | undefined;
  const addToHead = (text: string): void => {
    if (head === undefined) return;
    head += text;
    const end = head.indexOf('\r\n\r\n', head.length - text.length - 3);
    if (end === -1 && head.length < HEAD_LENGTH) return;
    labels[delimiters - 1] = labelsIn(head.slice(0, end));
    head = undefined;
  };
  return {
    see(chunk) {
      const text = tail + chunk.toString('latin1');
      let read = tail.length;
      // A mark that lies wholly in the tail has been seen before.
      const from = Math.max(tail.length - mark.length + 1, 0);
      for (let at = text.indexOf(mark, from); at !== -1; at = text.indexOf(mark, at + 1)) {
        if (delimiters > 0 && text[at - 1] !== '\n') continue;
        addToHead(text.slice(read, at));
        delimiters++;
        [head, read] = ['', at + mark.length];
      }
      addToHead(text.slice(read));
      sentReplacement ||= text.includes('\xEF\xBF\xBD');
      sentControl ||= /\xC2[\x80-\x9F]/.test(text);
      tail = text.slice(-mark.length);
    },
    parts: () => delimiters - 1,
    labelsOf: (part) => labels[part] ?? labelsIn(''),
    sentReplacement: () => sentReplacement,
    sentControl: () => sentControl,
  };
}
