import type { Delivery } from '@belfry/delivery';
import type { Batcher, Database } from '@belfry/store';
import type { Death } from '../sql/devices.ts';
import type { BadToken } from '../sql/set-aside.ts';
import type { Destinations } from './destinations.ts';

/** What stored messages and those with a TTL of 0 are both sent with. */
export interface Sending {
  database: Database;
  delivery: Delivery;
  destinations: Destinations;
  urlOf: (messageId: string) => string;
  collapseKeyOf: (subscriptionId: string, topic: string) => string;
  /** Removes a device if the provider's word still holds, and says whether it did. */
  deaths: Batcher<Death, boolean>;
  /** Sets a device aside, if it still has the token. */
  badTokens: Batcher<BadToken, undefined>;
}
