import { randomBytes } from 'node:crypto';
import { unflushed, type Database } from '@belfry/store';

interface Webhook {
  url: string;
  states: string[];
  disabledAt: number | null;
  failedAt: number | null;
  failure: string | null;
}

// The secret stays, so that each of an app's servers may set the webhook as it starts.
const set = {
  name: 'webhook-set',
  text: `
    insert into belfry.notify_webhooks (app_id, url, states, secret)
    select $1, $2, $3, $4 where belfry.notify_hold_app($1)
    on conflict (app_id) do update
    set url = excluded.url, states = excluded.states,
      disabled_at = null, failed_at = null, failure = null
    returning secret`,
};

const read = {
  name: 'webhook-read',
  flushless: true,
  text: `
    select url, to_json(states) as states, disabled_at as "disabledAt", failed_at as "failedAt",
      failure
    from belfry.notify_webhooks where app_id = $1`,
};

const remove = {
  name: 'webhook-remove',
  text: 'delete from belfry.notify_webhooks where app_id = $1',
};

// The answer of a URL that the app has since replaced says nothing of its webhook.
const fail = {
  name: 'webhook-fail',
  text: `
    update belfry.notify_webhooks
    set failed_at = now(), failure = $3, disabled_at = case when $4 then now() end
    where app_id = $1 and url = $2 and disabled_at is null and ${unflushed}
    returning app_id`,
};

/** Returns its secret, or nothing if the app has been removed. */
export async function setWebhook(
  database: Database,
  appId: number,
  { url, states }: Pick<Webhook, 'url' | 'states'>,
): Promise<Buffer | undefined> {
  const [row] = await database.query<{ secret: Buffer }>(set, [
    appId,
    url,
    states,
    randomBytes(32),
  ]);
  return row?.secret;
}

export async function readWebhook(database: Database, appId: number): Promise<Webhook | undefined> {
  return (await database.query<Webhook>(read, [appId]))[0];
}

export async function removeWebhook(database: Database, appId: number): Promise<void> {
  await database.query(remove, [appId]);
}

export interface Failure {
  appId: number;
  url: string;
  reason: string;
  disables: boolean;
}

/** Keeps a failure for the app to read. Returns false if that is no longer its working webhook. */
export async function noteFailure(database: Database, failure: Failure): Promise<boolean> {
  const { appId, url, reason, disables } = failure;
  return (await database.query(fail, [appId, url, reason, disables])).length > 0;
}
