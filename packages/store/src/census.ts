import type { Database } from './database.ts';
import { readTallies, type Tally } from './tallies.ts';

/** How much is stored. */
export interface Census extends Tally {
  /** The age of the message that has waited longest; 0 if none waits. */
  oldestSeconds: number;
}

const statement = {
  name: 'census',
  flushless: true,
  text: 'select min(accepted_at) as oldest, now() from belfry.messages where accepted_at >= $1',
};

export async function takeCensus(database: Database): Promise<Census> {
  const { cleanup } = database;
  const { oldest, now } = await database.queryRow<{ oldest: number | null; now: number }>(
    statement,
    [cleanup.floorOf(statement.name)],
  );
  cleanup.scanned(statement.name, now, oldest ?? now);
  const { whole } = await readTallies(database);
  return { ...whole, oldestSeconds: Math.max(0, now - (oldest ?? now)) / 1000 };
}
