// The responses of an operation.
import type { Header, Row } from '../../transitions/model.js';
import { type Schema, TEXT } from '../notation/json-schema.js';
import { mergeHeaders, type ResponseHeader } from '../outline/headers.js';
import type { Operation } from '../outline/operation.js';
import type { Outline } from '../outline/outline.js';
import { type Status, showsResource, withStated } from '../outline/statuses.js';
import type { Components } from './components.js';
import { problemContent, successContent } from './content.js';
import { COUNT } from './envelopes/envelope.js';

const PROBLEM = '#/components/responses/Problem';

export function headerObject({ description, required, example }: Header, schema: Schema = TEXT): Row {
  return { description, required: required || undefined, schema, example };
}

function headersOf(own: readonly ResponseHeader[], { design }: Outline): Row | undefined {
  // OpenAPI has a header of this name ignored.
  const headers = mergeHeaders<ResponseHeader>(design.responseHeaders, own).filter(
    ({ name }) => !/^content-type$/i.test(name),
  );
  const entries = headers.map((one) => [one.name, headerObject(one, one.isCount ? COUNT : TEXT)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The response that all refusals share, but for those with headers of their own. */
export function problemResponse(outline: Outline, components: Components, headers: readonly Header[] = []): Row {
  return {
    description: outline.phrases['reference.other'],
    headers: headersOf(headers, outline),
    content: problemContent(outline.formats, components),
  };
}

export function responsesOf(operation: Operation, outline: Outline, components: Components): Row {
  const refusal = (own: readonly Header[]): Row =>
    own.length > 0 || operation.action.formats
      ? problemResponse({ ...outline, formats: operation.formats }, components, own)
      : { $ref: PROBLEM };
  const response = ({ status, meaning: description }: Status): Row => {
    const own = operation.responseHeaders.filter(({ statuses }) => statuses?.includes(status) ?? status < 400);
    if (status >= 400) return { ...refusal(own), description };
    const content = showsResource(status) ? successContent(operation, operation.formats, components) : undefined;
    return { description, headers: headersOf(own, outline), content };
  };
  // The library's own general statuses are left to `default`.
  const responses = withStated(operation.statuses, outline.design).map((status) => [status.status, response(status)]);
  return { ...Object.fromEntries(responses), default: refusal([]) };
}
