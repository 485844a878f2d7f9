import { signJwt, type HttpClient } from '@belfry/outbound';
import { parseRetryAfter } from '@belfry/protocol';
import type { ServiceAccount } from '../apps/credentials.ts';
import { backOffFrom, busy, codeIn, misconfigured, unanswered } from '../apps/failures.ts';
import { fieldsOf } from '../apps/json.ts';
import type { Answer } from '../provider.ts';

export interface AccessToken {
  authorization: string;
  renewAt: number;
  expiresAt: number;
  /** Whether FCM has ever accepted it. */
  hasWorked: boolean;
}

const scope = 'https://www.googleapis.com/auth/firebase.messaging';
const grantType = 'urn:ietf:params:oauth:grant-type:jwt-bearer';
const lifeSeconds = 3_600;
const renewAgainMs = 10_000;
const who = "FCM's token service";

/** A service account's OAuth token (RFC 7523). It is renewed early, so that no message waits. */
export class Access {
  readonly #account: ServiceAccount;
  readonly #http: HttpClient;
  #token: AccessToken | undefined;
  #fetching: Promise<AccessToken | Answer> | undefined;

  constructor(account: ServiceAccount, http: HttpClient) {
    this.#account = account;
    this.#http = http;
  }

  /** A token, or what to answer for lack of one. */
  get(): AccessToken | Promise<AccessToken | Answer> {
    const token = this.#token;
    const now = Date.now();
    if (!token || now >= token.expiresAt) return this.#renew();
    if (now >= token.renewAt) {
      // If this keeps failing, the first message after the token's end reports why.
      token.renewAt = now + renewAgainMs;
      void this.#renew();
    }
    return token;
  }

  forget(token: AccessToken): void {
    if (this.#token === token) this.#token = undefined;
  }

  #renew(): Promise<AccessToken | Answer> {
    return (this.#fetching ??= this.#fetch()
      .catch((error: unknown) => unanswered(error, who, 'destination'))
      .finally(() => (this.#fetching = undefined)));
  }

  async #fetch(): Promise<AccessToken | Answer> {
    const { email, key, keyId, tokenUrl } = this.#account;
    const now = Date.now();
    const iat = Math.floor(now / 1000);
    const claims = { iss: email, scope, aud: tokenUrl, iat, exp: iat + lifeSeconds };
    const assertion = signJwt(key, { typ: 'JWT', kid: keyId }, claims);
    const { status, headers, body } = await this.#http.post({
      url: new URL(tokenUrl),
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
      body: new URLSearchParams({ grant_type: grantType, assertion }).toString(),
      trusted: true,
    });
    const { access_token: secret, expires_in: given, error } = fieldsOf(body);
    if (status === 200 && typeof secret === 'string' && /^[\x21-\x7e]+$/.test(secret)) {
      const lifeMs = Math.min(Number(given) > 0 ? Number(given) : lifeSeconds, lifeSeconds) * 1000;
      return (this.#token = {
        authorization: `Bearer ${secret}`,
        renewAt: now + lifeMs * 0.75,
        expiresAt: now + lifeMs * 0.98,
        hasWorked: false,
      });
    }
    const reason = `${who} answered ${status} ${codeIn(error) ?? 'with no token'}`;
    if (status < 500 && status !== 429 && status !== 408) {
      return misconfigured(
        'destination',
        `${reason} (check serviceAccountFile and this machine's clock)`,
      );
    }
    const afterSeconds = parseRetryAfter(headers['retry-after']);
    return busy('destination', reason, { ...backOffFrom(10), afterSeconds });
  }
}
