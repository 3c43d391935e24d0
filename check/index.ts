export type { CheckCase } from './case.js';
export { check } from './check.js';
export type { CheckCounts, CheckOptions } from './options.js';
export type { CheckReport, CheckResult } from './reports/report.js';
export { formatReport } from './reports/text.js';
export type { CheckTarget } from './run/host.js';
