import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { generateVapidKeys, type VapidKeys } from '@belfry/client';
import { parseJsonObject, parsePublicKey } from '@belfry/protocol';
import { readText, UsageError, type Values } from '@belfry/settings';
import { parseVapidPair } from '../vapid-pair.ts';
import { keepUnlessPresent } from './kept-file.ts';
import type { sendSchema } from './schema.ts';
import type { Service } from './service.ts';

/** The keys that were given, or else those kept for this service. */
export function signingKeys(
  settings: Values<typeof sendSchema>,
  { dataDir, folder }: Service,
): VapidKeys {
  const { vapidKeys, vapidPrivateKey } = settings;
  if (vapidKeys && vapidPrivateKey) {
    throw new UsageError('Give --vapid-keys or --vapid-private-key, not both.');
  }
  if (vapidKeys) return parseVapidPair('--vapid-keys', readText('--vapid-keys', vapidKeys));
  if (vapidPrivateKey) return parseVapidPair('--vapid-private-key', vapidPrivateKey);
  const path = join(folder, 'vapid.json');
  if (!existsSync(path)) keepUnlessPresent(dataDir, path, generateVapidKeys());
  return parseVapidPair(path, readText('the kept VAPID keys', path));
}

/** The public key that `--restrict-to` gives, itself or in a file. */
export function restrictionOf(given: string): string {
  const text = existsSync(given) ? readText('--restrict-to', given) : given;
  const found = parseJsonObject(text)?.publicKey ?? text.trim();
  const key = typeof found === 'string' && parsePublicKey(found);
  if (key) return key.text;
  throw new UsageError('--restrict-to must be a VAPID public key, or a file from "belfry keys".');
}
