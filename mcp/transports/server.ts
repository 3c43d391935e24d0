// The tools as an MCP server, for either transport.
import type { Server } from '@modelcontextprotocol/server';
import { toJson } from '../../transitions/row.js';
import type { Connection } from '../service/connection.js';
import { callTool, type Outcome } from '../tools/call.js';
import { READ, WRITE } from '../tools/list.js';
import type { Sdk } from './sdk.js';

export interface Listeners {
  /** Hears of a fault in a program, such as a plugin. The agent is told only that there was one. */
  readonly onError: (error: unknown) => void;
  readonly onUnauthorized?: (response: Response, message: string) => void;
}

/** The version is that of the tools. A bundle has no package.json to take another from. */
const IDENTITY = { name: 'westl', version: '1.1.0' };

const FAULT = {
  error: 'internal',
  message: 'These tools failed. If this was a write, read and see whether it was done.',
};

/** The SDK's higher layer would answer wrong arguments in its own words, which tell an agent less. */
export function serverFor(sdk: Sdk, connection: Connection, { onError, onUnauthorized }: Listeners): Server {
  const tools = connection.write ? [READ, WRITE] : [READ];
  const server = new sdk.Server(IDENTITY, { capabilities: { tools: {} } });
  server.setRequestHandler('tools/list', () => ({ tools }));
  server.setRequestHandler('tools/call', async ({ params }, { mcpReq: { signal } }) => {
    const tool = tools.find(({ name }) => name === params.name);
    if (tool === undefined) {
      const names = tools.map(({ name }) => name).join(' and ');
      throw new sdk.ProtocolError(sdk.INVALID_PARAMS, `There is no such tool. This server has only ${names}.`);
    }
    const { result, isError, unauthorized } = await callTool(
      { ...connection, signal },
      tool,
      params.arguments ?? {},
    ).catch((error): Outcome => {
      signal.throwIfAborted();
      onError(error);
      return { result: FAULT, isError: true };
    });
    if (unauthorized) onUnauthorized?.(unauthorized, String(result.message));
    return { content: [{ type: 'text', text: toJson(result) }], structuredContent: result, isError };
  });
  return server;
}
