import type { OutgoingHttpHeaders } from 'node:http';
import type { ConnectionRules, Reply } from '@belfry/outbound';
import { failureOf } from './answers.ts';
import type { Token, Tokens } from './tokens.ts';

/** What Apple asks of one connection. */
export class ApnsRules implements ConnectionRules {
  /** APNs allows one stream until it has seen a valid token. */
  streams = 1;
  readonly #tokens: Tokens;
  #token: Token | undefined;

  constructor(tokens: Tokens) {
    this.#tokens = tokens;
  }

  headers(): OutgoingHttpHeaders {
    this.#token = this.#tokens.next(this.#token);
    return { authorization: this.#token.authorization };
  }

  heard(reply: Reply): { spent: boolean; same: boolean } {
    // The others would get it too, one at a time, and APNs drops a sender that keeps failing.
    const same = reply.status === 403;
    this.streams = same ? 1 : Infinity;
    return { spent: reply.status !== 200 && needsNewConnection(reply), same };
  }
}

/** A new connection may also take a new token at once. */
function needsNewConnection(reply: Reply): boolean {
  const { code, tokenWasFresh } = failureOf(reply);
  if (code === 'ExpiredProviderToken') return !tokenWasFresh;
  return code === 'IdleTimeout' || code === 'Shutdown' || code === 'TooManyProviderTokenUpdates';
}
