import { createCipheriv, createECDH, createHmac, randomBytes } from 'node:crypto';

/** The keys of a subscription, as bytes or in base64url. */
export interface SubscriptionKeys {
  p256dh: Buffer | string;
  auth: Buffer | string;
}

/** What fits in the 4,096 bytes that every push service takes (RFC 8291 section 4). */
export const maxPlaintextBytes = 3_993;

const recordSize = 4_096;

/**
 * RFC 8291, as one record of `aes128gcm`, with a new key pair each time. The libraries take twice
 * as long, and this is most of what a push costs.
 */
export function encrypt({ p256dh, auth }: SubscriptionKeys, content: Buffer | string): Buffer {
  const theirs = bytesOf(p256dh);
  const pair = createECDH('prime256v1');
  const ours = pair.generateKeys();
  const salt = randomBytes(16);

  const shared = hmac(bytesOf(auth), pair.computeSecret(theirs));
  const secret = hmac(salt, hmac(shared, 'WebPush: info\0', theirs, ours, '\x01'));
  const key = hmac(secret, 'Content-Encoding: aes128gcm\0\x01').subarray(0, 16);
  const nonce = hmac(secret, 'Content-Encoding: nonce\0\x01').subarray(0, 12);

  const sizes = Buffer.alloc(5);
  sizes.writeUInt32BE(recordSize);
  sizes[4] = ours.length;
  const cipher = createCipheriv('aes-128-gcm', key, nonce);
  // A 2 ends the last record (RFC 8188 section 2).
  const record = [cipher.update(content), cipher.update('\x02'), cipher.final()];
  return Buffer.concat([salt, sizes, ours, ...record, cipher.getAuthTag()]);
}

/** Both steps of HKDF are one of these, since no key is longer than the hash. */
function hmac(key: Buffer, ...parts: (Buffer | string)[]): Buffer {
  const mac = createHmac('sha256', key);
  for (const part of parts) mac.update(part);
  return mac.digest();
}

function bytesOf(key: Buffer | string): Buffer {
  return typeof key === 'string' ? Buffer.from(key, 'base64url') : key;
}
