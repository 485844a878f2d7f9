import type { VapidKeys } from '@belfry/client';
import { UnusableKey, vapidPairIn } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';

/** `source` is the flag or file that a refusal names. */
export function parseVapidPair(source: string, text: string): VapidKeys {
  try {
    return vapidPairIn(text);
  } catch (error) {
    if (!(error instanceof UnusableKey)) throw error;
    throw new UsageError(`${source} ${error.message}`);
  }
}
