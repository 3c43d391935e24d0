// The body of a failure as RFC 9457 problem details, whichever format it is in.
import type { InputError, ProblemDetails } from '../../transitions/problem.js';
import { defined, textOf } from '../../transitions/row.js';
import { asRow, asRows, asText } from '../../transitions/wstl/read-transition.js';
import { absolute } from '../links/url.js';
import { mediaTypeOf, problemIn } from './index.js';

export function problemOf(
  { status, statusText, headers }: Pick<Response, 'status' | 'statusText' | 'headers'>,
  body: unknown,
  url: string,
): ProblemDetails {
  const type = mediaTypeOf(headers.get('content-type'));
  const details = type === 'application/problem+json' ? asRow(body) : problemIn(body, type);
  const given = details ?? asRow(body) ?? {};
  const text =
    type === 'text/plain' ? asText(body)?.trim().slice(0, 500) : (asText(given.message) ?? asText(given.error));
  const errors = asRows(given.errors)?.map(
    (each): InputError => ({
      ...each,
      name: textOf(each.name ?? each.pointer ?? each.field),
      code: textOf(each.code),
      detail: textOf(each.detail ?? each.message),
    }),
  );
  const title = asText(given.title) ?? (statusText || `Status ${status}`);
  // RFC 9457, section 3.1: a member of the wrong type is ignored, and a relative one is resolved.
  const uri = (value: unknown): string | undefined => {
    const text = asText(value);
    return text === undefined || URL.canParse(text) ? text : absolute(text, url);
  };
  const own = details && { ...details, type: uri(details.type), instance: uri(details.instance) };
  return defined({ ...own, title, status, detail: asText(given.detail) ?? text, errors });
}
