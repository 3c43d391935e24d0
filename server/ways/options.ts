// The way of OPTIONS: the methods of a path, with a description of what is there and below.

import { RESTDOC_TYPE } from '../../descriptions/formats.js';
import { addressOf, beginsWith } from '../../descriptions/outline/paths.js';
import { Problem } from '../../transitions/problem.js';
import { type Answer, answerWith, type HeaderValues } from '../answer/answer.js';
import { bodyTypes } from '../request/body/read-body.js';
import { refusal } from '../request/problems.js';
import { allowedMethods, type Routed } from '../request/route.js';
import type { Addressed } from '../request/stages.js';
import { describeContext, publicDesign } from '../setup/describe-context.js';
import type { Runtime } from '../setup/runtime.js';
import type { Route } from '../setup/table/endpoints.js';
import { causeOf } from './as-caller.js';
import { asReader, describedFor, prepareDescriptions } from './description.js';

/** Whether OPTIONS on a path that is no route still has something to describe. */
export function describesPath(runtime: Runtime, path: string): boolean {
  const { descriptions = true } = runtime.options;
  if (descriptions === false) return false;
  // Under a guard only whole segments count, or else a stranger could spell out the paths letter by letter.
  return runtime.memo(runtime, prepareDescriptions).paths.some((own) => beginsWith(own, path, descriptions !== true));
}

/** RFC 9110, sections 10.2.1 and 14.3, and RFC 5789, section 3.1. */
function capabilities(addressed: Addressed, route: Route): HeaderValues {
  const patch = route.methods.get('PATCH');
  const paging = route.methods.get('GET')?.action.paging;
  return {
    allow: allowedMethods(addressed, route),
    ...(paging !== undefined && paging !== 'cursor' && { 'accept-ranges': 'resources' }),
    ...(patch && {
      'accept-patch': bodyTypes(addressed.runtime.withFormats(patch.action.formats), patch.action).join(', '),
    }),
  };
}

async function describeRoute(addressed: Addressed, routed: Routed | undefined): Promise<Answer> {
  const { runtime, path, base } = addressed;
  const [{ outlineOf }, { describeBelow }] = await Promise.all([
    import('../../descriptions/outline/outline.js'),
    import('../../descriptions/restdoc.js'),
  ]);
  const described = describedFor(addressed);
  described.outline ??= outlineOf(publicDesign(runtime), describeContext(runtime, base));
  const href = routed?.route.endpoints[0]?.template.source;
  const text = describeBelow(described.outline, path, href && addressOf(href).path);
  return answerWith(200, RESTDOC_TYPE, text, routed ? capabilities(addressed, routed.route) : {});
}

export async function answerOptions(addressed: Addressed, routed: Routed | undefined): Promise<Answer> {
  const methodsAlone = async (): Promise<Answer> => {
    if (routed === undefined) throw refusal(addressed.runtime, 404, 'not-found');
    return { status: 204, headers: { allow: allowedMethods(addressed, routed.route) } };
  };
  try {
    return await asReader(addressed, (isAdmitted) => (isAdmitted ? describeRoute(addressed, routed) : methodsAlone()));
  } catch (error) {
    // Credentials that `identify` refuses cost the caller the description, but not `Allow`.
    if (causeOf(error) instanceof Problem) return methodsAlone();
    throw error;
  }
}
