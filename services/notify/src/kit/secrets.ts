import type { Exchange } from '@belfry/listener';
import { parseUuid, Problem, secretsMatch } from '@belfry/protocol';
import type { Database } from '@belfry/store';
import { derivedId, type App } from '../apps/app.ts';
import { appWithId } from '../apps/find.ts';
import { ownerOf } from '../users/subscriptions.ts';

/*
 * A subscription's secret lets its browser replace or remove it when no token is at hand. It is the
 * subscription's id and a signature, and is stored nowhere. It works only while that subscription
 * is that user's, so a browser that the app has removed cannot bring itself back.
 */

export interface Held {
  app: App;
  user: string;
  id: string;
}

const idLength = 32;

export function secretOf({ app, user, id }: Held): string {
  return id + derivedId(app, 'subscription secret', `${id}:${user}`);
}

/** The subscription whose secret a request has, or nothing if that is none any more. */
export async function heldBy(database: Database, exchange: Exchange): Promise<Held | undefined> {
  const secret = /^bearer +([\da-f]{64})$/i.exec(exchange.header('authorization') ?? '')?.[1] ?? '';
  const id = parseUuid(secret.slice(0, idLength));
  if (!id) {
    const detail = `Send "Authorization: Bearer <secret>", with the secret that adding the subscription gave.`;
    throw new Problem('api_key_invalid', detail, { headers: { 'www-authenticate': 'Bearer' } });
  }
  const owner = await ownerOf(database, id);
  const app = owner && (await appWithId(database, owner.appId));
  const held = app && { app, user: owner.user, id };
  return held && secretsMatch(secret, secretOf(held)) ? held : undefined;
}
