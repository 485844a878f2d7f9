import type { Database } from '../database.ts';
import type { Removal } from '../finish/finished.ts';

/** A subscription that still holds something committed in a window. */
export interface Waiting {
  id: string;
  /** Null for a receipt subscription. */
  setId: string | null;
  seq: number;
}

/** What was committed between two snapshots, and is still stored. */
export interface WindowPage {
  waiting: Waiting[];
  removals: Removal[];
  /** If there is more, the transaction id to go on after. */
  rest: string | undefined;
}

/** Of each table. A page never ends inside a transaction, so it may have a few more. */
export const rowsPerPage = 50_000;

/**
 * Rows that the second snapshot sees and the first does not: their transactions began between the
 * two, or were running at the first.
 * One that commits late is in the running list of each snapshot until it does, so none is skipped.
 * PostgreSQL 14 has no `max` of transaction ids.
 */
function committedIn(table: string, columns: string): string {
  const rows = `select xid, ${columns} from belfry.${table} where pg_visible_in_snapshot(xid, $2)`;
  return `
    select *,
      case when count(*) over () >= ${rowsPerPage} then max(xid::text::bigint) over () end as rest
    from (
      ${rows} and xid > $3 and xid = any (array(select pg_snapshot_xip($1)))
      union all (
        ${rows} and xid > $3 and xid >= pg_snapshot_xmax($1) and xid < pg_snapshot_xmax($2)
        order by xid fetch first ${rowsPerPage} rows with ties
      )
    ) recent`;
}

const statement = {
  name: 'repair-window',
  flushless: true,
  text: `
    select id, (select set_id from belfry.subscriptions where id = m.id) as "setId",
      max(seq) as seq, max(rest)::text as rest
    from (${committedIn('messages', 'subscription_id as id, seq')}) m group by id
    union all
    select id, null, max(seq), max(rest)::text
    from (${committedIn('receipts', 'receipt_subscription_id as id, seq')}) r group by id
    union all
    select id, set_id, null, rest::text from (${committedIn('recent_removals', 'id, set_id')}) gone`,
};

type Row = Removal & { seq: number | null; rest: string | null };

/** Its cost follows what the window holds, whatever else is stored or connected. */
export async function readWindow(
  database: Database,
  from: string,
  to: string,
  after = '0',
): Promise<WindowPage> {
  const page: WindowPage = { waiting: [], removals: [], rest: undefined };
  for (const { id, setId, seq, rest } of await database.query<Row>(statement, [from, to, after])) {
    if (seq === null) page.removals.push({ id, setId });
    else page.waiting.push({ id, setId, seq });
    if (rest !== null && Number(rest) < Number(page.rest ?? Infinity)) page.rest = rest;
  }
  return page;
}

/** Whether a snapshot counts transactions that the server has yet to run: it has lost some. */
export function isAhead(snapshot: string, current: string): boolean {
  const nextIn = (text: string): number => Number(text.split(':')[1]);
  return nextIn(snapshot) > nextIn(current);
}

/** Far more than can be given out between two flushes of the log. */
const reusableIds = 1_000;

/** An earlier snapshot. After a crash the last transaction ids are given out again. */
export function rewound(snapshot: string): string {
  const [oldest = '', next = '', running = ''] = snapshot.split(':');
  const end = Math.max(1, Number(next) - reusableIds);
  const stillRunning = running.split(',').filter((id) => id !== '' && Number(id) < end);
  return `${Math.min(Number(oldest), end)}:${end}:${stillRunning.join(',')}`;
}
