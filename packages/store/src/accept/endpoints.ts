import { Batcher, inOrderOf } from '../batching/batcher.ts';
import type { Database } from '../database.ts';
import type { Holder } from '../shares/holder.ts';

export type EndpointKind = 'webpush' | 'simplepush';

/** The subscription behind a push URL. */
export interface Endpoint {
  id: string;
  kind: EndpointKind;
  setId: string;
  holder: Holder;
  /** Whether a message waits for it. */
  hasBacklog: boolean;
}

const statement = {
  name: 'endpoint-kind',
  flushless: true,
  text: `
    select id, case when simplepush then 'simplepush' else 'webpush' end as kind,
      set_id as "setId", coalesce(holder, 0) as holder,
      exists (select from belfry.messages where subscription_id = s.id offset 0) as "hasBacklog"
    from belfry.subscriptions s where id = any ($1)`,
};

/** Looks subscriptions up for a sender, whose asking does not keep them alive. */
export function endpointBatcher(database: Database): Batcher<string, Endpoint | undefined> {
  return new Batcher({
    capacity: 512,
    maxWaiting: 50_000,
    async run(ids) {
      const rows = await database.query<Endpoint>(statement, [ids]);
      return inOrderOf(ids, rows, (row) => row.id);
    },
  });
}
