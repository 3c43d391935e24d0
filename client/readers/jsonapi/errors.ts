// JSON:API's error objects, as the members of problem details.
import type { Row } from '../../../transitions/model.js';
import { asRow, asRows, asText } from '../../../transitions/wstl/read-transition.js';

/** The input that an error is about. A pointer (RFC 6901) gives a dotted name. */
function inputOf({ source }: Row): string | undefined {
  const { pointer, parameter, header } = asRow(source) ?? {};
  const path = /^\/data\/(?:(?:attributes|relationships)\/)?(.+)$/s.exec(asText(pointer) ?? '')?.[1];
  const steps = path?.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  return steps?.join('.') ?? asText(parameter) ?? asText(header);
}

export function jsonApiProblem(body: Row): Row | undefined {
  const all = asRows(body.errors) ?? [];
  const [first] = all;
  if (first === undefined) return undefined;
  const general = all.filter((error) => inputOf(error) === undefined);
  const named = all.filter((error) => inputOf(error) !== undefined);
  const details = general.flatMap(
    ({ title, detail }) => asText(detail) ?? (title === first.title ? [] : (asText(title) ?? [])),
  );
  return {
    ...asRow(first.meta),
    code: general[0]?.code ?? asRow(first.meta)?.code,
    title: first.title,
    detail: details.join(' ') || undefined,
    errors:
      named.length > 0
        ? named.map((each) => ({ ...each, name: inputOf(each), detail: each.detail ?? each.title }))
        : undefined,
  };
}
