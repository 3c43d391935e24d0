// `westl do --rows`: one write for several rows, and what became of each.
import type { CallOptions, Page } from '../../client/index.js';
import { Failure } from '../output/failure.js';
import { counted, jsonText } from '../output/print.js';
import { listing, roomOf } from '../output/table.js';
import { completeInput } from './forms/missing-inputs.js';
import type { Step } from './steps.js';
import { findRows, idOf } from './walk.js';

export async function doInBulk(
  page: Page,
  step: Step,
  ids: readonly string[],
  json: boolean | undefined,
  options: CallOptions,
): Promise<void> {
  const rows = await findRows(page, ids);
  const sample = rows.find((row) => row.can(step.name));
  // The whole form is never asked, since it would show one row's values as if they were those of all.
  const input = sample && (await completeInput(sample, step, false));
  const results = (await page.bulk(step.name, rows, Object.fromEntries(input ?? []), options)).map(
    ({ row, ...outcome }) => ({ id: idOf(page, row), ...outcome }),
  );
  const cells = results.map(({ id, ok, outcome, detail }) => [id, ok ? 'done' : (outcome ?? 'failed'), detail]);
  console.log(json ? jsonText(results) : listing(cells, roomOf(process.stdout)).flat().join('\n'));
  const summary = `${step.name}: done for ${results.filter(({ ok }) => ok).length} of ${counted(results.length, 'row')}`;
  if (!results.every(({ ok }) => ok)) throw new Failure(summary);
  if (!json) console.error(summary);
}
