import type { Database } from './database.ts';

/** How much is stored. A count is exact up to 20,000, and PostgreSQL's estimate above. */
export interface Census {
  messages: number;
  receipts: number;
  receiptSubscriptions: number;
  /** The age of the message that has waited longest; 0 if none waits. */
  oldestSeconds: number;
}

const exactUpTo = 20_000;

/**
 * The statistics are lost in a crash, until the next analysis; the planner's figure is not. While
 * cleanup is held up, counting would walk through every deleted row.
 */
function count(table: string, indexed: string): string {
  return `(
    select case when estimate > ${exactUpTo} or $1 and pg_stat_get_dead_tuples(oid) > ${exactUpTo}
    then estimate else (
      select case when count(*) < ${exactUpTo} then count(*)
        else greatest(count(*), reltuples::bigint) end
      from (select from belfry.${table} order by ${indexed} limit ${exactUpTo}) few
    ) end
    from pg_class, pg_stat_get_live_tuples(oid) estimate where oid = 'belfry.${table}'::regclass
  )`;
}

const statement = {
  name: 'census',
  flushless: true,
  text: `
    select ${count('messages', 'xid')} as messages, ${count('receipts', 'xid')} as receipts,
      ${count('receipt_subscriptions', 'id')} as "receiptSubscriptions",
      (select min(accepted_at) from belfry.messages where accepted_at >= $2) as oldest, now()`,
};

type CensusRow = Omit<Census, 'oldestSeconds'> & { oldest: number | null; now: number };

export async function takeCensus(database: Database): Promise<Census> {
  const { cleanup } = database;
  const values = [cleanup.held, cleanup.floorOf(statement.name)];
  const { oldest, now, ...counts } = await database.queryRow<CensusRow>(statement, values);
  cleanup.scanned(statement.name, now, oldest ?? now);
  return { ...counts, oldestSeconds: Math.max(0, now - (oldest ?? now)) / 1000 };
}
