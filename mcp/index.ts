// `westl/mcp`: what a service offers, as tools for AI agents.
export { type McpOptions, mcpHandler } from './transports/http.js';
