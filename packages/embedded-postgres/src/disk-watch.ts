import { connectToPrimary } from '@belfry/store';
import type { Database } from '@belfry/store';
import { rowBytes } from '@belfry/store';
import type { Tally } from '@belfry/store';
import type { Stop, Tasks } from '@belfry/tasks';
import { reclaim, worthFreeing } from './reclaim.ts';
import { mebibyte, type Volume } from './volume.ts';

/** A tally is only about what its rows take. */
const usableShare = 0.8;
const checkEveryMs = 2_000;

const largest = {
  name: 'largest-table',
  flushless: true,
  text: `
    select max(pg_total_relation_size(oid)) as bytes from pg_class
    where relnamespace = 'belfry'::regnamespace and relkind = 'r'`,
};

/** Keeps the embedded database from filling its disk, and says when something else has. */
export class DiskWatch {
  readonly close: Stop;
  readonly #volume: Volume;
  readonly #database: Database;
  readonly #maxBody: number;

  constructor(volume: Volume, database: Database, tasks: Tasks, maxBody: number) {
    this.#maxBody = maxBody;
    this.#volume = volume;
    this.#database = database;
    const condition = tasks.named('keep disk space', {
      failed: 'The disk is nearly full, so nothing more is stored',
      recovered: 'The disk has room again',
    });
    const cause = `PostgreSQL needs all that is free in ${volume.folder}`;
    this.close = tasks.repeat(
      'reclaim disk space',
      checkEveryMs,
      async () => {
        // Some room is asked for before it counts as over, so that it does not flicker.
        const isFull = volume.spareBytes < (condition.up ? 0 : mebibyte);
        condition.set('room', isFull ? cause : undefined);
        await this.#reclaimIfShort();
      },
      database.rest,
    );
  }

  /**
   * How many bytes may be stored in all. Room inside the files is not counted: a row that finds some
   * leaves the disk as it was, and so raises the ceiling with it.
   */
  readonly ceiling = ({ bytes, receiptsOwed }: Tally): number => {
    // Removing a message frees nothing at once, and writes its receipt.
    const room = this.#volume.spareBytes * usableShare - receiptsOwed * rowBytes.receipt;
    return bytes + Math.max(0, room);
  };

  async #reclaimIfShort(): Promise<void> {
    const database = this.#database;
    // A vacuum frees nothing that an old transaction can still see.
    if (!database.writable || database.cleanup.held) return;
    const { bytes } = await database.queryRow<{ bytes: number }>(largest);
    if (bytes < worthFreeing(this.#volume)) return;
    // Its own connection, since a vacuum may outlast the time that a statement has.
    const { client } = await connectToPrimary([database.watch.server]);
    try {
      await reclaim(client, this.#volume, this.#maxBody);
    } finally {
      await client.end();
    }
  }
}
