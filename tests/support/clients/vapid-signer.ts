import { generateKeyPairSync, sign } from 'node:crypto';

export const secondsFromNow = (seconds) => Math.floor(Date.now() / 1000) + seconds;

export const padded = (text) => text.padEnd(Math.ceil(text.length / 4) * 4, '=');

/** An application server's key pair, which signs tokens for the origin of `url` (RFC 8292). */
export function vapidSigner(url) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const point = publicKey.export({ type: 'spki', format: 'der' }).subarray(-65);
  const key = point.toString('base64url');

  /** `claims` replace those of a valid token; the options make it in other ways. */
  function token(claims = {}, { header = {}, dsaEncoding = 'ieee-p1363', spell = String } = {}) {
    const valid = { aud: new URL(url).origin, exp: secondsFromNow(3600), sub: 'mailto:a@b.test' };
    const signed = [
      { typ: 'JWT', alg: 'ES256', ...header },
      { ...valid, ...claims },
    ]
      .map((part) => spell(Buffer.from(JSON.stringify(part)).toString('base64url')))
      .join('.');
    const signature = sign('sha256', Buffer.from(signed), { key: privateKey, dsaEncoding });
    return `${signed}.${spell(signature.toString('base64url'))}`;
  }

  const headers = (...args) => ({ authorization: `vapid t=${token(...args)}, k=${key}` });
  return { key, point, token, headers };
}
