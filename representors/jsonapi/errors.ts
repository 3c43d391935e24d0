// A problem as JSON:API's error objects: one for each refused input, or else one for the whole.
import type { RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import type { ProblemDetails } from '../../transitions/problem.js';
import { ifAny } from '../common/extension.js';
import type { RenderContext } from '../representor.js';
import { RELATIONSHIPS } from './linkage.js';
import { isMemberName, reservesQuery } from './names.js';

const escaped = (step: string): string => step.replaceAll('~', '~0').replaceAll('/', '~1');

/** RFC 6901. Dots in an input's name nest. */
function pointerTo(name: string): string {
  if (name.startsWith(`${RELATIONSHIPS}.`))
    return `/data/relationships/${escaped(name.slice(RELATIONSHIPS.length + 1))}`;
  return ['/data/attributes', ...name.split('.').map(escaped)].join('/');
}

export function errorsOf({ problem }: RuntimeDocument & { problem: ProblemDetails }, { method }: RenderContext): Row[] {
  const { type, title, status, detail, errors = [], ...extensions } = problem;
  const members = Object.entries(extensions).filter(([name]) => isMemberName(name));
  const meta = ifAny({ type: type === 'about:blank' ? undefined : type, ...Object.fromEntries(members) });
  const whole = { status: String(status), title, detail, meta };
  if (errors.length === 0) return [whole];
  const isRead = method === 'GET' || method === 'HEAD';
  // The schema wants no error twice.
  const distinct = new Map(errors.map((error) => [JSON.stringify([error.name, error.code, error.detail]), error]));
  return [...distinct.values()].map(({ name, code, detail }) => ({
    ...whole,
    code,
    detail,
    source: isRead || (status === 400 && reservesQuery(name)) ? { parameter: name } : { pointer: pointerTo(name) },
  }));
}
