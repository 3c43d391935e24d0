// Uses the client, the checks, the MCP handler and design files, and prints what came of each.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { loadDesign } from 'westl';
import { check, formatReport } from 'westl/check';
import { createClient } from 'westl/client';
import { mcpHandler } from 'westl/mcp';
import { service } from './service.js';

async function titleIn(file, text) {
  writeFileSync(file, text);
  return (await loadDesign(file)).title;
}

async function main() {
  const server = createServer(service.handler()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const baseUrl = `http://127.0.0.1:${server.address().port}`;
  const offersList = (text) =>
    createClient()
      .enterDescription(text, { baseUrl })
      .then(
        (page) => page.can('list'),
        (error) => error.message,
      );
  const report = await check(baseUrl);
  const results = {
    page: (await createClient().enter(baseUrl)).can('add'),
    check: report.ok || formatReport(report),
    spore: await offersList('{ "name": "Notes", "methods": { "list": { "method": "GET", "path": "/" } } }'),
    blueprint: await offersList('# Notes\n\n## Notes [/]\n\n### List [GET]\n+ Relation: list\n+ Response 200\n'),
    mcp: await new Promise((onError) => mcpHandler({ url: baseUrl, onError })).then(({ message }) => message),
    json: await titleIn('design.json', '{ "wstl": { "title": "In JSON", "actions": [] } } // a comment'),
    yaml: await titleIn('design.yaml', 'wstl:\n  title: In YAML\n  actions: []\n'),
    hasGlobalRequire: 'require' in globalThis,
  };
  console.log(JSON.stringify(results));
  server.close();
}

main();
