import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream, renameSync, rmSync } from 'node:fs';
import { lstat, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';

/** A process id may have been given to another since. No export is silent for this long. */
const abandonedAfterMs = 60 * 60_000;

/** Writes under another name until all is on the disk, so a failure never replaces a good backup. */
export async function replaceFile<Result>(
  file: string,
  write: (output: Writable) => Promise<Result>,
): Promise<Result> {
  await removeAbandonedDrafts(dirname(file));
  const draft = `${file}.belfry-${process.pid}-${randomBytes(6).toString('hex')}.partial`;
  process.on('exit', () => rmSync(draft, { force: true }));
  // A new file, so that root never writes through a link that a user has laid.
  const output = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  await once(output, 'open');
  const result = await write(output);
  renameSync(draft, file);
  return result;
}

/** Those of exports that were killed, under any name: a backup's name often has its date. */
async function removeAbandonedDrafts(folder: string): Promise<void> {
  const removeIfAbandoned = async (name: string): Promise<void> => {
    const pid = Number(/\.belfry-(\d+)-[\da-f]{12}\.partial$/.exec(name)?.[1]);
    if (!pid) return;
    const isOld = Date.now() - (await lstat(join(folder, name))).mtimeMs > abandonedAfterMs;
    if (isOld || pid === process.pid || !isRunning(pid)) await rm(join(folder, name));
  };
  // The backup matters more than a folder that cannot be listed, or another user's draft.
  await Promise.allSettled((await readdir(folder).catch(() => [])).map(removeIfAbandoned));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
