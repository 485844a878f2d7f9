import { sign, type KeyObject } from 'node:crypto';

/** ES256 or RS256, as the key is. An ES256 signature is two bare numbers (RFC 7518 section 3.4). */
export function signJwt(key: KeyObject, header: object, claims: object): string {
  const alg = key.asymmetricKeyType === 'rsa' ? 'RS256' : 'ES256';
  const signed = [{ alg, ...header }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  const signature = sign('sha256', Buffer.from(signed), { key, dsaEncoding: 'ieee-p1363' });
  return `${signed}.${signature.toString('base64url')}`;
}
