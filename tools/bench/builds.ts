import { execFileSync } from 'node:child_process';
import { bun } from '../../tests/support/belfry/bun.ts';
import { firstRelease } from '../../tests/support/belfry/first-release.ts';

/** The Belfries that are compared, as options of `deploy`. The release is built when first named. */
export const builds = {
  bun: { runtime: bun },
  node: { runtime: process.execPath },
  get release() {
    return { launch: firstRelease().launch };
  },
};

export const bunVersion = () => String(execFileSync(bun, ['--version'])).trim();
