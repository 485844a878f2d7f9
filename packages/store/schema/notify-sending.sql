-- Notifications and their deliveries.
-- Written by `npm run schema`. Do not edit.

-- From migration 019.
CREATE TABLE belfry.notify_notifications (
  -- It begins with send_at, so ids compare as the times of sending do.
  id uuid NOT NULL,
  app_id bigint NOT NULL,
  created_at timestamp with time zone NOT NULL,
  send_at timestamp with time zone NOT NULL,
  expires_at timestamp with time zone NOT NULL,
  -- When notify_advance next has work with it. Null once it is closed.
  due_at timestamp with time zone,
  cancelled_at timestamp with time zone,
  -- When no delivery was left pending. The content, the tag and the topic go then.
  closed_at timestamp with time zone,
  -- Hashes of the Idempotency-Key and of the request.
  idempotency_key uuid,
  fingerprint uuid,
  -- What each delivery's report URL is derived from.
  report_secret uuid NOT NULL DEFAULT gen_random_uuid(),
  ttl integer NOT NULL,
  -- How many deliveries have been made, and for how many more there is room set aside.
  deliveries integer NOT NULL DEFAULT 0,
  reserved integer NOT NULL DEFAULT 0,
  no_subscription integer NOT NULL DEFAULT 0,
  urgency smallint NOT NULL,
  -- Whether its deliveries go before those of announcements.
  urgent boolean NOT NULL,
  -- Whether the content is the app's own payload, or the beginning of a declarative message.
  verbatim boolean NOT NULL,
  stage text NOT NULL,
  audience text NOT NULL,
  tag text COLLATE "C",
  -- The audience has its deliveries up to this user.
  after_user text COLLATE "C" NOT NULL DEFAULT ''::text,
  topic text,
  -- A hash of the topic, keyed by the app.
  topic_id uuid,
  traceparent text,
  content text,
  PRIMARY KEY (id),
  CHECK (audience = ANY (ARRAY['users'::text, 'tag'::text, 'all'::text])),
  CHECK (stage = ANY (ARRAY['scheduled'::text, 'expanding'::text, 'expanded'::text]))
);
CREATE UNIQUE INDEX notify_notifications_by_key ON belfry.notify_notifications (app_id, idempotency_key)
  WHERE idempotency_key IS NOT NULL;
CREATE INDEX notify_notifications_closed ON belfry.notify_notifications (app_id, closed_at)
  WHERE closed_at IS NOT NULL;
CREATE INDEX notify_notifications_due ON belfry.notify_notifications (app_id, due_at)
  WHERE due_at IS NOT NULL;

-- From migration 019.
-- The named users of a notification, until their deliveries are made.
CREATE TABLE belfry.notify_recipients (
  notification_id uuid NOT NULL,
  app_id bigint NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  PRIMARY KEY (notification_id, user_id)
);
CREATE INDEX notify_recipients_by_user ON belfry.notify_recipients (app_id, user_id);

-- From migration 019.
-- A row is a delivery's place in the queue, and then its history. It is always inserted as pending,
-- so every change of state is an update.
CREATE TABLE belfry.notify_deliveries (
  notification_id uuid NOT NULL,
  app_id bigint NOT NULL,
  -- Null unless it is pending.
  due_at timestamp with time zone,
  changed_at timestamp with time zone NOT NULL DEFAULT now(),
  -- When its endpoint last answered 404, which is not yet believed.
  doubted_at timestamp with time zone,
  subscription_id uuid NOT NULL,
  topic_id uuid,
  -- For an endpoint at this Belfry: the secret of its message, by which the receipt finds it.
  message_secret uuid,
  -- Counts from 1 within the notification.
  n integer NOT NULL,
  attempts integer NOT NULL DEFAULT 0,
  urgent boolean NOT NULL,
  -- Whether due_at is the end of a lease, until which the push may be on its way.
  leased boolean NOT NULL DEFAULT false,
  state text NOT NULL DEFAULT 'pending'::text,
  user_id text COLLATE "C" NOT NULL,
  destination text NOT NULL,
  reason text,
  PRIMARY KEY (notification_id, n)
) WITH (
  autovacuum_vacuum_scale_factor=0.02,
  autovacuum_vacuum_threshold=20000,
  vacuum_truncate=false
);
CREATE INDEX notify_deliveries_by_message ON belfry.notify_deliveries (message_secret)
  WHERE message_secret IS NOT NULL;
CREATE INDEX notify_deliveries_by_state ON belfry.notify_deliveries (notification_id, state, n);
CREATE INDEX notify_deliveries_by_topic ON belfry.notify_deliveries (subscription_id, topic_id, notification_id)
  WHERE topic_id IS NOT NULL;
CREATE INDEX notify_deliveries_by_user ON belfry.notify_deliveries (app_id, user_id, notification_id);
CREATE INDEX notify_deliveries_due ON belfry.notify_deliveries (destination, urgent, app_id, due_at)
  WHERE due_at IS NOT NULL;

-- From migration 019.
-- Ends what waits for subscriptions that their users no longer have. A delivery that is locked or on
-- its way is left: its answer ends it, or else its next claim.
CREATE FUNCTION belfry.notify_end_waiting(
  lost belfry.notify_subscriptions[],
  new_state text,
  why text
)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  if lost is null then return; end if;
  update belfry.notify_deliveries
  set state = new_state, reason = why, due_at = null, leased = false, changed_at = now()
  where ctid = any (array(
    select d.ctid from unnest(lost) s, lateral (
      select ctid from belfry.notify_deliveries
      where app_id = s.app_id and user_id = s.user_id and subscription_id = s.id
        and state = 'pending' and not (leased and due_at > now())
      for update skip locked
    ) d
  ));
end
$function$;

-- From migration 019.
CREATE FUNCTION belfry.notify_has_pending(notification uuid)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
AS $function$
begin
  return exists (
    select from belfry.notify_deliveries where notification_id = notification and state = 'pending'
  );
end
$function$;

-- From migration 019.
-- Closes those of the notifications that have all their deliveries, and none pending. One that is
-- locked is in notify_advance, which comes here itself.
CREATE FUNCTION belfry.notify_close(ids uuid[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  update belfry.notify_notifications
  set closed_at = now(), due_at = null, reserved = 0, after_user = '',
    content = null, tag = null, topic = null, topic_id = null, traceparent = null
  where ctid = any (array(
    select done.ctid from unnest(ids) wanted, lateral (
      select ctid from belfry.notify_notifications
      where id = wanted and stage = 'expanded' and closed_at is null
        and not belfry.notify_has_pending(id)
      for update skip locked
    ) done
  ));
end
$function$;
