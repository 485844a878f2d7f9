import { createECDH, createPrivateKey, type KeyObject } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { signJwt } from '../jwt.ts';

/** In base64url. */
export interface VapidKeys {
  publicKey: string;
  privateKey: string;
}

const lifeSeconds = 12 * 3_600;
/** Apple asks that a token is renewed no more often. */
const keptMs = 3_600_000;

/** The pair of this private key, or else a new one. */
export function vapidKeysOf(privateKey?: string): VapidKeys {
  const pair = createECDH('prime256v1');
  if (privateKey === undefined) pair.generateKeys();
  else pair.setPrivateKey(privateKey, 'base64url');
  return { publicKey: pair.getPublicKey('base64url'), privateKey: padded(pair.getPrivateKey()) };
}

/** Whom a service can ask about the pushes of the installation at this URL. */
export function defaultSubject(url: string): string {
  const { hostname } = new URL(url);
  return hostname === 'localhost' ? 'mailto:postmaster@localhost' : `https://${hostname}`;
}

/** Whether Apple's service is known to answer 403 to this subject. */
export function isRefusedSubject(subject: string): boolean {
  const host = URL.parse(subject.replace(/^mailto:(.*@)?/i, 'https://'))?.hostname ?? '';
  return /[\s<>]/.test(subject) || /^$|(^|\.)(localhost|invalid)\.?$/.test(host);
}

/** Signs for one application server (RFC 8292). */
export class VapidSigner {
  readonly publicKey: string;
  readonly subject: string;
  readonly #key: KeyObject;
  /** By origin. A signature costs as much as the rest of a message. */
  readonly #made = new LRUCache<string, { header: string; at: number }>({ max: 256 });

  constructor({ publicKey, privateKey }: VapidKeys, subject: string) {
    this.publicKey = publicKey;
    this.subject = subject;
    const point = Buffer.from(publicKey, 'base64url');
    const [x, y] = [point.toString('base64url', 1, 33), point.toString('base64url', 33)];
    const d = padded(Buffer.from(privateKey, 'base64url'));
    this.#key = createPrivateKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y, d } });
  }

  /** The Authorization header for the service at this origin. */
  authorization(origin: string): string {
    const at = Date.now();
    const made = this.#made.get(origin);
    // One from the future was made before the clock was put right.
    if (made && at >= made.at && at - made.at < keptMs) return made.header;
    const claims = { aud: origin, exp: Math.floor(at / 1000) + lifeSeconds, sub: this.subject };
    const header = `vapid t=${signJwt(this.#key, { typ: 'JWT' }, claims)}, k=${this.publicKey}`;
    this.#made.set(origin, { header, at });
    return header;
  }
}

/** OpenSSL leaves out a key's leading zeros. */
function padded(privateKey: Buffer): string {
  return Buffer.concat([Buffer.alloc(32 - privateKey.length), privateKey]).toString('base64url');
}
