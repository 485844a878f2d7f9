import { parseTopic, parseTtl, parseUrgency } from '@belfry/protocol';
import { encrypt, getVapidHeaders } from 'web-push';
import type { Request } from './channel.ts';
import { httpUrl } from './connections.ts';
import { keysOf, usualVapidKeys } from './keys.ts';
import type { Recipient, SenderOptions, SendOptions } from './types.ts';

export const defaultTtl = 86_400;

/** The request of RFC 8030 section 5, encrypted and signed. Bad arguments give a TypeError. */
export function pushRequest(
  recipient: Recipient,
  content: string | Uint8Array,
  { ttl = defaultTtl, urgency, topic, encoding = 'aes128gcm', receipt }: SendOptions,
  vapid: SenderOptions['vapid'],
): Request {
  const url = httpUrl(recipient.endpoint, 'The endpoint');
  let body: Buffer = Buffer.from(content);
  try {
    const headers: Record<string, string> = { ttl: String(parseTtl(String(ttl))) };
    const cryptoKey: string[] = [];
    parseUrgency(urgency, 'normal');
    const cleanTopic = parseTopic(topic);
    if (urgency) headers.urgency = urgency;
    if (cleanTopic) headers.topic = cleanTopic;
    if (receipt) headers.prefer = 'respond-async';

    const keys = keysOf(recipient);
    if (keys && body.length > 0) {
      const { cipherText, salt, localPublicKey } = encrypt(keys.p256dh, keys.auth, body, encoding);
      body = cipherText;
      headers['content-type'] = 'application/octet-stream';
      headers['content-encoding'] = encoding;
      if (encoding === 'aesgcm') {
        headers.encryption = `salt=${salt}`;
        cryptoKey.push(`dh=${Buffer.from(localPublicKey).toString('base64url')}`);
      }
    }
    if (vapid) {
      const { publicKey, privateKey } = usualVapidKeys(vapid);
      const signed = getVapidHeaders(url.origin, vapid.subject, publicKey, privateKey, encoding);
      headers.authorization = signed.Authorization;
      if (encoding === 'aesgcm') cryptoKey.push(`p256ecdsa=${publicKey}`);
    }
    if (cryptoKey.length > 0) headers['crypto-key'] = cryptoKey.join(';');
    headers['content-length'] = String(body.length);
    return { method: 'POST', url, headers, body };
  } catch (cause) {
    throw new TypeError(`Cannot make the message: ${(cause as Error).message}`, { cause });
  }
}
