// The client's options for a dump: it keeps each page and each secret cookie, and takes no file.
import { looksSecret } from '../../../check/secrets/recognise.js';
import { requestLine } from '../../../client/error.js';
import { ClientError, type ClientOptions, type Middleware } from '../../../client/index.js';
import { mediaTypeOf } from '../../../client/readers/index.js';
import { isJsonType } from '../../../client/readers/parse-body.js';
import { type Answer, answerOf } from './dump-file.js';

const MAX_PAGE_BYTES = 2_000_000;

/** What a dump is not meant to hold, and so does not lack. */
export class LeftOut extends ClientError {}

export interface Recording {
  readonly answers: Map<string, Answer>;
  /** As `name=value`. */
  readonly cookies: Set<string>;
}

/** A file or an export is left at its headers. Some frameworks call every page "inline". */
async function fetchPage(request: Request): Promise<Response> {
  const response = await fetch(request);
  const disposition = response.headers.get('content-disposition');
  const isJson = isJsonType(mediaTypeOf(response.headers.get('content-type')));
  if (!response.ok || disposition === null || (isJson && /^inline/i.test(disposition))) return response;
  await response.body?.cancel();
  throw new LeftOut('bad-answer', `${requestLine(request)} gives a file, which a dump does not hold.`);
}

/** A preference such as `theme=default` is no secret, and hiding its value would spoil the pages. */
function secretCookies({ headers }: Response): string[] {
  return headers.getSetCookie().flatMap((line) => {
    const [pair = '', name = '', value = ''] = /^([^=;]*)=([^;]*)/.exec(line) ?? [];
    return /;\s*httponly/i.test(line) || looksSecret(name) || value.length >= 16 ? pair : [];
  });
}

/** It also stops a redirect that would leave the origin. */
export function recorder(origin: string, { answers, cookies }: Recording): ClientOptions {
  const middleware: Middleware = async (request, next) => {
    const other = new URL(request.url).origin;
    if (other !== origin) throw new LeftOut('bad-answer', `A redirect leads to another origin, ${other}.`);
    const response = await next(request);
    for (const cookie of secretCookies(response)) cookies.add(cookie);
    const answer = await answerOf(response);
    if (answer) answers.set(request.url, answer);
    return response;
  };
  return { plugins: [{ name: 'recorder', anyOrigin: true, middleware }], fetch: fetchPage, maxBytes: MAX_PAGE_BYTES };
}
