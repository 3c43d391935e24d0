// Compares the built package's public surface with the report in api/, or with --write rewrites the report.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ENTRY_POINTS = {
  westl: 'index',
  'westl-client': 'client/index',
  'westl-check': 'check/index',
  'westl-mcp': 'mcp/index',
  'westl-sql': 'sql/index',
};

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'westl-api-'));

for (const [name, file] of Object.entries(ENTRY_POINTS)) {
  const entry = join(root, 'dist', `${file}.d.ts`);
  const compilerOptions = { module: 'nodenext', target: 'es2023', strict: true, types: ['node'] };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      // A type that an export merely mentions is part of the promise too.
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(root, 'api'),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: process.argv.includes('--write'),
    printApiReportDiff: true,
  });
  if (!succeeded) {
    console.error(`api/${name}.api.md is not what the package exports. If the change is meant, run: npm run api`);
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });
