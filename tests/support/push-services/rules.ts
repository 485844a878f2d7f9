import { createPublicKey, verify } from 'node:crypto';

const urgencies = ['very-low', 'low', 'normal', 'high'];

/** The key and claims of an `Authorization` header (RFC 8292), if that key has signed them. */
export function verifiedToken(authorization) {
  const parameter = (name) => new RegExp(`[ ,]${name}=([\\w.-]+)(,|$)`).exec(authorization)?.[1];
  const [jwt, key] = [parameter('t'), parameter('k')];
  const parts = jwt?.split('.') ?? [];
  if (!/^vapid /i.test(authorization) || parts.length !== 3 || !key) return undefined;
  const [header, claims, signature] = parts.map((part) => Buffer.from(part, 'base64url'));
  const point = Buffer.from(key, 'base64url');
  const [x, y] = [point.subarray(1, 33), point.subarray(33)].map((n) => n.toString('base64url'));
  try {
    const signer = createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y } });
    const signed = Buffer.from(`${parts[0]}.${parts[1]}`);
    const isSound =
      JSON.parse(header).alg === 'ES256' &&
      verify('sha256', signed, { key: signer, dsaEncoding: 'ieee-p1363' }, signature);
    return isSound ? { jwt, key, claims: { ...JSON.parse(claims) } } : undefined;
  } catch {
    // Not a point on the curve, or not JSON.
    return undefined;
  }
}

function isCurrent({ aud, exp }, origin, nowMs) {
  const secondsLeft = exp - nowMs / 1_000;
  return aud === origin && Number.isInteger(exp) && secondsLeft > 0 && secondsLeft <= 86_400;
}

/** Apple wants an address or a URL at which somebody could be reached. */
function isReachable(subject) {
  const host = /^(?:mailto:[^\s<>@[\]]+@|https:\/\/)([\w.-]+)(?:[:/][^\s<>[\]]*)?$/.exec(subject);
  return host !== null && !/(^|\.)(localhost|invalid)$/i.test(host[1]);
}

/** Each rule of any vendor that a request breaks, in the order in which a service would look. */
export function* brokenRules({ method, headers, body, browser, token }, service) {
  const { ttl, topic, urgency } = headers;
  if (method !== 'POST') yield 'method';
  if (!browser) return yield 'unknown';
  if (headers.authorization === undefined) return yield 'noToken';
  if (!token || !isCurrent(token.claims, service.origin, Date.now() + service.skewMs)) {
    return yield 'token';
  }
  if (!isReachable(token.claims.sub)) yield 'subject';
  if (token.key !== browser.vapidKey) yield 'key';
  if (!/^\d+$/.test(ttl) || (ttl === '0' && service.refusesTtlZero)) yield 'ttl';
  if (ttl === '0' && headers['x-wns-cache-policy'] !== 'no-cache') yield 'cachePolicy';
  if (urgency !== undefined && !urgencies.includes(urgency)) yield 'urgency';
  if (topic !== undefined && (!/^[\w-]{1,32}$/.test(topic) || service.refusesTopics)) yield 'topic';
  if (topic?.length % 4 === 1) yield 'topicLength';
  if (body.length > 0 && headers['content-encoding'] !== 'aes128gcm') yield 'encoding';
  if (body.length > service.vendor.mostBytes) yield 'size';
  if (browser.hasUnsubscribed) yield 'unsubscribed';
}
