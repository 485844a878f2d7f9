import type { SpawnOptions } from 'node:child_process';
import { isRoot, ownerOf, serverAccount, type Account } from '@belfry/file-owner';

/** PostgreSQL refuses to run as root, so root runs it as someone else. Any other user needs nobody. */
export function accountFor(dataDir: string): Account | undefined {
  return isRoot() ? (ownerOf(dataDir) ?? serverAccount) : undefined;
}

/**
 * How to run a PostgreSQL program on a folder. The account may be unable to walk the path to it, as
 * under /root. But a process enters its working folder before it drops root, and Linux lets it name
 * that folder without the path.
 */
export function runIn(
  folder: string,
  account: Account | undefined,
): { path: string; options: SpawnOptions } {
  return {
    path: account && process.platform === 'linux' ? '/proc/self/cwd' : folder,
    // No PG… variable of the user's may steer it; in a group of its own, Ctrl-C does not reach it.
    options: { cwd: folder, env: { LC_ALL: 'C' }, detached: true, ...account },
  };
}
