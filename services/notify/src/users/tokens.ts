import { Problem, secretsMatch } from '@belfry/protocol';
import type { Database } from '@belfry/store';
import { derive, type App } from '../apps/app.ts';
import { appWithId } from '../apps/find.ts';

/*
 * A user's token is stored nowhere. It holds its kind, its app, its end and the user's id, and then
 * a signature by the app's secret.
 */

const kinds = ['page', 'link'] as const;

export interface UserToken {
  app: App;
  user: string;
  kind: (typeof kinds)[number];
  /** Milliseconds since 1970, by the database's clock. */
  expiresAt: number;
}

/** Tells a token from an API key. */
export const userTokenPrefix = 'ut_';
const offsets = { app: 1, end: 7, user: 12 };
const signatureLength = 22;

export function formatUserToken({ app, user, kind, expiresAt }: UserToken): string {
  const head = Buffer.alloc(offsets.user);
  head.writeUInt8(kinds.indexOf(kind));
  head.writeUIntBE(app.id, offsets.app, 6);
  head.writeUIntBE(Math.floor(expiresAt / 1000), offsets.end, 5);
  const claims = Buffer.concat([head, Buffer.from(user)]).toString('base64url');
  return userTokenPrefix + claims + derive(app, 'user token', claims).toString('base64url', 0, 16);
}

/** Nothing if Belfry has not made it. Throws if it has, and the token's time is over. */
export async function readUserToken(
  database: Database,
  text: string,
): Promise<UserToken | undefined> {
  const claims = Buffer.from(text.slice(userTokenPrefix.length, -signatureLength), 'base64url');
  const kind = kinds[claims[0] ?? -1];
  if (!kind || claims.length <= offsets.user) return undefined;
  const app = await appWithId(database, claims.readUIntBE(offsets.app, 6));
  if (!app) return undefined;
  const expiresAt = claims.readUIntBE(offsets.end, 5) * 1000;
  const token = { app, kind, expiresAt, user: claims.toString('utf8', offsets.user) };
  if (!secretsMatch(text, formatUserToken(token))) return undefined;
  if (expiresAt > database.watch.clock.now()) return token;
  throw new Problem(
    'token_expired',
    "This token has expired. Get a new one from the app's server.",
    {
      headers: { 'www-authenticate': 'Bearer error="invalid_token"' },
    },
  );
}
