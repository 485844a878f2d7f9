import { Problem } from '@belfry/protocol';
import * as z from 'zod';
import { parseFields } from '../api/fields.ts';
import { derivedId, type App } from '../apps/app.ts';
import type { NotifyContext } from '../context.ts';
import { limits } from '../limits.ts';
import { pushSubscription, userId } from '../users/schemas.ts';
import { checkEndpoint, storeSubscriptions, type Given } from '../users/subscriptions.ts';
import type { Subscriber } from './file/entry.ts';

interface RowResult {
  /** `moved`: the endpoint was another user's. */
  outcome: 'added' | 'known' | 'moved' | 'refused';
  /** Why it was refused. */
  cause?: string;
  /** Its user had the most subscriptions, and so loses the longest unseen. */
  displaces?: boolean;
}

interface Checked extends Given {
  id: string;
}

const row = z.object({ user: userId, ...pushSubscription.shape });

// Each lookup is a probe of an index, whatever the planner believes of a table that grows this fast.
const present = {
  name: 'notify-import-present',
  flushless: true,
  text: `
    select
      (select user_id from belfry.notify_subscriptions where id = given.id) as owner,
      (
        select count(*) from belfry.notify_subscriptions
        where app_id = $1 and user_id = given.user_id
      )::integer as held
    from unnest($2::uuid[], $3::text[]) with ordinality given (id, user_id, place)
    order by place`,
};

/** Checks each row as the API would, and stores the good ones together. Answers in their order. */
export async function importSubscribers(
  context: NotifyContext,
  app: App,
  subscribers: readonly Subscriber[],
  dryRun: boolean,
): Promise<RowResult[]> {
  const checked = subscribers.map((one) => check(context, app, one));
  const good = checked.filter((one) => typeof one !== 'string');
  const before = await context.database.query<{ owner: string | null; held: number }>(present, [
    app.id,
    good.map(({ id }) => id),
    good.map(({ user }) => user),
  ]);
  if (!dryRun && good.length > 0) await storeSubscriptions(context, app, good);

  const owners = new Map(good.map(({ id }, index) => [id, before[index]?.owner]));
  const held = new Map(good.map(({ user }, index) => [user, before[index]?.held ?? 0]));
  return checked.map((one): RowResult => {
    if (typeof one === 'string') return { outcome: 'refused', cause: one };
    const owner = owners.get(one.id);
    if (owner === one.user) return { outcome: 'known' };
    owners.set(one.id, one.user);
    if (owner) held.set(owner, (held.get(owner) ?? 1) - 1);
    const count = (held.get(one.user) ?? 0) + 1;
    held.set(one.user, count);
    return { outcome: owner ? 'moved' : 'added', displaces: count > limits.subscriptionsOfUser };
  });
}

/** The subscription, or why it is refused. */
function check(context: NotifyContext, app: App, subscriber: Subscriber): Checked | string {
  const { user, endpoint, p256dh, auth } = subscriber;
  try {
    const given = parseFields(row, { user, endpoint, keys: { p256dh, auth } });
    checkEndpoint(context, given.endpoint);
    return { ...given, id: derivedId(app, 'subscription', given.endpoint.href) };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return error.message;
  }
}
