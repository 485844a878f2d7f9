import { verify } from 'node:crypto';
import { promisify } from 'node:util';
import { LRUCache } from 'lru-cache';
import { decodeBase64 } from './base64.ts';
import { fieldValue, type RequestHeaders } from './fields.ts';
import { parsePublicKey, publicKeyForm, type PublicKey } from './public-key.ts';
import { quoted } from './problems.ts';
import { parseJsonObject, type JsonObject } from './text.ts';
import { invalidVapid, parseVapidCredentials, type VapidCredentials } from './vapid-credentials.ts';

/** A signature costs as much as the rest of a message, and some senders make one for each. */
const verifyOffThread = promisify(verify);

const skewSeconds = 5 * 60;
const longestLifeSeconds = 24 * 60 * 60;

interface Verified {
  key: string;
  expiresAt: number;
}

/** In seconds since 1970. The two differ while a jump of the clock is in doubt. */
export interface Present {
  earliest: number;
  latest: number;
}

/** Checks VAPID tokens (RFC 8292 section 2) for one origin. */
export class VapidVerifier {
  readonly #origin: URL;
  readonly #keys = new LRUCache<string, PublicKey>({ max: 2_000 });
  /** By Authorization text, bounded in entries and in characters. */
  readonly #verified = new LRUCache<string, Verified>({
    max: 10_000,
    maxSize: 4_000_000,
    sizeCalculation: (_, text) => text.length,
  });

  constructor(origin: string) {
    this.#origin = new URL(origin);
  }

  /** The key that signed a request, spelled as restrictions are stored; nothing if it is unsigned. */
  async signerOf(headers: RequestHeaders, now: Present): Promise<string | undefined> {
    const authorization = fieldValue(headers, 'authorization');
    if (authorization === undefined) return undefined;
    // A header that names its key itself is known by its text, without being parsed again.
    const verified =
      this.#verified.get(authorization) ?? (await this.#verify(headers, authorization, now.latest));
    if (verified) checkExpiry(verified.expiresAt, now);
    return verified?.key;
  }

  async #verify(
    headers: RequestHeaders,
    authorization: string,
    nowSeconds: number,
  ): Promise<Verified | undefined> {
    const credentials = parseVapidCredentials(headers);
    if (!credentials) return undefined;
    const text = credentials.keyIsInside ? authorization : `${authorization}\n${credentials.key}`;
    const verified = this.#verified.get(text) ?? (await this.#check(credentials, nowSeconds));
    this.#verified.set(text, verified);
    return verified;
  }

  async #check({ token, key: keyText }: VapidCredentials, nowSeconds: number): Promise<Verified> {
    const key = this.#keys.get(keyText) ?? parsePublicKey(keyText);
    if (!key) throw invalidVapid(`The VAPID public key must be ${publicKeyForm}.`);
    this.#keys.set(keyText, key);

    const claims = await signedClaims(token, key);
    const audiences: unknown[] = Array.isArray(claims.aud) ? claims.aud : [claims.aud];
    if (!audiences.some((audience) => namesOrigin(audience, this.#origin))) {
      const found = typeof claims.aud === 'string' ? `, not ${quoted(claims.aud)}` : '';
      throw invalidVapid(`The aud claim must include "${this.#origin.origin}"${found}.`);
    }
    if ((secondsIn(claims.nbf) ?? 0) > nowSeconds + skewSeconds) {
      throw invalidVapid('The nbf claim says that the token is not valid yet.');
    }
    const expiresAt = secondsIn(claims.exp);
    if (expiresAt === undefined) {
      throw invalidVapid('The exp claim is required, in seconds since 1970.');
    }
    return { key: key.text, expiresAt };
  }
}

/** JWT libraries refuse the padded parts that some senders make, so this is done here. */
async function signedClaims(token: string, key: PublicKey): Promise<JsonObject> {
  const parts = token.split('.').map(decodeBase64);
  const [header, claims] = parts.slice(0, 2).map((part) => parseJsonObject(String(part)));
  const signature = parts[2];
  if (parts.length !== 3 || !header || !claims || !signature) {
    throw invalidVapid('The token must be a JWT: header, claims and signature in base64url.');
  }
  if (header.alg !== 'ES256') throw invalidVapid('The token must be signed with alg ES256.');
  if ('crit' in header) throw invalidVapid('The token must have no crit header parameter.');
  if (signature.length !== 64) {
    throw invalidVapid('The signature must be the 64 bytes of r and s, not DER.');
  }
  const signed = Buffer.from(token.slice(0, token.lastIndexOf('.')));
  if (
    !(await verifyOffThread(
      'sha256',
      signed,
      { key: key.object, dsaEncoding: 'ieee-p1363' },
      signature,
    ))
  ) {
    throw invalidVapid('The signature of the token does not match the public key sent with it.');
  }
  return claims;
}

/** Many libraries leave the port out of `aud`, so no port at all matches any. */
function namesOrigin(audience: unknown, origin: URL): boolean {
  if (typeof audience !== 'string') return false;
  if (audience === origin.origin) return true;
  const url = URL.parse(audience);
  if (url?.protocol !== origin.protocol || url.hostname !== origin.hostname) return false;
  return url.port === origin.port || !/^[^/]*\/\/[^/?#]*:\d+(?:[/?#]|$)/.test(audience.trim());
}

/** Older senders put the number in a string. */
function secondsIn(claim: unknown): number | undefined {
  if (typeof claim === 'number') return claim;
  return typeof claim === 'string' && /^\d+(\.\d+)?$/.test(claim) ? Number(claim) : undefined;
}

function checkExpiry(expiresAt: number, { earliest, latest }: Present): void {
  const [ago, ahead] = [Math.round(earliest - expiresAt), Math.round(expiresAt - latest)];
  if (ago > skewSeconds) {
    throw invalidVapid(`The token expired ${ago} seconds ago, by its exp claim. Sign a new one.`);
  }
  if (ahead > longestLifeSeconds + skewSeconds) {
    throw invalidVapid(
      `The exp claim is ${ahead} seconds ahead; it may be at most 24 hours (86400 seconds) ahead.`,
    );
  }
}
