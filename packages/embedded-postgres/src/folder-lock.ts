import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { asOwner } from '@belfry/file-owner';
import { commandOf, hasCode, readIfPresent } from './processes.ts';

const lockFile = 'belfry.pid';

/** Tells a folder from its copies, whose lock files name processes that run in the original. */
export function identityOf(folder: string): string {
  const { dev, ino } = fs.statSync(folder, { bigint: true });
  return `${dev}-${ino}`;
}

/** Keeps a second Belfry out of the data folder, and returns a way to let go. */
export function lockFolder(dataDir: string): () => void {
  const open = asOwner(dataDir, (folder) => fs.openSync(folder, 'r'));
  try {
    const isTaken = takenInKernel(open);
    const holder = asOwner(dataDir, isTaken ? holderOf : claim);
    if (holder !== undefined) {
      throw new Error(
        `Another Belfry (process ${holder}) is using ${dataDir}. Stop it, or choose another --data-dir.`,
      );
    }
    if (isTaken) {
      throw new Error(
        `Another Belfry is using ${dataDir}, probably from another container. Run this command there, with "docker exec", or stop it first.`,
      );
    }
  } catch (error) {
    fs.closeSync(open);
    throw error;
  }
  return () => {
    asOwner(dataDir, (folder) => fs.rmSync(join(folder, lockFile), { force: true }));
    fs.closeSync(open);
  };
}

/**
 * Locks an open folder until it is closed, unless another process has. Process ids mean nothing in
 * another container, so only this lock keeps two of those apart. Node cannot take it, but keeps one
 * that a child took. With no `flock`, or on a file system that has no locks, the lock file remains.
 */
function takenInKernel(open: number): boolean {
  const { status, stderr } = spawnSync('flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', open],
  });
  return status === 1 && stderr.length === 0;
}

/** Writes the lock file, or returns the process that holds it. */
function claim(folder: string): number | undefined {
  const path = join(folder, lockFile);
  const draft = `${path}.${process.pid}`;
  fs.writeFileSync(draft, describe(folder, process.pid), { mode: 0o600 });
  try {
    for (;;) {
      try {
        // Linking makes the file appear whole or not at all.
        fs.linkSync(draft, path);
        return undefined;
      } catch (error) {
        if (!hasCode(error, 'EEXIST')) throw error;
      }
      const holder = holderOf(folder);
      if (holder !== undefined) return holder;
      fs.rmSync(path, { force: true });
    }
  } finally {
    fs.rmSync(draft);
  }
}

function holderOf(folder: string): number | undefined {
  const text = readIfPresent(join(folder, lockFile)) ?? '';
  const pid = Number.parseInt(text);
  return pid !== process.pid && text === describe(folder, pid) ? pid : undefined;
}

/** With its command, so that a lock left by `kill -9` is stale even once the id is given out again. */
function describe(folder: string, pid: number): string {
  return `${pid}\n${identityOf(folder)}\n${commandOf(pid)}\n`;
}
