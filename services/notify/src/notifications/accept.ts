import { isJsonObject, Problem, urgencies } from '@belfry/protocol';
import { appRemoved } from '../api/doorkeeper.ts';
import { FieldProblem, formatTime } from '../api/fields.ts';
import { derivedId, type App } from '../apps/app.ts';
import type { NotifyContext } from '../context.ts';
import { limits } from '../limits.ts';
import { rowBytes, withRoom } from '../room.ts';
import { messageOf } from './message.ts';
import type { NewNotification } from './schemas.ts';

interface Acceptance {
  id: string;
  /** Null if an earlier request stored it. */
  stage: 'scheduled' | 'expanding' | 'expanded' | null;
}

interface Verdict extends Acceptance {
  outcome: 'accepted' | 'known' | 'conflict' | 'full' | 'no app';
}

interface Request {
  app: App;
  given: NewNotification;
  idempotencyKey?: string | undefined;
  traceparent?: string | undefined;
}

/** A larger audience is taken to be all of the app's subscriptions, so that accepting stays quick. */
const mostCounted = 2_000;

const estimate = {
  name: 'notify-estimate',
  flushless: true,
  text: `
    select
      exists (
        select from belfry.notify_notifications where app_id = $1 and idempotency_key = $4
      ) as "isKnown",
      case when $5 or count(*) = ${mostCounted} then least($6::bigint, coalesce((
        select sum(count)::bigint from belfry.notify_app_counts
        where app_id = $1 and kind = 'subscriptions'
      ), 0)) else count(id) end as deliveries
    from (
      select s.id from (
        select unnest($2::text[]) union all
        select user_id from belfry.notify_tags where app_id = $1 and tag = $3
      ) audience (user_id)
      left join lateral (
        select id from belfry.notify_subscriptions
        where app_id = $1 and user_id = audience.user_id offset 0
      ) s on true
      limit ${mostCounted}
    ) some_of_it`,
};

const accept = {
  name: 'notify-accept',
  text: `select * from belfry.notify_accept($1, $2, ${limits.scheduledOfApp})`,
};

/** Resolves once it is committed, with room set aside for its deliveries. */
export async function acceptNotification(
  context: NotifyContext,
  { app, given, idempotencyKey, traceparent }: Request,
): Promise<Acceptance> {
  const { database, origins } = context;
  const { to, ttl, urgency, topic, sendAt } = given;
  if (sendAt !== undefined) checkSchedule(sendAt, database.watch.clock.now());
  const message = messageOf(given, app, origins.notify);
  const key = idempotencyKey && derivedId(app, 'idempotency key', idempotencyKey);

  const most = to.users && to.users.length * limits.subscriptionsOfUser;
  const { isKnown, deliveries } = await database.queryRow<{ isKnown: boolean; deliveries: number }>(
    estimate,
    [app.id, to.users, to.tag, key, to.all === true, most],
  );
  const row = {
    ...message,
    app_id: app.id,
    send_at: sendAt === undefined ? undefined : formatTime(Math.max(0, sendAt)),
    idempotency_key: key,
    fingerprint: key && derivedId(app, 'request', JSON.stringify(given, withSortedKeys)),
    ttl,
    reserved: deliveries,
    urgency: urgencies[urgency],
    audience: Object.keys(to)[0],
    tag: to.tag,
    topic_id: topic && derivedId(app, 'topic', topic),
    traceparent,
  };
  const bytes = (to.users ?? []).reduce(
    (sum, user) => sum + rowBytes.recipient(user),
    rowBytes.notification(message.content, deliveries),
  );
  // A repeated request stores nothing, and gets its answer from a full store too.
  const verdict = await withRoom(context, app.id, isKnown ? 0 : bytes, () =>
    database.queryRow<Verdict>(accept, [JSON.stringify(row), to.users]),
  );
  checkOutcome(verdict);
  return verdict;
}

function checkSchedule(sendAt: number, now: number): void {
  if (sendAt <= now + limits.scheduleDays * 86_400_000) return;
  throw new FieldProblem('sendAt', `must be at most ${limits.scheduleDays} days ahead.`);
}

function checkOutcome({ outcome }: Verdict): void {
  if (outcome === 'no app') throw appRemoved();
  if (outcome === 'conflict') {
    const complaint = 'was used for a request with another body. Give each notification its own.';
    throw new FieldProblem('Idempotency-Key', complaint, 'idempotency_conflict');
  }
  if (outcome === 'full') {
    const detail = `This app has ${limits.scheduledOfApp} notifications scheduled. Cancel some, or wait until they have gone.`;
    throw new Problem('schedule_full', detail, { retryAfterSeconds: 60 });
  }
}

/** The order of an object's members makes no other request of it. */
function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
