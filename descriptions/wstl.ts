// The design-time WeSTL document, which loads back into the same transitions.
import type { Design } from '../transitions/model.js';
import { writeDesign } from '../transitions/wstl/write.js';

export function describe(design: Design): string {
  return `${JSON.stringify(writeDesign(design), null, 2)}\n`;
}
