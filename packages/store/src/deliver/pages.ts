import { Batcher } from '../batching/batcher.ts';
import type { Database, Statement } from '../database.ts';

/** The numbers above `after`, up to and including `upTo`, of one subscription. */
export interface Span {
  subscriptionId: string;
  after: number;
  upTo: number;
}

/** Asks for the oldest `limit` rows that are still stored within the spans. */
export interface PageRequest {
  spans: Span[];
  limit: number;
  minUrgency: number;
  /**
   * What the reader can take. `limit` is lowered to it when the page's turn comes: the readers
   * before it in the queue may have used up the room that they share.
   */
  room(): number;
}

/**
 * Builds the statement for a batch of pages around `rowsOfSpan`, a query that may use `span` and
 * `page`, and gives `seq` and `created_at`. The running maximum keeps the rows of one subscription
 * in sequence even if the server's clock was set back between them.
 */
export function pageStatement(name: string, columns: string, rowsOfSpan: string): Statement {
  return {
    name,
    batched: true,
    flushless: true,
    text: `
      select page.n::integer, ${columns}
      from unnest($1::integer[], $2::integer[], $3::integer[], $4::smallint[])
        with ordinality page (first, last, size, min_urgency, n),
      lateral (
        select found.*
        from unnest(
          ($5::uuid[])[page.first:page.last], ($6::bigint[])[page.first:page.last],
          ($7::bigint[])[page.first:page.last]
        ) span (id, after, up_to),
        lateral (
          select *, max(created_at) over (order by seq) as position
          from (${rowsOfSpan} order by seq limit page.size) stored
        ) found
        order by found.position, found.seq limit page.size
      ) item
      order by page.n, item.position, item.seq`,
  };
}

export function pageBatcher<Item>(
  database: Database,
  statement: Statement,
  toItem: (row: never) => Item,
  rowsPerBatch: number,
): Batcher<PageRequest, Item[]> {
  return new Batcher({
    capacity: rowsPerBatch,
    onTurn(page) {
      page.limit = Math.min(page.limit, page.room());
    },
    weight: weightOf,
    maxWaiting: 50_000,
    async run(pages) {
      let count = 0;
      const lasts = pages.map((page) => (count += page.spans.length));
      const spans = pages.flatMap((page) => page.spans);
      const rows = await database.query<{ n: number }>(statement, [
        [0, ...lasts.slice(0, -1)].map((last) => last + 1),
        lasts,
        pages.map((page) => page.limit),
        pages.map((page) => page.minUrgency),
        spans.map((span) => span.subscriptionId),
        spans.map((span) => span.after),
        spans.map((span) => span.upTo),
      ]);
      const items = pages.map((): Item[] => []);
      for (const row of rows) items[row.n - 1]?.push(toItem(row as never));
      return items;
    },
  });
}

/** The rows that are read and not sent cost far less, but there may be many. */
function weightOf({ limit, spans }: PageRequest): number {
  const read = spans.reduce((sum, { after, upTo }) => sum + Math.min(limit, upTo - after), 0);
  return Math.max(1, limit + read / 8);
}
