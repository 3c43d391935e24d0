import { chromium } from 'playwright-core';
import { findProgram } from '../../scripts/programs.js';

export function launchBrowser(args = []) {
  return chromium.launch({
    executablePath: findProgram('browser'),
    args: ['--disable-gpu', '--disable-quic', ...args],
  });
}
