import type { Urgency } from '@belfry/protocol';
import type { Database } from './database.ts';

/** What an operator may see of a subscription: no token and no body. */
export interface Inspection {
  setId: string;
  simplepush: boolean;
  restricted: boolean;
  seenAt: number;
  waitingCount: number;
  /** The oldest 20. */
  waiting: {
    acceptedAt: number;
    expiresAt: number | null;
    urgency: Urgency;
    bytes: number;
    hasTopic: boolean;
    wantsReceipt: boolean;
  }[];
}

const statement = {
  name: 'inspect',
  flushless: true,
  text: `
    with waiting as not materialized (
      select * from belfry.messages
      where subscription_id = $1 and coalesce(expires_at > now(), true)
    )
    select set_id as "setId", simplepush, vapid_key is not null as restricted,
      (select seen_at from belfry.sets where id = set_id) as "seenAt",
      (select count(*) from waiting) as "waitingCount",
      to_json(array(
        select json_build_object(
          'acceptedAt', extract(epoch from accepted_at) * 1000,
          'expiresAt', extract(epoch from expires_at) * 1000,
          'urgency', urgency, 'bytes', length(body), 'hasTopic', coalesce(topic <> '', false),
          'wantsReceipt', receipt_subscription_id is not null
        ) from waiting order by seq limit 20
      )) as waiting
    from belfry.subscriptions where id = $1`,
};

export async function inspect(
  database: Database,
  subscriptionId: string,
): Promise<Inspection | undefined> {
  return (await database.query<Inspection>(statement, [subscriptionId]))[0];
}
