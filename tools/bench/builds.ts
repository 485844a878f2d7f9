import { execFileSync } from 'node:child_process';
import { bun } from '../../tests/support/belfry/bun.ts';

/** The Belfries that are compared, as options of `deploy`. */
export const builds = {
  bun: { runtime: bun },
  node: { runtime: process.execPath },
};

export const bunVersion = () => String(execFileSync(bun, ['--version'])).trim();
