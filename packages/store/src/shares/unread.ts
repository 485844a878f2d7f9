import type { Database } from '../database.ts';
import type { Holder } from './holder.ts';

/** The messages of one sender that wait for the subscriptions of one holder. */
export interface Unread {
  sender: Holder;
  receiver: Holder;
  messages: number;
  receiptsOwed: number;
  bytes: number;
}

const sampled = 10_000;

const statement = {
  name: 'sample-unread',
  flushless: true,
  text: `
    select sender, coalesce((select holder from belfry.subscriptions where id = subscription_id), 0)
        as receiver,
      sum(messages)::bigint as messages, sum(owed)::bigint as "receiptsOwed",
      sum(bytes)::bigint as bytes
    from (
      select coalesce(holder, 0) as sender, subscription_id, count(*) as messages,
        count(receipt_subscription_id) as owed,
        sum(280 + (octet_length(body) + octet_length(headers)) * 5 / 4) as bytes
      from belfry.messages tablesample system ($1) group by 1, 2
    ) sample group by 1, 2`,
};

/** Who the `stored` messages wait for. Above ten thousand it is an estimate, from a sample. */
export async function sampleUnread(database: Database, stored: number): Promise<Unread[]> {
  const share = Math.min(1, sampled / Math.max(1, stored));
  const rows = await database.query<Unread>(statement, [100 * share]);
  return rows.map(({ messages, receiptsOwed, bytes, ...parties }) => ({
    ...parties,
    messages: messages / share,
    receiptsOwed: receiptsOwed / share,
    bytes: bytes / share,
  }));
}
