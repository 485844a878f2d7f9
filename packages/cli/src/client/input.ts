import type { Recipient } from '@belfry/client';
import { keysOf } from '@belfry/client/internal';
import { decodeBase64, decodeText, reasonOf } from '@belfry/protocol';
import { parseJsonObject, parsePublicKey, type JsonObject } from '@belfry/protocol';
import { readText, UsageError } from '@belfry/settings';
import { keptSubscription } from './kept-subscription.ts';
import type { Service } from './service.ts';

/** More than any push service takes. */
const maxInputBytes = 1024 * 1024;
const pushUrl = /^https?:\/\/\S+$/i;

/** The subscription that `--to` gives, or else the one that `listen` keeps. */
export async function recipientOf(to: string | undefined, service: Service): Promise<Recipient> {
  if (to === undefined) {
    const kept = keptSubscription(service);
    if (kept) return kept;
    throw new UsageError(
      `No subscription is kept for ${service.url}. Run "belfry listen" first, or give one with --to.`,
    );
  }
  if (to === '-') {
    // `listen` keeps its end of a pipe open, so a first line that is whole has to be enough.
    const input = await readInput((bytes) => {
      const text = decodeText(bytes);
      return text.trimStart().includes('\n') && findSubscription(text) !== undefined;
    });
    return parseRecipient('Standard input', decodeText(input));
  }
  if (to.startsWith('{') || pushUrl.test(to)) return parseRecipient('--to', to);
  return parseRecipient(to, readText('--to', to));
}

/** The argument, or else all of standard input, byte for byte. */
export async function contentOf(message: string | undefined): Promise<string | Buffer> {
  if (message !== undefined) return message;
  if (!process.stdin.isTTY) return readInput(() => false);
  throw new UsageError(
    'Give the message as an argument, or on standard input; "" is an empty one.',
  );
}

async function readInput(enough: (bytes: Buffer) => boolean): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, chunk]);
    if (enough(bytes)) break;
    if (bytes.length > maxInputBytes) {
      throw new UsageError('Standard input is over 1 MiB; a push message is about 4 KiB at most.');
    }
  }
  return bytes;
}

/** The whole text, or its first line: the output of `listen` goes on with messages. */
function findSubscription(text: string): JsonObject | undefined {
  const [line = ''] = text.trim().split(/\s*[\r\n]/, 1);
  if (pushUrl.test(line)) return { endpoint: line };
  return parseJsonObject(text.trim()) ?? parseJsonObject(line);
}

function parseRecipient(source: string, text: string): Recipient {
  const found = findSubscription(text);
  if (!found) {
    const fault = text.trim() ? 'neither valid JSON nor a push URL' : 'empty';
    throw new UsageError(`${source} is ${fault}. Give what "belfry listen" prints first.`);
  }
  const { endpoint } = found;
  if (typeof endpoint !== 'string' || !pushUrl.test(endpoint) || !URL.canParse(endpoint)) {
    throw new UsageError(`${source} must have an https:// or http:// URL as its "endpoint".`);
  }
  const keys = keysIn(source, found);
  if (keys === undefined) return { endpoint };
  const { p256dh, auth } = keys;
  if (!parsePublicKey(p256dh)) {
    throw new UsageError(`${source} must have a P-256 public key, in base64url, as "keys.p256dh".`);
  }
  if ((decodeBase64(auth)?.length ?? 0) < 16) {
    throw new UsageError(`${source} must have 16 bytes, in base64url, as "keys.auth".`);
  }
  return { endpoint, keys: { p256dh, auth } };
}

function keysIn(source: string, subscription: JsonObject): Recipient['keys'] {
  try {
    return keysOf(subscription);
  } catch (cause) {
    throw new UsageError(`${source}: ${reasonOf(cause)}`, { cause });
  }
}
