// The official MCP client, as an agent that checks each result's form.

import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished } from 'vitest';
import { mcpHandler } from 'westl/mcp';
import { COMMAND } from '../support/command.js';
import { listen } from '../support/listen.js';

export const basic = (name) => ({ authorization: `Basic ${btoa(`${name}:${name}-secret`)}` });

/** A list's table as an object for each row. */
export const rowsOf = ({ columns, rows }) =>
  rows.map((cells) => Object.fromEntries(columns.map((name, index) => [name, cells[index]])));

async function agentOn(transport, options) {
  const client = new Client({ name: 'test', version: '1' }, options);
  await client.connect(transport);
  onTestFinished(() => client.close());
  const tool =
    (name, fails) =>
    async (given = {}) => {
      const { content, structuredContent, isError } = await client.callTool({ name, arguments: given });
      expect(content).toEqual([{ type: 'text', text: JSON.stringify(structuredContent) }]);
      expect(isError, content[0].text).toBe(fails);
      expect(content[0].text.length).toBeLessThanOrEqual(30_000);
      return structuredContent;
    };
  return {
    client,
    read: tool('read', false),
    write: tool('write', false),
    failing: { read: tool('read', true), write: tool('write', true) },
  };
}

export function agentAt(url, headers = {}, options = {}) {
  return agentOn(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }), options);
}

/** An agent for the service at `url`, through `mcpHandler`. */
export async function overHttp(url, { headers, client, ...options } = {}) {
  return agentAt(await listen(mcpHandler({ url, write: true, ...options })), headers, client);
}

/** The same through `westl mcp`. */
export function overStdio(url, { headers = {}, client, write = true, flags = [] } = {}) {
  const lines = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const args = [COMMAND, 'mcp', url, ...(write ? ['--write'] : []), ...lines, ...flags];
  return agentOn(new StdioClientTransport({ command: process.execPath, args }), client);
}

/** Serves a handler, and keeps each request that it gets as `METHOD path`. */
export async function recorded(handler) {
  const [requests, headers] = [[], []];
  const url = await listen((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    headers.push(request.headers);
    handler(request, response);
  });
  return { url, requests, headers, writes: () => requests.filter((line) => !line.startsWith('GET ')) };
}

/** A service that is not ours. Each route is `METHOD path`, with a HAL body or a function of the request and response. */
export function foreign(routes) {
  return recorded((request, response) => {
    const route = routes[`${request.method} ${request.url}`];
    if (typeof route === 'function') return route(request, response);
    response.writeHead(route ? 200 : 404, { 'content-type': 'application/hal+json' }).end(JSON.stringify(route ?? {}));
  });
}
