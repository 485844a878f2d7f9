import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { asOwner, giveFolder, isRoot, listedAccount, type Account } from '@belfry/file-owner';
import { accountFor, runIn } from './accounts.ts';
import { segmentMebibytesAt } from './volume.ts';

export const databaseUser = 'belfry';
/** Kept with the data, whose folder only its owner can enter. */
export const passwordFile = 'belfry-password';

/** Makes a new database at `folder`, in a data folder. It appears there whole, or not at all. */
export function initialize(binaries: string, folder: string): void {
  const dataDir = dirname(folder);
  const draft = `${folder}.new`;
  const inDraft = (work: (path: string) => void): void =>
    asOwner(dataDir, (top) => work(join(top, basename(draft))));
  const keeper = accountFor(dataDir);
  const maker = keeper && named(keeper);
  const giveDraft = (to: Account | undefined): void => {
    if (to && keeper && maker) giveFolder(draft, to, [0, keeper.uid, maker.uid]);
  };

  giveDraft(keeper);
  inDraft((path) => {
    fs.rmSync(path, { recursive: true, force: true });
    fs.mkdirSync(join(path, 'data'), { recursive: true, mode: 0o700 });
    const password = randomBytes(24).toString('hex');
    fs.writeFileSync(join(path, passwordFile), password, { mode: 0o600, flush: true });
  });
  giveDraft(maker);
  const failure = runInitdb(binaries, draft, maker);
  giveDraft(keeper);
  if (failure !== undefined) throw new Error(`Cannot create the database in ${folder}: ${failure}`);
  inDraft((path) => {
    fs.renameSync(join(path, passwordFile), join(path, 'data', passwordFile));
    fs.renameSync(join(path, 'data'), join(dirname(path), basename(folder)));
    fs.rmSync(path, { recursive: true });
  });
}

/** `initdb`, unlike the server, needs an account that has a name. */
function named(account: Account): Account {
  return listedAccount(String(account.uid)) ? account : (listedAccount('nobody') ?? account);
}

/** Returns why it failed, if it did. */
function runInitdb(binaries: string, draft: string, account?: Account): string | undefined {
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
  if (status === 0) return undefined;
  if (error) return error.message;
  return stderr.includes('could not look up effective user') && !isRoot()
    ? `PostgreSQL needs a user that has a name, and ${process.geteuid?.()} has none. Run Belfry as one that /etc/passwd lists; in the image, that is user 1000.`
    : stderr.trim();
}
