import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Option } from 'commander';
import type { RequestPlugin } from '../../client/plugins/plugin.js';
import { isRow } from '../../transitions/row.js';
import { Failure } from '../output/failure.js';
import { messageOf } from '../output/print.js';

function isPlugin(value: unknown): value is RequestPlugin {
  return isRow(value) && typeof value.name === 'string';
}

async function load(file: string): Promise<RequestPlugin[]> {
  const module: { default?: unknown } = await import(pathToFileURL(resolve(file)).href).catch((error) => {
    throw new Failure(`Cannot load the plugin ${file}: ${messageOf(error)}`, 2);
  });
  const plugins: unknown[] = [module.default].flat();
  if (plugins.every(isPlugin)) return plugins;
  throw new Failure(
    `The default export of ${file} must be a plugin, such as { name, middleware }, or a list of them.`,
    2,
  );
}

/** The client plugins that modules export by default. */
export async function loadPlugins(files: readonly string[]): Promise<RequestPlugin[]> {
  return (await Promise.all(files.map(load))).flat();
}

export function pluginOption(): Option {
  return new Option(
    '--plugin <file>',
    'a module whose default export is a client plugin, as for signing; may be repeated',
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);
}
