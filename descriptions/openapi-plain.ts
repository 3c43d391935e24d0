// OpenAPI 3.1 for plain JSON alone, so that a generated client has one type for each body.
import type { Design } from '../transitions/model.js';
import type { DescribeContext, ServedFormat } from './context.js';
import { documentOf } from './openapi/document.js';
import { withExactTypes } from './openapi/exact-types.js';
import { JSON_TYPE } from './outline/operation.js';
import { outlineOf } from './outline/outline.js';

/** What serves no JSON is described in its default format. */
function plainOf(served: readonly ServedFormat[]): readonly ServedFormat[] {
  const json = served.findLast(({ mediaTypes }) => mediaTypes.includes(JSON_TYPE));
  return json ? [json] : served.slice(0, 1);
}

export function describe(design: Design, context: DescribeContext): string {
  return documentOf(withExactTypes(outlineOf(design, context, plainOf)), true);
}
