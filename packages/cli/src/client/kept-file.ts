import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { asOwner } from '@belfry/file-owner';

/** Replaces the file, so that a reader or a crash finds the old content or the new, never a part. */
export function keep(dataDir: string, path: string, value: object): void {
  throughDraft(dataDir, path, value, fs.renameSync);
}

/** The same, but of several processes that write at once, the first wins. */
export function keepUnlessPresent(dataDir: string, path: string, value: object): void {
  throughDraft(dataDir, path, value, (draft, target) => {
    try {
      fs.linkSync(draft, target);
    } catch {
      // Either another process won, or this file system has no hard links.
      if (!fs.existsSync(target)) fs.renameSync(draft, target);
    }
  });
}

function throughDraft(
  dataDir: string,
  path: string,
  value: object,
  publish: (draft: string, path: string) => void,
): void {
  try {
    asOwner(dataDir, (top) => {
      const target = join(top, relative(dataDir, path));
      const draft = `${target}.${randomUUID()}`;
      fs.mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
      try {
        fs.writeFileSync(draft, `${JSON.stringify(value)}\n`, { mode: 0o600, flush: true });
        publish(draft, target);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    });
  } catch (cause) {
    const { message } = cause as Error;
    throw new Error(`Cannot write in the data folder (--data-dir): ${message}`, { cause });
  }
}
