// Files and exports: the flags that say where they go, and taking them there.
import type { Command } from 'commander';
import type { Download, Resource } from '../../client/index.js';
import { counted, jsonText, oneLine } from '../output/print.js';
import { printDownload, saveDownload } from '../output/save.js';

export interface Destination {
  readonly output?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function withDestinationOptions(command: Command): Command {
  return command
    .option(
      '-o, --output <path>',
      'save the answer in this file, or in this folder under its own name; - for standard output',
    )
    .option('--force', 'let -o replace a file');
}

/** Whether the last step's answer is streamed, and not read as a page. */
export function isDownload(offerer: Resource, name: string, { output, json }: Destination): boolean {
  return output !== undefined || (!json && offerer.can(name) && offerer.action(name).returns === 'file');
}

export async function deliver(download: Download, { output = '-', force, json }: Destination): Promise<void> {
  if (output === '-') return printDownload(download);
  const { path, size } = await saveDownload(download, output, force);
  if (json) console.log(jsonText({ path, name: download.name, type: download.type, size }));
  else console.error(oneLine(`Saved ${path} (${counted(size, 'byte')}).`));
}
