// OpenAPI 3.1, with every format that the service speaks.
import type { Design } from '../transitions/model.js';
import type { DescribeContext } from './context.js';
import { documentOf } from './openapi/document.js';
import { outlineOf } from './outline/outline.js';

export function describe(design: Design, context: DescribeContext): string {
  return documentOf(outlineOf(design, context));
}
