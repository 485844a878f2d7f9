import type { Database } from './database.ts';
import { storedHolder, type Holder } from './holder.ts';

const all = {
  name: 'channels',
  flushless: true,
  text: 'select id, channel::uuid from belfry.subscriptions where set_id = $1',
};

const one = {
  name: 'channel',
  text: 'select id from belfry.subscriptions where set_id = $1 and channel::uuid = $2',
};

const emptySet = {
  name: 'create-set',
  text: 'insert into belfry.sets (id, holder) values ($1, $2)',
};

/** The subscription id of each channel of a WebSocket user agent, by channel id in hex. */
export async function channelsOf(database: Database, setId: string): Promise<Map<string, string>> {
  const rows = await database.query<{ id: string; channel: string }>(all, [setId]);
  return new Map(rows.map((row) => [row.channel, row.id]));
}

export async function subscriptionOfChannel(
  database: Database,
  setId: string,
  channel: string,
): Promise<string | undefined> {
  return (await database.query<{ id: string }>(one, [setId, channel]))[0]?.id;
}

export async function createSet(database: Database, setId: string, holder?: Holder): Promise<void> {
  await database.query(emptySet, [setId, storedHolder(holder)]);
}
