import { spawnSync } from 'node:child_process';
import { lstatSync, statSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Account {
  uid: number;
  gid: number;
}

export function isRoot(): boolean {
  return process.geteuid?.() === 0;
}

/**
 * PostgreSQL refuses to run as root, so in root's own folder it has an id that no distribution gives
 * out. Under a shared account such as `nobody`, every program of that account could read its files.
 */
export const serverAccount: Account = { uid: 65_525, gid: 65_525 };

/**
 * The user whose data folder root is about to use. There is none if the folder is root's own, or if
 * this process is not root. A folder that is not there yet belongs to whoever owns its place.
 */
export function ownerOf(dataDir: string): Account | undefined {
  if (!isRoot()) return undefined;
  const place = nearestFolder(dataDir);
  const top = statSync(place);
  if (isUsers(top)) return accountOf(top);
  // Root's folder may be open to a user, as a volume often is, who then made the database in it.
  const isOpen = place === dataDir && (top.mode & 0o022) !== 0;
  const database = isOpen && lstatSync(join(dataDir, 'postgres'), { throwIfNoEntry: false });
  return database && isUsers(database) ? accountOf(database) : undefined;
}

/** The folder itself if it exists, or else the one in which it would be made. */
export function nearestFolder(path: string): string {
  const exists = statSync(path, { throwIfNoEntry: false }) !== undefined;
  return exists || dirname(path) === path ? path : nearestFolder(dirname(path));
}

/** The account of this name or id, if the system lists one. */
export function listedAccount(user: string): Account | undefined {
  const id = (flag: string): number =>
    Number.parseInt(spawnSync('id', [flag, user], { encoding: 'utf8' }).stdout);
  const account = { uid: id('-u'), gid: id('-g') };
  return Number.isNaN(account.uid + account.gid) ? undefined : account;
}

function isUsers({ uid }: Stats): boolean {
  return uid !== 0 && uid !== serverAccount.uid;
}

/** `chown user folder` leaves root's group on it, whose rights the user must not get. */
function accountOf({ uid, gid }: Stats): Account {
  return gid === 0 ? (listedAccount(String(uid)) ?? { uid, gid: uid }) : { uid, gid };
}
