import { hash, randomBytes, randomUUID, timingSafeEqual } from 'node:crypto';
import { unquoted } from './text.ts';

/*
 * A token is a capability; an id names the same thing in the database, on the bus and in logs.
 * An id is a hash of its token, so a request finds its row without an index of secrets, and
 * nothing that is stored or logged can be turned back into the right to receive.
 */

/** Each kind hashes apart, so a token of one kind is unknown as any other. */
type TokenKind =
  | 'push'
  | 'set'
  | 'receipt'
  | 'uaid'
  | 'simplepush-uaid'
  | 'invitation'
  | 'api-key'
  | 'bridge-uaid'
  | 'bridge-secret';

const tokenBytes = 24;

export function newToken(): string {
  return randomBytes(tokenBytes).toString('base64url');
}

/** The id of what a token names, as 32 hex digits. */
export function idOf(kind: TokenKind, token: string): string {
  return hash('sha256', `${kind}:${token}`, 'hex').slice(0, 32);
}

/** The push token that belongs to a subscription token. The reverse cannot be computed. */
export function pushTokenOf(subscriptionToken: string): string {
  return hash('sha256', `subscription:${subscriptionToken}`, 'base64url').slice(0, 32);
}

/** 122 random bits as 32 hex digits, from Node's pooled generator. */
export function randomId(): string {
  return randomUUID().replaceAll('-', '');
}

const uuidPattern = /^[\da-f]{8}-?[\da-f]{4}-?[\da-f]{4}-?[\da-f]{4}-?[\da-f]{12}$/i;

/** A UUID in any case, with or without hyphens, as 32 lower-case hex digits. */
export function parseUuid(text: string): string | undefined {
  return uuidPattern.test(text) ? text.replaceAll('-', '').toLowerCase() : undefined;
}

/** Compares in a time that tells nothing of either text. */
export function secretsMatch(given: string, expected: string): boolean {
  return timingSafeEqual(hash('sha256', given, 'buffer'), hash('sha256', expected, 'buffer'));
}

/** For a token of the settings, which an env file may have left in quotation marks on either side. */
export function tokensMatch(given: string, expected: string): boolean {
  return secretsMatch(unquoted(given) || given, unquoted(expected) || expected);
}

/** 32 hex digits in the usual spelling of a UUID. */
export function formatUuid(hex: string): string {
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
