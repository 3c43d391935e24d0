import type { Row } from '../transitions/model.js';

export type ToolErrorCode =
  'bad-arguments' | 'outside' | 'not-a-page' | 'not-offered' | 'version-needed' | 'stale' | 'rows-failed';

/** A call that an agent can correct. The message is ours alone: whatever came from the service is in `data`. */
export class ToolError extends Error {
  readonly code: ToolErrorCode;
  readonly data: Row;

  constructor(code: ToolErrorCode, message: string, data: Row = {}) {
    super(message);
    this.code = code;
    this.data = data;
  }
}
