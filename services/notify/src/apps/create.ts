import { randomBytes, randomInt } from 'node:crypto';
import { vapidKeysOf } from '@belfry/outbound';
import { idOf } from '@belfry/protocol';
import type { Database } from '@belfry/store';
import { limits } from '../limits.ts';
import { receiptTokenOf } from './app.ts';

interface NewApp {
  name: string;
  site: string | undefined;
  subject: string | undefined;
  /** The id of its first API key. */
  keyId: string;
  /** Its 32 bytes in base64url. Without it, a new pair is made. */
  vapidPrivateKey: string | undefined;
}

type Creation =
  { outcome: 'created'; vapidPublicKey: string } | { outcome: 'name taken' | 'too many' };

const statement = {
  name: 'notify-create-app',
  text: `
    with room as (
      select count(*) < ${limits.apps} as left from belfry.notify_apps where removed_at is null
    ), app as (
      insert into belfry.notify_apps (
        id, name, site, subject, vapid_public_key, vapid_private_key, secret, receipt_subscription_id
      )
      select $1, $2, $3, $4, $5, $6, $7, $8 from room where room.left
      on conflict (name) where removed_at is null do nothing returning id
    ), key as (
      insert into belfry.notify_keys (id, app_id) select $9, id from app
    )
    select room.left as "hasRoom", exists (table app) as created from room`,
};

export async function createApp(database: Database, app: NewApp): Promise<Creation> {
  const { publicKey: vapidPublicKey, privateKey } = vapidKeysOf(app.vapidPrivateKey);
  const secret = randomBytes(32);
  const { hasRoom, created } = await database.queryRow<{ hasRoom: boolean; created: boolean }>(
    statement,
    [
      randomInt(1, 2 ** 48),
      app.name,
      app.site,
      app.subject,
      vapidPublicKey,
      privateKey,
      secret,
      idOf('receipt', receiptTokenOf({ secret })),
      app.keyId,
    ],
  );
  if (created) return { outcome: 'created', vapidPublicKey };
  return { outcome: hasRoom ? 'name taken' : 'too many' };
}
