import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathOfOpen, reclaim } from './give.ts';
import { nearestFolder, ownerOf, serverAccount, type Account } from './owner.ts';

/** What release 0.1 made as root in a user's folder, beside the database. */
const madeByRoot = ['belfry.pid', 'tls', 'client'];

/**
 * Every write to a data folder goes through this. In a user's folder, root does `work` with that
 * user's rights alone: what it makes is theirs, and a link of theirs leads nowhere that they could
 * not go. Afterwards it is root again, for the ports, keys and backups that only root may open.
 *
 * `work` must not be asynchronous, and must name the folder by the path that it is given.
 */
export function asOwner<T>(dataDir: string, work: (folder: string) => T): T {
  const owner = ownerOf(dataDir);
  try {
    if (!owner) return work(dataDir);
    for (const name of madeByRoot) reclaim(dataDir, name);
    return actAs(owner, dataDir, work);
  } catch (error) {
    throw explained(error, dataDir, owner?.uid ?? process.geteuid?.());
  }
}

/** The text of a file in a data folder, also of one that a run as root has taken from its owner. */
export function readOwned(dataDir: string, name: string): string {
  const path = join(dataDir, name);
  if (ownerOf(dataDir) && fs.lstatSync(path).isFile()) {
    const open = fs.openSync(path, fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
    try {
      const { uid, nlink } = fs.fstatSync(open);
      const isTaken = uid === serverAccount.uid || (uid === 0 && nlink === 1);
      if (isTaken) return fs.readFileSync(open, 'utf8');
    } finally {
      fs.closeSync(open);
    }
  }
  return asOwner(dataDir, (folder) => fs.readFileSync(join(folder, name), 'utf8'));
}

function actAs<T>({ uid, gid }: Account, dataDir: string, work: (folder: string) => T): T {
  const { getegid, getgroups, setegid, seteuid, setgroups } = process as Required<NodeJS.Process>;
  const before = { gid: getegid(), groups: getgroups() };
  const place = nearestFolder(dataDir);
  const open = fs.openSync(place, fs.constants.O_DIRECTORY);
  try {
    const top = fs.fstatSync(open);
    // In a folder of root's, it may be the group that lets the user in.
    setgroups(top.uid === uid ? [] : [top.gid]);
    setegid(gid);
    seteuid(uid);
    // Only root can walk the path to a Docker volume.
    const reached = canReach(place) ? place : pathOfOpen(open, place);
    return work(join(reached, relative(place, dataDir)));
  } finally {
    seteuid(0);
    setegid(before.gid);
    setgroups(before.groups);
    fs.closeSync(open);
  }
}

/** `existsSync` would answer for root, whoever it acts as. */
function canReach(path: string): boolean {
  try {
    fs.statSync(path);
    return true;
  } catch {
    return false;
  }
}

/** A refusal by the file system, with whose file is in the way and what to do about it. */
function explained(error: unknown, dataDir: string, user: number | undefined): unknown {
  const { code, path } = error as NodeJS.ErrnoException;
  if (!path?.startsWith(dataDir) || (code !== 'EACCES' && code !== 'EPERM')) return error;
  let blocked = path;
  while (!canReach(blocked)) blocked = dirname(blocked);
  const { uid } = fs.lstatSync(blocked);
  if (uid === user) return error;
  const chown = `run "chown -R ${user} ${dataDir}" as root`;
  let remedy = `Run this as root or that user, or choose another --data-dir.`;
  if (canReach(dataDir)) {
    remedy =
      fs.statSync(dataDir).uid === user
        ? `To get it back, ${chown}.`
        : `Run this as that user, or, if the folder is meant for user ${user}, ${chown}; for a container, on the folder that is mounted there.`;
  }
  const cause = `User ${user} cannot use ${blocked}, which belongs to user ${uid}.`;
  return new Error(`${cause} ${remedy}`, { cause: error });
}
