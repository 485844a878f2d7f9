import { readdirSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const mebibyte = 1024 ** 2;
/** The usual size of a file of the log. */
const segmentBytes = 16 * mebibyte;
/** PostgreSQL's own default of 1 GiB is more than many small servers have to spare. */
const logBounds = { least: 2 * segmentBytes, most: 16 * segmentBytes };
/** For statistics, status files, free-space maps and what is in flight. */
const marginBytes = 16 * mebibyte;

/** Without the blocks that are kept for root, which the server is not. */
function freeBytesAt(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

/**
 * For the log of a new database. Each idle connection can keep a deleted file of the log open, and
 * so on the disk, which a small one cannot afford at the usual size.
 */
export function segmentMebibytesAt(folder: string): number {
  return freeBytesAt(folder) < 1024 * mebibyte ? 2 : segmentBytes / mebibyte;
}

/** The file system that holds a database folder, and what PostgreSQL needs of it. */
export class Volume {
  readonly folder: string;
  /** What the write-ahead log is kept to: a tenth of the room at the start, within bounds. */
  readonly #logLimit: number;
  readonly #logFileBytes: number;

  constructor(folder: string) {
    this.folder = folder;
    this.#logFileBytes = statSync(join(folder, 'pg_wal', this.#logFiles[0] ?? '')).size;
    const segments = Math.floor((this.freeBytes + this.#logBytes) / 10 / segmentBytes);
    this.#logLimit = Math.min(Math.max(segments * segmentBytes, logBounds.least), logBounds.most);
  }

  /** The log outgrows its limit for as long as a checkpoint takes, so a small one gets short ones. */
  get serverSettings(): Record<string, string> {
    const size = (bytes: number): string => `${bytes / mebibyte}MB`;
    const isSmall = this.#logLimit < 4 * segmentBytes;
    return {
      max_wal_size: size(this.#logLimit),
      min_wal_size: size(isSmall ? logBounds.least : 4 * segmentBytes),
      // Each round starts a process, which is most of what an idle server does.
      autovacuum_naptime: isSmall ? '5s' : '20s',
      ...(isSmall && { shared_buffers: '32MB', checkpoint_completion_target: '0.1' }),
    };
  }

  get freeBytes(): number {
    return freeBytesAt(this.folder);
  }

  /**
   * What tables may still grow by; below 0 once something else has filled the disk. Deleting,
   * vacuuming and recovering all write to the log, and a log that cannot grow ends the server.
   */
  get spareBytes(): number {
    const logMayGrowBy = Math.max(0, 2 * this.#logLimit + 2 * segmentBytes - this.#logBytes);
    return this.freeBytes - logMayGrowBy - marginBytes;
  }

  get #logBytes(): number {
    return this.#logFiles.length * this.#logFileBytes;
  }

  get #logFiles(): string[] {
    return readdirSync(join(this.folder, 'pg_wal')).filter((name) => /^[\dA-F]{24}$/.test(name));
  }
}
