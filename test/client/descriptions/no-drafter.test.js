import { expect, test, vi } from 'vitest';
import { createClient } from 'westl/client';

vi.mock('node:module', async (original) => {
  const { createRequire } = await original();
  return { createRequire: () => createRequire('/no-such-folder/index.js') };
});

test('without drafter.js the message says what to install', async () => {
  await expect(createClient().enterDescription('# GET /message\n')).rejects.toThrow('npm install drafter.js');
});
