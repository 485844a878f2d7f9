import type { Database, Statement } from '@belfry/store';
import type { State } from '../deliveries/states.ts';

export const notificationStates = ['scheduled', 'sending', 'done', 'cancelled'] as const;

export interface Summary {
  id: string;
  state: (typeof notificationStates)[number];
  createdAt: number;
  sendAt: number;
}

export interface Delivery {
  n: number;
  user: string;
  subscription: string;
  state: State;
  reason: string | null;
  at: number;
}

/** Of `belfry.notify_notifications note`, as a `Summary`. */
const summaryColumns = `
  note.id, note.created_at as "createdAt", note.send_at as "sendAt",
  case
    when note.cancelled_at is not null then 'cancelled'
    when note.stage = 'scheduled' then 'scheduled'
    when note.closed_at is not null then 'done'
    when note.stage = 'expanding' or (
      select sum(count) from belfry.notify_notification_counts
      where notification_id = note.id and kind = 'pending'
    ) > 0 then 'sending'
    else 'done'
  end as state`;

const deliveryJson = `
  json_build_object(
    'n', n, 'user', user_id, 'subscription', belfry.hex(subscription_id), 'state', state,
    'reason', reason, 'at', floor(date_part('epoch', changed_at) * 1000)
  )`;

// The addition keeps the planner from the indexes by app, which do not have the id.
const named = 'belfry.notify_notifications note where note.id = $2 and note.app_id + 0 = $1';

// It reads sums, and no delivery.
const one = {
  name: 'notify-read-notification',
  flushless: true,
  text: `
    select ${summaryColumns}, no_subscription as "noSubscription", (
      select coalesce(json_object_agg(kind, count), '{}') from (
        select kind, sum(count) as count from belfry.notify_notification_counts
        where notification_id = note.id group by kind
      ) sums
    ) as counts
    from ${named}`,
};

function deliveriesWhere(name: string, condition: string): Statement {
  return {
    name: `notify-list-${name}`,
    flushless: true,
    text: `
      select to_json(array(
        select ${deliveryJson} from belfry.notify_deliveries
        where notification_id = note.id and n > $3 and ${condition} order by n limit $4
      )) as deliveries
      from ${named}`,
  };
}

const allDeliveries = deliveriesWhere('deliveries', 'true');
const deliveriesInState = deliveriesWhere('deliveries-in-state', 'state = $5');

const idsOfUser = (table: string): string => `
  select distinct notification_id from belfry.${table}
  where app_id = $1 and user_id = $2 and notification_id < $3 order by 1 desc limit $4`;

const ofUser = {
  name: 'notify-list-of-user',
  flushless: true,
  text: `
    select summary.*, to_json(array(
      select ${deliveryJson} from (
        select * from belfry.notify_deliveries
        where app_id = $1 and user_id = $2 and notification_id = page.id offset 0
      ) own order by n
    )) as deliveries
    from (
      (${idsOfUser('notify_deliveries')}) union (${idsOfUser('notify_recipients')})
      order by 1 desc limit $4
    ) page (id), lateral (
      select ${summaryColumns} from belfry.notify_notifications note where note.id = page.id offset 0
    ) summary
    order by page.id desc`,
};

type Counted = Summary & { counts: Partial<Record<State, number>>; noSubscription: number };

export async function readNotification(
  database: Database,
  appId: number,
  id: string,
): Promise<Counted | undefined> {
  return (await database.query<Counted>(one, [appId, id]))[0];
}

/** Nothing if the app has no such notification. */
export async function listDeliveries(
  database: Database,
  appId: number,
  id: string,
  { after = 0, most, state }: { after?: number; most: number; state?: State },
): Promise<Delivery[] | undefined> {
  const values = [appId, id, after, most];
  const [row] = await (state
    ? database.query<{ deliveries: Delivery[] }>(deliveriesInState, [...values, state])
    : database.query<{ deliveries: Delivery[] }>(allDeliveries, values));
  return row?.deliveries;
}

/** Newest first. A scheduled one is listed if it names the user. */
export function listOfUser(
  database: Database,
  appId: number,
  user: string,
  { after = 'f'.repeat(32), most }: { after?: string; most: number },
): Promise<(Summary & { deliveries: Delivery[] })[]> {
  return database.query(ofUser, [appId, user, after, most]);
}
