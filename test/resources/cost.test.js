import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { LABELLED, queriesFor, salesScript } from '../support/sales.js';

const LIMITS = [1, 25, 100];

onBothDatabases(({ create }) => {
  test.each(['application/json', 'text/html', 'application/prs.hal-forms+json'])(
    'a page with three labelled foreign keys takes the same queries whatever its size, as %s',
    async (accept) => {
      const paths = LIMITS.map((limit) => `/sales?_limit=${limit}`);
      const answers = await queriesFor(await create(salesScript(400)), paths, accept);
      for (const name of LABELLED) {
        const labels = answers.map(({ body }) => new Set(body.match(new RegExp(`${name} \\d+`, 'g'))).size);
        expect(labels).toEqual(LIMITS);
      }
      const [{ queries }] = answers;
      expect(answers.map((answer) => answer.queries)).toEqual([queries, queries, queries]);
      // The rows, their total, and for each foreign key its labels and the first options of the form that adds a row.
      expect(queries).toBeGreaterThan(0);
      expect(queries).toBeLessThanOrEqual(8);
    },
  );

  test.each([
    ['/sales?include=customer,product,clerk', (limit) => 3 * limit],
    ['/customers?include=sales', (limit) => 2 * limit],
    ['/customers?include=sales.product', (limit) => 3 * limit],
  ])('%s takes the same queries whatever its size', async (path, included) => {
    const limits = [2, 25, 100];
    const paths = limits.map((limit) => `${path}&page[size]=${limit}`);
    const answers = await queriesFor(await create(salesScript(400)), paths, 'application/vnd.api+json');
    expect(answers.map(({ body }) => JSON.parse(body).included.length)).toEqual(limits.map(included));
    expect(new Set(answers.map(({ queries }) => queries)).size).toBe(1);
  });
});
