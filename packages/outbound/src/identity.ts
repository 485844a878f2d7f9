import { createHmac, randomBytes } from 'node:crypto';
import type { Database } from '@belfry/store';
import { vapidKeysOf, VapidSigner, type VapidKeys } from './web-push/vapid.ts';

type Stored = VapidKeys & { secret: Buffer };

// The update changes nothing; it is what returns the row of a node that came first.
const keep = {
  name: 'keep-gateway-identity',
  text: `
    insert into belfry.gateway_identity (public_key, private_key, secret) values ($1, $2, $3)
    on conflict (only_row) do update set only_row = true
    returning public_key as "publicKey", private_key as "privateKey", secret`,
};

/** What all nodes of one installation share, and no other installation has. */
export class Identity {
  /** The VAPID key that DAV clients restrict their subscriptions to. */
  readonly publicKey: string;
  readonly #stored: Stored;

  /** Makes one if there is none. */
  static async load(database: Database): Promise<Identity> {
    const { publicKey, privateKey } = vapidKeysOf();
    return new Identity(await database.queryRow(keep, [publicKey, privateKey, randomBytes(32)]));
  }

  constructor(stored: Stored) {
    this.publicKey = stored.publicKey;
    this.#stored = stored;
  }

  /** 32 bytes that only this installation can compute. Each purpose hashes apart. */
  derive(purpose: string, ...parts: string[]): Buffer {
    const text = JSON.stringify([purpose, ...parts]);
    return createHmac('sha256', this.#stored.secret).update(text).digest();
  }

  /** The same as an id of the database: 32 hex digits. */
  idOf(purpose: string, ...parts: string[]): string {
    return this.derive(purpose, ...parts).toString('hex', 0, 16);
  }

  signer(subject: string): VapidSigner {
    return new VapidSigner(this.#stored, subject);
  }
}
