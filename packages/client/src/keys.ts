import {
  decodeBase64,
  isJsonObject,
  normalizeBase64,
  parseJsonObject,
  quoted,
} from '@belfry/protocol';
import { UnusableKey, vapidPairOf } from '@belfry/protocol';
import type { Recipient, VapidKeys } from './types.ts';

/** As `toJSON()`, web-push-php, tables for pywebpush and UnifiedPush's libraries name them. */
const publicKeyName = /^(keys?)?(p256dh(key)?|publickey|pubkey)$/;
const secretName = /^(keys?)?auth(token|secret|key)?$/;
const keyLikeName = /key|auth|p256|secret/;
const serverKeyName = /vapid|server/;

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/**
 * The keys of a subscription, under whichever names its library has stored them. One that seems to
 * have keys is never sent to in plain text: that gives a TypeError.
 */
export function keysOf(subscription: object): Recipient['keys'] {
  const members = Object.entries(subscription) as [string, unknown][];
  const [, given] = members.find(([name]) => plain(name) === 'keys') ?? [];
  const keys = typeof given === 'string' ? parseJsonObject(given) : given;
  const all = isJsonObject(keys) ? [...Object.entries(keys), ...members] : members;
  const named = (pattern: RegExp): unknown =>
    all.find(([name, value]) => value && pattern.test(plain(name)))?.[1];
  const [p256dh, auth] = [named(publicKeyName), named(secretName)];
  if (typeof p256dh === 'string' && typeof auth === 'string') return { p256dh, auth };
  const [odd] = members.find(([name, value]) => value && mayBeKey(plain(name), value)) ?? [];
  if (odd === undefined) return undefined;
  throw new TypeError(
    `The subscription has ${quoted(odd)}, but not both of "keys.p256dh" and "keys.auth", as text.`,
  );
}

/** A row may have other members with such a name, as `author` or `apiKey`. Their values differ. */
function mayBeKey(name: string, value: unknown): boolean {
  if (name === 'keys' || publicKeyName.test(name) || secretName.test(name)) return true;
  if (!keyLikeName.test(name) || serverKeyName.test(name)) return false;
  if (typeof value === 'object') return true;
  const bytes = typeof value === 'string' ? decodeBase64(value)?.length : undefined;
  return bytes === 16 || bytes === 65;
}

/** As the library that signs takes them. */
export function usualVapidKeys(given: VapidKeys): VapidKeys {
  const [publicKey, privateKey] = [given.publicKey, given.privateKey].map(normalizeBase64);
  // The other forms cost a multiplication on the curve.
  if (publicKey?.length === 87 && privateKey?.length === 43) return { publicKey, privateKey };
  try {
    return vapidPairOf({ private: given.privateKey, public: given.publicKey });
  } catch (cause) {
    if (!(cause instanceof UnusableKey)) throw cause;
    throw new TypeError(`The option "vapid" ${cause.message}`, { cause });
  }
}
