// The SDK is loaded on use. Each import is written out, inside a `try`, for bundlers.
import type * as Main from '@modelcontextprotocol/server';
import type * as Stdio from '@modelcontextprotocol/server/stdio';
import { fieldOf, textOf } from '../../transitions/row.js';

export type Sdk = typeof Main;

function missing(cause: unknown): unknown {
  if (!/MODULE_NOT_FOUND/.test(textOf(fieldOf(cause, 'code')))) return cause;
  return new Error('MCP needs its SDK, which westl does not install. Run: npm install @modelcontextprotocol/server');
}

export async function loadSdk(): Promise<Sdk> {
  try {
    return await import('@modelcontextprotocol/server');
  } catch (cause) {
    throw missing(cause);
  }
}

export async function loadStdio(): Promise<typeof Stdio> {
  try {
    return await import('@modelcontextprotocol/server/stdio');
  } catch (cause) {
    throw missing(cause);
  }
}
