// Every phrase that the library shows to a caller. `{name}` marks where a value goes.

import { own, textOf } from '../row.js';
import { FORMAT_PHRASES } from './formats.js';
import { PAGE_PHRASES } from './pages.js';
import { REFERENCE_PHRASES } from './reference.js';
import { RESOURCE_PHRASES } from './resources.js';

export const ENGLISH = {
  // The page's language (BCP 47) and direction.
  lang: 'en',
  dir: 'ltr',

  ...PAGE_PHRASES,
  ...REFERENCE_PHRASES,
  ...FORMAT_PHRASES,
  ...RESOURCE_PHRASES,

  // The notice after a transition that has no `done` of its own.
  done: 'Done: {prompt}',

  // Bulk actions.
  'bulk.done': '{prompt}: {done} of {count} done.',
  'bulk.failed': 'These were not done:',
  'bulk.more': 'And {count} more.',
  'bulk.none': 'No row was ticked.',
  'bulk.rows': 'For these rows ({count}):',
  'bulk.blank': 'A field that is left blank stays as it is in each row.',

  // Inputs. Each key is `input.` and the error's code.
  'input.required': '{label} is required.',
  'input.text': '{label} must be text.',
  'input.number': '{label} must be a number, such as 1.5.',
  'input.integer': '{label} must be a whole number, such as 42.',
  'input.decimal': '{label} must be a number with a point for its decimals, such as 12.50.',
  'input.scale': '{label} can have at most {scale} digits after the point.',
  'input.boolean': '{label} must be true or false.',
  'input.date': '{label} must be a real date, written like 2027-03-04.',
  'input.datetime': '{label} must be a real date and time, written like 2027-03-04T09:30:00Z.',
  'input.time-skipped': '{label} is a time that the clocks skip on that day. Give one before or after the change.',
  'input.time-repeated':
    '{label} is a time that comes twice on that day. Write {first} for the first, or {second} for the second.',
  'input.email': '{label} must be an e-mail address, such as name@example.com.',
  'input.url': '{label} must be a web address, such as https://example.com/.',
  'input.file': '{label} must be a file, sent as multipart/form-data.',
  'input.accept': '{label} must be a file of one of these types: {accept}',
  'input.object': '{label} must be an object.',
  'input.list': '{label} must be a list of objects, or fields numbered like {name}.0.NAME.',
  'input.min-items': '{label} must have {minItems} or more entries.',
  'input.max-items': '{label} can have at most {maxItems} entries.',
  'input.repeated': '{label} takes one value, not several.',
  'input.inexact': '{label} has more digits than can be kept exactly.',
  'input.character': '{label} holds a character that cannot be stored (NUL, or half of a surrogate pair).',
  'input.min': '{label} must be {min} or more.',
  'input.max': '{label} must be {max} or less.',
  'input.too-early': '{label} must be {min} or later.',
  'input.too-late': '{label} must be {max} or earlier.',
  'input.min-length': '{label} must have at least {minLength} characters.',
  'input.max-length': '{label} must have at most {maxLength} characters.',
  'input.pattern': '{label} must match the pattern {pattern}',
  'input.pattern-timeout': '{label} takes too long to check against its pattern.',
  'input.option': '{label} must be one of the options.',
  'input.no-match': '{label} has no option that matches what was typed.',
  'input.ambiguous': '{label} needs a choice from the matches.',
  'input.sort': 'There is no order "{field}". These fields work, each once, with "-" before it to descend: {fields}.',
  'input.cursor': 'This cursor is from another order. Start again from the first page.',
  'input.rows': '_rows must hold the URLs that rows give for "{prompt}".',
  'input.read-only': '{label} cannot be changed.',
  'input.one-of': 'Give one of these: {others}.',
  'input.exclusive': '{label} cannot be given together with {others}.',
  'input.incomplete': '{label} also needs {others}.',
  'input.stale': '{label} is saved as: {current}',
  'input.stale-empty': '{label} is saved empty.',
  'input.stale-taken': 'Somebody else changed {label}. This form now has what is saved.',
  'line.name': '{label} ({number})',
  'line.error': '{line}: {detail}',
  'line.stale-added': '{label} is saved with a line that is not here: {current}',
  'line.stale-removed': '{line} is no longer saved.',
  'hint.plus': 'In a URL or a form body a plus stands for a space. Write a plus as %2B.',

  // Refusals.
  'refuse.input': 'Some of the input needs correcting.',
  'refuse.not-found': 'There is nothing at this address.',
  'refuse.no-form': 'There is no form "{name}" at this address.',
  'refuse.no-options': 'The input "{name}" has no options to search.',
  'refuse.method': '{method} does not work here. These do: {allowed}.',
  'refuse.accept': 'None of the accepted media types is available. These are: {types}.',
  'refuse.format': 'There is no format "{name}". These work: {names}.',
  'refuse.media-type': 'A body of type {type} cannot be read. These can: {types}.',
  'refuse.json-as-form': 'The body is JSON, but is labelled as a form. Send Content-Type: application/json.',
  'refuse.json-as-text': 'The body is JSON, but is labelled as text. Send Content-Type: application/json.',
  'refuse.charset': 'The charset "{charset}" is not supported. Send UTF-8.',
  'refuse.part-charset': 'The charset of the part "{name}" is not supported. Send UTF-8.',
  'refuse.part':
    'A part of the body cannot be read. Each needs a bare boundary line, a well-formed Content-Disposition and CRLF line ends.',
  'refuse.partial': 'A write cannot have Content-Range. Send the whole.',
  'refuse.encoding': 'The content encoding "{encoding}" is not supported. These are: {encodings}.',
  'refuse.undecodable': 'The text is not valid {charset}. Send UTF-8, or name the charset in Content-Type.',
  'refuse.syntax': 'The body is not valid {syntax}: {reason}',
  'refuse.not-object': 'The body must be an object whose keys are the names of the inputs.',
  'refuse.duplicate': 'The key "{name}" is given twice.',
  'refuse.incomplete': 'The body ended early, or its compression is broken.',
  'refuse.body-busy':
    'Too many large requests are under way (limits.bodyMemory). Nothing was saved. Try again shortly.',
  'refuse.body-slow':
    'The body came too slowly while other requests were waiting (limits.bodyWait). Nothing was saved.',
  'refuse.body-size': 'The body is larger than the limit of {limit} bytes (limits.bodySize).',
  'refuse.depth': 'The body is nested deeper than the limit of {limit} levels (limits.depth).',
  'refuse.fields': 'The request has more than the limit of {limit} fields (limits.fields).',
  'refuse.file-size': 'The file "{name}" is larger than the limit of {limit} bytes (limits.fileSize).',
  'refuse.files': 'The request has more than the limit of {limit} files (limits.files).',
  'refuse.url': 'The URL holds a malformed percent-escape or a NUL.',
  'refuse.host': 'The Host header is missing or malformed.',
  'refuse.foreign-host': 'This service does not answer to that host name.',
  'refuse.cross-site': 'A write from another site is refused.',
  'refuse.sign-in': 'Sign in to do this.',
  'refuse.forbidden': 'You may not do this.',
  'refuse.state': '"{prompt}" is not on offer in the current state.',
  'refuse.stale':
    'Somebody else changed this in the meantime, so nothing was saved. Look at the change, then send it again.',
  'refuse.changed': 'This has changed since it had that ETag.',
  'refuse.exists': 'This exists already.',
  'refuse.no-version': 'Say which version you are changing: send If-Match with the ETag that you read.',
  'refuse.range': 'The collection has no rows in that range.',
  'refuse.bulk-size': 'There are more rows than the limit of {limit} (limits.bulk).',
  'refuse.no-export': 'This list cannot be exported.',
  'refuse.key': 'An idempotency key is 1 to 255 printable ASCII characters, bare or in quotes.',
  'refuse.key-running': 'The first request with this key is still running. Ask again in a moment.',
  'refuse.key-reused': 'This key was used for another request. Use a new key for each.',
  'refuse.key-unknown':
    'The outcome of the first request with this key is unknown. Look whether it was done before you send it with a new key.',
  'refuse.internal': 'Something went wrong on our side.',

  // The titles of problems. A status that is not here gets its name from HTTP.
  'status.400': 'Bad Request',
  'status.401': 'Unauthorized',
  'status.403': 'Forbidden',
  'status.404': 'Not Found',
  'status.405': 'Method Not Allowed',
  'status.406': 'Not Acceptable',
  'status.408': 'Request Timeout',
  'status.409': 'Conflict',
  'status.412': 'Precondition Failed',
  'status.413': 'Content Too Large',
  'status.415': 'Unsupported Media Type',
  'status.416': 'Range Not Satisfiable',
  'status.421': 'Misdirected Request',
  'status.422': 'Unprocessable Content',
  'status.428': 'Precondition Required',
  'status.500': 'Internal Server Error',
  'status.503': 'Service Unavailable',
};

/** The catalogue of everything that the library says, and the page's language. */
export type Phrases = Readonly<typeof ENGLISH> & { readonly [title: `status.${number}`]: string };

/** Every phrase in another language. */
export type Translation = Readonly<Omit<typeof ENGLISH, 'lang' | 'dir'>>;

/** Puts values into a phrase. They stay text: whoever shows the result escapes it. */
export function say(phrase: string, values: Readonly<Record<string, unknown>> = {}): string {
  return phrase.replace(/\{(\w+)\}/g, (mark, name: string) =>
    Object.hasOwn(values, name) ? textOf(own(values, name)) : mark,
  );
}

/** What to call a transition, an input or a field: its prompt, or else its name in words. */
export function labelOf({ name, prompt }: { readonly name: string; readonly prompt?: string }): string {
  if (prompt) return prompt;
  const words = name.replace(/(\p{Ll})(\p{Lu})(?=\p{Ll})/gu, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`);
  return words.replace(/(?<=.)[._-]+(?=.)/g, ' ').replace(/^./u, (first) => first.toUpperCase());
}
