import { execFileSync } from 'node:child_process';
import { bun } from '../../tests/support/belfry/bun.ts';
import { releaseOf } from '../../tests/support/belfry/releases.ts';

/** The Belfries that are compared, as options of `deploy`. The release is built when first named. */
export const builds = {
  bun: { runtime: bun },
  node: { runtime: process.execPath },
  get release() {
    return { launch: releaseOf('0.1').launch };
  },
};

export const bunVersion = () => String(execFileSync(bun, ['--version'])).trim();
