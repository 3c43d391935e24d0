// The file that `westl dump` writes and `--offline` reads: the answers to GET, by URL.
import { ClientError } from '../../../client/index.js';
import type { Fetch } from '../../../client/plugins/plugin.js';
import { mediaTypeOf, parseSpelt, readerOfType } from '../../../client/readers/index.js';
import { isJsonType, parseBody } from '../../../client/readers/parse-body.js';
import type { Row } from '../../../transitions/model.js';
import { decodeText } from '../../../transitions/syntax/decode-text.js';
import { parseText } from '../../../transitions/syntax/parse-text.js';
import { asNumber, asRow, asText, entriesWhere } from '../../../transitions/wstl/read-transition.js';
import { nameOf, readBytes } from '../../input/files.js';
import { Failure } from '../../output/failure.js';
import { redact, redactText } from '../../output/redact.js';

const FORMAT = 'westl-dump';
const VERSION = 1;
/** All that reading a page needs. The rest, cookies above all, is not kept. */
const KEPT_HEADERS = ['content-type', 'link', 'location', 'x-total-count'];

export interface Answer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: unknown;
}

/** What is kept of a response: JSON and redirects. A resource in YAML or XML is kept as JSON, where secrets can be found. */
export async function answerOf(response: Response): Promise<Answer | undefined> {
  const { status } = response;
  const headers = Object.fromEntries([...response.headers].filter(([name]) => KEPT_HEADERS.includes(name)));
  if (status >= 300 && status < 400) return { status, headers };
  const type = response.headers.get('content-type');
  if (!response.ok || !(isJsonType(mediaTypeOf(type)) || readerOfType(type))) return undefined;
  try {
    const body = parseBody(new Uint8Array(await response.clone().arrayBuffer()), type);
    const spelt = await parseSpelt(body, type);
    const label = mediaTypeOf(type).replace(/\+(?:yaml|xml)$/, '+json');
    return { status, headers: { ...headers, 'content-type': label }, body: spelt ? spelt.value : body };
  } catch {
    return undefined;
  }
}

/** Different pages whose URLs differ only in a secret would pass for each other, so none but the first page is kept. */
export function unambiguous(
  answers: ReadonlyMap<string, Answer>,
  first: string,
  passOver: (why: string) => void,
): Map<string, Answer> {
  const texts = new Map<string, string>();
  const shared = new Set<string>();
  for (const [url, answer] of answers) {
    const [key, text] = [redactText(url), JSON.stringify(redact(answer, []))];
    if ((texts.get(key) ?? text) !== text) shared.add(key);
    texts.set(key, text);
  }
  for (const key of shared) passOver(`Several pages are at ${key}, once the secret is left out.`);
  return new Map([...answers].filter(([url]) => url === first || !shared.has(redactText(url))));
}

export function dumpOf(url: string, answers: ReadonlyMap<string, Answer>, complete: boolean): Row {
  return {
    format: FORMAT,
    version: VERSION,
    url,
    savedAt: new Date().toISOString(),
    complete,
    answers: Object.fromEntries(answers),
  };
}

/** `JSON.parse` is quick and takes any depth. The other reader takes what an editor left, or says where it is broken. */
async function parseDump(text: string, path: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    return parseText(text, path);
  }
}

async function readDump(bytes: Uint8Array, path: string): Promise<Row> {
  const dump = asRow(await parseDump(decodeText(bytes, path), path));
  if (dump?.format !== FORMAT) throw new Failure(`${path} is not a dump. Make one with "westl dump URL".`);
  if (dump.version !== VERSION)
    throw new Failure(
      `${path} is a dump of version ${JSON.stringify(dump.version)}, and this westl reads version ${VERSION}.`,
    );
  return dump;
}

/** A `fetch` that answers from a dump and never touches the network. */
export async function fetchFromDump(file: string): Promise<Fetch> {
  const path = nameOf(file);
  const dump = await readDump(await readBytes(file), path);
  // Redacted again, since the release that saved it may have known fewer names for a secret.
  const answers = new Map(Object.entries(asRow(dump.answers) ?? {}).map(([url, answer]) => [redactText(url), answer]));
  return async ({ url }) => {
    const answer = asRow(answers.get(redactText(url)));
    if (answer === undefined)
      throw new ClientError('bad-answer', `${redactText(url)} is not in ${path}, a dump of ${dump.url}.`);
    const init = { status: asNumber(answer.status), headers: entriesWhere(answer.headers, asText) };
    try {
      return new Response(answer.body === undefined ? null : JSON.stringify(answer.body), init);
    } catch (cause) {
      throw new ClientError('bad-answer', `${path} is damaged at ${redactText(url)}. Make it again.`, { cause });
    }
  };
}
