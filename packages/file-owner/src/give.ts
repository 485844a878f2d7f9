import * as fs from 'node:fs';
import { join } from 'node:path';
import { ownerOf, serverAccount, type Account } from './owner.ts';

const { O_NOFOLLOW, O_NONBLOCK } = fs.constants;

/** Gives an entry of a user's data folder back to them, if a run as root has taken it. */
export function reclaim(dataDir: string, name: string): void {
  const owner = ownerOf(dataDir);
  if (owner) giveFolder(join(dataDir, name), owner, [0, serverAccount.uid]);
}

/**
 * Changes the owner of a folder and all in it. The folder itself goes last, so that an interrupted
 * change is finished on the next start.
 *
 * No symbolic link is followed. Where a user can put things, `from` lists the only owners to take
 * from, and a file that also has a name elsewhere stays as it is.
 */
export function giveFolder(folder: string, to: Account, from?: readonly number[]): void {
  const found = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (!found?.isDirectory() && (!found?.isFile() || found.uid === to.uid)) return;
  // From here on the entry is named by what was opened, so it cannot be swapped for a link.
  const open = fs.openSync(folder, O_NOFOLLOW | O_NONBLOCK);
  try {
    const entry = fs.fstatSync(open);
    if (from && (!from.includes(entry.uid) || (!entry.isDirectory() && entry.nlink > 1))) return;
    if (entry.isDirectory()) {
      const path = pathOfOpen(open, folder);
      for (const name of fs.readdirSync(path)) giveFolder(join(path, name), to, from);
    }
    fs.fchownSync(open, to.uid, to.gid);
  } finally {
    fs.closeSync(open);
  }
}

/** Linux can name an open folder without the path to it. */
export function pathOfOpen(descriptor: number, path: string): string {
  return process.platform === 'linux' ? `/proc/self/fd/${descriptor}` : path;
}
