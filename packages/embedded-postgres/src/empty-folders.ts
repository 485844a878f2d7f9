import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { asOwner } from '@belfry/file-owner';

/** The server needs these, and they may be empty. Git, object stores and some archives drop such. */
const mayBeEmpty = [
  ...['pg_commit_ts', 'pg_dynshmem', 'pg_notify', 'pg_replslot', 'pg_serial', 'pg_snapshots'],
  ...['pg_stat', 'pg_stat_tmp', 'pg_subtrans', 'pg_tblspc', 'pg_twophase'],
  ...['pg_logical/mappings', 'pg_logical/snapshots', 'pg_multixact/members'],
];

/** Makes those that are missing, and returns their names. */
export function restoreEmptyFolders(dataDir: string): string[] {
  return asOwner(dataDir, (top) => {
    const pathOf = (name: string): string => join(top, 'postgres', name);
    const missing = mayBeEmpty.filter((name) => !existsSync(pathOf(name)));
    for (const name of missing) mkdirSync(pathOf(name), { recursive: true, mode: 0o700 });
    return missing;
  });
}
