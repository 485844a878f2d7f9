import { createHmac } from 'node:crypto';

/** One site or product, as a request of its own needs it. */
export interface App {
  id: number;
  name: string;
  site: string | null;
  vapidPublicKey: string;
  secret: Buffer;
}

/** Of `belfry.notify_apps a`, as an `App`. */
export const appColumns = 'a.id, a.name, a.site, a.vapid_public_key as "vapidPublicKey", a.secret';

/** 32 bytes that only Belfry can compute, and only for this app. Each purpose hashes apart. */
export function derive({ secret }: Pick<App, 'secret'>, purpose: string, text = ''): Buffer {
  return createHmac('sha256', secret).update(`${purpose}:${text}`).digest();
}

/** The same as an id of the database: 32 hex digits. */
export function derivedId(app: Pick<App, 'secret'>, purpose: string, text: string): string {
  return derive(app, purpose, text).toString('hex', 0, 16);
}

/** Names the receipt subscription of the app's pushes to endpoints at this Belfry. */
export function receiptTokenOf(app: Pick<App, 'secret'>): string {
  return derive(app, 'receipts').toString('base64url', 0, 24);
}
