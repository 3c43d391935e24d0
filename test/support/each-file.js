// Each test file gets the examples and the tests' own modules anew, since those hold databases and hooks.
import { vi } from 'vitest';

vi.resetModules();
