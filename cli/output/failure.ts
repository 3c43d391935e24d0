import { getSystemErrorMap } from 'node:util';

/** Ends the command with a message and no stack trace: 1 for a finding or a failure, 2 for wrong usage. */
export class Failure extends Error {
  readonly exitCode: 1 | 2;

  constructor(message: string, exitCode: 1 | 2 = 1) {
    super(message);
    this.exitCode = exitCode;
  }
}

export const FOLDER = 'it is a folder';

/** Why a file could not be read or written, without the system call and the path. */
export function causeOf({ code, errno = 0, message }: NodeJS.ErrnoException): string {
  return code === 'EISDIR' ? FOLDER : (getSystemErrorMap().get(errno)?.[1] ?? message);
}
