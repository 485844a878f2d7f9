import {
  formatMessageId,
  type ContentHeaders,
  type Message,
  type MessageKey,
  type Urgency,
} from '@belfry/protocol';
import { bigints, uuids } from '../batching/arrays.ts';
import { Batcher } from '../batching/batcher.ts';
import type { Database } from '../database.ts';
import { pageBatcher, pageStatement, type PageRequest } from './pages.ts';

interface MessageRow extends MessageKey {
  acceptedAt: number;
  expiresAt: number | null;
  pushToken: string;
  channel: string | null;
  version: string | null;
  urgency: Urgency;
  topic: string | null;
  traceparent: string | null;
  headers: string;
  body: Buffer;
}

const columns = `
  subscription_id as "subscriptionId", seq, secret, accepted_at as "acceptedAt",
  expires_at as "expiresAt", (subscription).push_token as "pushToken", (subscription).channel,
  version::text, urgency, topic, traceparent, headers, body`;

/** The subscription is looked up once, not for each message: its row may have many dead versions. */
function unexpiredMessagesOf(id: string): string {
  return `
    select m.*, m.accepted_at as created_at,
      (select s from belfry.subscriptions s where s.id = ${id}) as subscription
    from belfry.messages m
    where m.subscription_id = ${id} and coalesce(m.expires_at > clock_timestamp(), true)`;
}

const pageOfMessages = pageStatement(
  'read-messages',
  columns,
  `${unexpiredMessagesOf('span.id')} and m.seq > span.after
    and m.seq <= span.up_to and m.urgency >= page.min_urgency`,
);

const messagesByKey = {
  name: 'read-message',
  batched: true,
  flushless: true,
  text: `
    select asked.n::integer, ${columns}
    from unnest($1::uuid[], $2::bigint[], $3::uuid[]) with ordinality asked (id, number, key, n),
    lateral (
      ${unexpiredMessagesOf('asked.id')} and m.seq = asked.number and m.secret = asked.key limit 1
    ) found`,
};

/** On its way to a reader, a body takes about five times its size. */
const bodyBytesPerBatch = 4 * 1024 * 1024;

export function messagePageBatcher(
  database: Database,
  maxBody: number,
): Batcher<PageRequest, Message[]> {
  return pageBatcher(database, pageOfMessages, toMessage, bodyBytesPerBatch / maxBody);
}

/** Reads messages by their keys; no result for one that is unknown or has expired. */
export function messageBatcher(
  database: Database,
  maxBody: number,
): Batcher<MessageKey, Message | undefined> {
  return new Batcher({
    capacity: Math.min(256, bodyBytesPerBatch / maxBody),
    maxWaiting: 50_000,
    async run(keys) {
      const rows = await database.query<MessageRow & { n: number }>(messagesByKey, [
        uuids(keys, (key) => key.subscriptionId),
        bigints(keys, (key) => key.seq),
        uuids(keys, (key) => key.secret),
      ]);
      const found = new Map(rows.map((row) => [row.n - 1, toMessage(row)]));
      return keys.map((_key, index) => found.get(index));
    },
  });
}

function toMessage(row: MessageRow): Message {
  return {
    id: formatMessageId(row),
    subscriptionId: row.subscriptionId,
    seq: row.seq,
    acceptedAt: row.acceptedAt,
    stored: true,
    expiresAt: row.expiresAt ?? undefined,
    pushToken: row.pushToken,
    channel: row.channel ?? undefined,
    version: row.version ?? undefined,
    urgency: row.urgency,
    topic: row.topic ?? undefined,
    headers: JSON.parse(row.headers) as ContentHeaders,
    body: row.body,
    traceparent: row.traceparent ?? undefined,
  };
}
