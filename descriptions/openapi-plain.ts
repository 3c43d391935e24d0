// OpenAPI 3.1 for plain JSON alone, so that a generated client has one type for each body.
import type { Design } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import { documentOf } from './openapi/document.js';
import { withExactTypes } from './openapi/exact-types.js';
import { JSON_TYPE } from './outline/operation.js';
import { outlineOf } from './outline/outline.js';

export function describe(design: Design, context: DescribeContext): string {
  const formats = context.formats.filter(({ mediaTypes }) => mediaTypes.includes(JSON_TYPE)).slice(-1);
  const [byDefault] = context.formats;
  const outline = withExactTypes(outlineOf(design, { ...context, formats }));
  return documentOf(outline, { otherDefault: byDefault === formats[0] ? undefined : byDefault });
}
