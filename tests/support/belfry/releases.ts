import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { defaultCache } from '../../../scripts/conda-programs.js';
import { releaseCommits } from '../../../scripts/test-needs.js';
import { root } from './command.ts';
import { Child, run } from '../child.ts';

/** An earlier release. It is built from the git history the first time, and kept with the tests' programs. */
export function releaseOf(version) {
  const commit = releaseCommits[version];
  const folder = join(defaultCache, `belfry-${commit}`);
  const bin = join(folder, 'bin/belfry.js');
  if (!existsSync(folder)) build(commit, folder);
  return {
    folder,
    /** As `startBelfry` and `belfry`. */
    launch: (args, { env } = {}) => new Child(process.execPath, [bin, ...args], { env }),
    belfry: (args) => run(process.execPath, [bin, ...args]),
  };
}

/** The folder appears whole, or not at all. */
function build(commit, folder) {
  const draft = mkdtempSync(`${folder}.`);
  try {
    // Started by root, its PostgreSQL runs as another user.
    chmodSync(draft, 0o755);
    const [archive, quiet] = [join(draft, 'source.tar'), { cwd: draft, stdio: 'pipe' }];
    execFileSync('git', ['archive', '--output', archive, commit], { ...quiet, cwd: root });
    execFileSync('tar', ['-xf', archive], quiet);
    execFileSync(process.execPath, ['scripts/build.js'], quiet);
    // Another run may have been quicker.
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
