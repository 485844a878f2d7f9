import type { KeyObject } from 'node:crypto';
import { signJwt } from '@belfry/outbound';
import { fieldsOf } from '../apps/json.ts';

export interface Signer {
  key: KeyObject;
  keyId: string;
  teamId: string;
}

export interface Token {
  authorization: string;
  issuedAt: number;
}

const shortestLifeMs = 20 * 60_000;
const longestLifeMs = 50 * 60_000;

/**
 * APNs refuses a token that is an hour old, and a second change within 20 minutes on a connection.
 * A connection is given a token under 20 minutes old and keeps it until it is 50, which meets both.
 */
export class Tokens {
  readonly #signer: Signer;
  #latest: Token | undefined;

  constructor(signer: Signer) {
    this.#signer = signer;
  }

  /** For a connection that has used `held` so far. */
  next(held: Token | undefined): Token {
    if (held && isYounger(held, longestLifeMs)) return held;
    if (this.#latest && isYounger(this.#latest, shortestLifeMs)) return this.#latest;
    const { key, keyId, teamId } = this.#signer;
    const issuedAt = Date.now();
    const jwt = signJwt(key, { kid: keyId }, { iss: teamId, iat: Math.floor(issuedAt / 1000) });
    return (this.#latest = { authorization: `bearer ${jwt}`, issuedAt });
  }
}

/** Whether it is too early for another token than the one in this header. */
export function isFresh(authorization: string): boolean {
  const { iat } = fieldsOf(Buffer.from(authorization.split('.')[1] ?? '', 'base64url'));
  return isYounger({ authorization, issuedAt: Number(iat) * 1000 }, shortestLifeMs);
}

/** A token from well in the future was made before the clock was put right. */
function isYounger({ issuedAt }: Token, ms: number): boolean {
  const age = Date.now() - issuedAt;
  return age < ms && age > -60_000;
}
