import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { giveFolder, isRoot, namedAccount, runIn } from './accounts.ts';
import { segmentMebibytesAt } from './volume.ts';

export const databaseUser = 'belfry';
/** Kept with the data, whose folder only its owner can enter. */
export const passwordFile = 'belfry-password';

/** Makes a new database at `folder`. It appears there whole, or not at all. */
export function initialize(binaries: string, folder: string): void {
  const draft = `${folder}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  fs.mkdirSync(join(draft, 'data'), { recursive: true, mode: 0o700 });
  fs.writeFileSync(join(draft, passwordFile), randomBytes(24).toString('hex'), {
    mode: 0o600,
    flush: true,
  });
  const account = isRoot() ? namedAccount() : undefined;
  if (account) giveFolder(draft, account);

  const { path, options } = runIn(join(draft, 'data'), account);
  const { status, stderr, error } = spawnSync(
    join(binaries, 'bin', 'initdb'),
    [
      `--pgdata=${path}`,
      `--username=${databaseUser}`,
      `--pwfile=../${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      `--wal-segsize=${segmentMebibytesAt(draft)}`,
    ],
    { ...options, encoding: 'utf8', timeout: 120_000 },
  );
  if (status !== 0) {
    throw new Error(`Cannot create the database in ${folder}: ${error?.message ?? stderr.trim()}`);
  }
  fs.renameSync(join(draft, passwordFile), join(draft, 'data', passwordFile));
  fs.renameSync(join(draft, 'data'), folder);
  fs.rmSync(draft, { recursive: true });
}
