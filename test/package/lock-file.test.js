import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test.each(['package-lock.json', 'bench/package-lock.json'])('%s ties nobody to one registry', (file) => {
  const { packages } = JSON.parse(readFileSync(file, 'utf8'));
  expect(
    Object.keys(packages).filter((path) => 'resolved' in packages[path]),
    'Run: npm install --omit-lockfile-registry-resolved',
  ).toEqual([]);
});
