import { Batcher, inOrderOf } from '../batching/batcher.ts';
import { unflushed, type Database, type Statement } from '../database.ts';

/** What can be monitored. */
export type ScopeKind = 'subscription' | 'set' | 'receipts';

export interface Visit {
  /** The set that is, or holds, the resource; null for a receipt subscription. */
  setId: string | null;
  /** Microseconds since 1970 by the database's clock. It orders monitors across nodes. */
  at: number;
}

/** Reconnecting writes at most once an hour. A row that is locked is being used or removed. */
function statement(kind: ScopeKind, find: string, table: string, column: string): Statement {
  return {
    name: `visit-${kind}`,
    flushless: true,
    text: `
      with found as (${find} where id = any ($1)),
      marked as (
        update belfry.${table} set ${column} = now() where id = any (array(
          select id from belfry.${table}
          where id = any (array(select coalesce(set_id, id) from found))
            and now() - ${column} > interval '1 hour'
          for no key update skip locked
        )) and ${unflushed}
      )
      select id, set_id as "setId", (extract(epoch from clock_timestamp()) * 1e6)::bigint as at
      from found`,
  };
}

const statements: Record<ScopeKind, Statement> = {
  subscription: statement(
    'subscription',
    'select id, set_id from belfry.subscriptions',
    'sets',
    'seen_at',
  ),
  set: statement('set', 'select id, id as set_id from belfry.sets', 'sets', 'seen_at'),
  receipts: statement(
    'receipts',
    'select id, null::uuid as set_id from belfry.receipt_subscriptions',
    'receipt_subscriptions',
    'used_at',
  ),
};

/** Looks resources up by id, and marks them as in use. An unknown one gives no result. */
export function visitBatcher(
  database: Database,
  kind: ScopeKind,
): Batcher<string, Visit | undefined> {
  return new Batcher<string, Visit | undefined>({
    capacity: 512,
    maxWaiting: 50_000,
    async run(ids) {
      const rows = await database.query<Visit & { id: string }>(statements[kind], [ids]);
      return inOrderOf(ids, rows, (row) => row.id);
    },
  });
}
