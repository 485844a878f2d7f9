import { unflushed, type Database } from '../database.ts';
import { networkSizes, nobody, rangeOf, type Holder } from './holder.ts';

/** How many rows of each kind there are, and what they take on disk. */
export interface Tally {
  sets: number;
  subscriptions: number;
  messages: number;
  /** Those of the messages that will leave a receipt. */
  receiptsOwed: number;
  receipts: number;
  receiptSubscriptions: number;
  topicSubscribers: number;
  notifications: number;
  bytes: number;
}

/** Exact, and all of one moment. */
export interface Tallies {
  whole: Tally;
  /** Of a holder that was asked for, or of `nobody`. */
  of: (holder: Holder) => Tally;
}

const columns: Readonly<Record<keyof Tally, string>> = {
  sets: 'sets',
  subscriptions: 'subscriptions',
  messages: 'messages',
  receiptsOwed: 'receipts_owed',
  receipts: 'receipts',
  receiptSubscriptions: 'receipt_subscriptions',
  topicSubscribers: 'topic_subscribers',
  notifications: 'notifications',
  bytes: 'bytes',
};

export const emptyTally: Readonly<Tally> = {
  sets: 0,
  subscriptions: 0,
  messages: 0,
  receiptsOwed: 0,
  receipts: 0,
  receiptSubscriptions: 0,
  topicSubscribers: 0,
  notifications: 0,
  bytes: 0,
};

const everybody = -1;
const figures = Object.values(columns).join(', ');
const sums = Object.entries(columns)
  .map(([name, column]) => `coalesce(sum(${column}), 0)::bigint as "${name}"`)
  .join(', ');

const read = {
  name: 'read-tallies',
  flushless: true,
  text: `
    select holder, ${sums} from (
      select t.* from unnest($1::bigint[]) wanted,
        lateral (select * from belfry.tallies where holder = wanted limit 1) t
      union all
      select * from (
        select coalesce(holder, ${everybody}), ${sums} from belfry.unfolded group by rollup (holder)
      ) recent (holder) where holder in (select unnest($1))
    ) parts group by holder`,
};

const readNetworks = {
  name: 'read-network-tallies',
  flushless: true,
  text: `
    with recent (holder, ${figures}) as materialized (
      select holder, ${sums} from belfry.unfolded group by holder
    )
    select first, size, sums.* from unnest($1::bigint[], $2::bigint[]) ranges (first, size), lateral (
      select ${sums} from (table belfry.tallies union all table recent) parts
      where holder between greatest(first, 1) and first + size - 1
    ) sums`,
};

// Losing a fold in a crash brings back the changes that it took.
const fold = {
  name: 'fold-tallies',
  flushless: true,
  text: `select belfry.fold_tallies('900 milliseconds') where ${unflushed}`,
};

function heaviestIn(table: string): string {
  return `(
    select holder from ${table} where holder > ${nobody}
    order by greatest(
      greatest(messages, receipts + receipts_owed, topic_subscribers + notifications) / $2::float8,
      receipt_subscriptions / $3::float8, bytes / $4::float8
    ) desc limit $1
  )`;
}

const heaviest = {
  name: 'heaviest-holders',
  flushless: true,
  text: `${heaviestIn('belfry.tallies')} union ${heaviestIn(
    `(select holder, ${sums} from belfry.unfolded group by holder) recent (holder, ${figures})`,
  )}`,
};

export async function readTallies(
  database: Database,
  holders: Iterable<Holder> = [],
): Promise<Tallies> {
  const wanted = [...new Set([everybody, nobody, ...holders])];
  const rows = await database.query<Tally & { holder: Holder }>(read, [wanted]);
  const tallies = new Map(rows.map(({ holder, ...tally }) => [holder, tally]));
  const of = (holder: Holder): Tally => tallies.get(holder) ?? emptyTally;
  return { whole: of(everybody), of };
}

/** Returns the way to get the tallies of each holder's /56 and /48. */
export async function readNetworkTallies(
  database: Database,
  holders: readonly Holder[],
): Promise<(holder: Holder) => Tally[]> {
  const keysOf = (holder: Holder): string[] =>
    networkSizes.map((size) => `${rangeOf(holder, size)} ${size}`);
  const ranges = [...new Set(holders.flatMap(keysOf))].map((key) => key.split(' '));
  const values = [0, 1].map((column) => ranges.map((range) => range[column]));
  const rows =
    holders.length > 0
      ? await database.query<Tally & { first: number; size: number }>(readNetworks, values)
      : [];
  const tallies = new Map(rows.map((row) => [`${row.first} ${row.size}`, row]));
  return (holder) => keysOf(holder).map((key) => tallies.get(key) ?? emptyTally);
}

/** Keeps reading cheap. Of several nodes that ask in one second, one does it. */
export async function foldTallies(database: Database): Promise<void> {
  await database.query(fold);
}

/** The `count` holders with the greatest part of any limit, and as many that are growing fastest. */
export async function heaviestHolders(
  database: Database,
  count: number,
  limits: { rows: number; receiptSubscriptions: number; bytes: number },
): Promise<Holder[]> {
  const values = [count, limits.rows, limits.receiptSubscriptions, Math.max(1, limits.bytes)];
  return (await database.query<{ holder: Holder }>(heaviest, values)).map(({ holder }) => holder);
}
