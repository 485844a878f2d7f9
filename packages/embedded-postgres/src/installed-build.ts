import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Account } from '@belfry/file-owner';
import { runIn } from './accounts.ts';

/** Any build of this version opens the data of any other. */
export const majorVersion = '18';
const debianFolder = `/usr/lib/postgresql/${majorVersion}`;
const programs = ['postgres', 'initdb'];

interface Build {
  /** The folder with `bin/postgres`. */
  folder: string;
  version: string;
}

/** The PostgreSQL that the operator has named, or else Debian's, if its server is installed. */
export function installedBuild(
  named: string | undefined,
  account: Account | undefined,
): Build | undefined {
  if (named === undefined) {
    // Debian's client package makes the folder too.
    return hasPrograms(debianFolder) ? checked(debianFolder, account) : undefined;
  }
  const folder = basename(named) === 'bin' ? dirname(named) : named;
  if (hasPrograms(folder)) return checked(folder, account);
  throw new Error(
    `${join(folder, 'bin')} does not have the programs ${programs.join(' and ')}. Give --postgres-dir the folder of an installed PostgreSQL ${majorVersion}, such as ${debianFolder}.`,
  );
}

function hasPrograms(folder: string): boolean {
  return programs.every((name) => existsSync(join(folder, 'bin', name)));
}

/** Asks the server for its version, as the account that is to run it. */
function checked(folder: string, account: Account | undefined): Build {
  const server = join(folder, 'bin', 'postgres');
  const { stdout, stderr, error } = spawnSync(server, ['--version'], {
    ...runIn('/', account).options,
    encoding: 'utf8',
    timeout: 30_000,
  });
  const [, version, major] = (!error && /\(PostgreSQL\) ((\d+)\S*)/.exec(stdout)) || [];
  if (version === undefined) {
    const cause = error?.message ?? (stderr.trim() || 'it names no version of PostgreSQL');
    throw new Error(
      `User ${account?.uid ?? process.geteuid?.()}, who runs the database, cannot run ${server}: ${cause}. Install PostgreSQL ${majorVersion} where every user can read it, and name that folder with --postgres-dir.`,
    );
  }
  if (major === majorVersion) return { folder, version };
  throw new Error(
    `${folder} has PostgreSQL ${version}, but the embedded database needs PostgreSQL ${majorVersion}. Name another folder with --postgres-dir.`,
  );
}
