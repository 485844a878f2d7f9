import type { Delivery } from '@belfry/delivery';
import type { Guard } from '@belfry/outbound';
import type { Settings } from '@belfry/settings';
import type { Database } from '@belfry/store';
import type { Logger } from 'pino';

/** What every part of notify is given. */
export interface NotifyContext {
  database: Database;
  delivery: Delivery;
  settings: Settings;
  /** Where notify is reached, and where this Belfry's own endpoints are. */
  origins: { notify: string; ingress: string };
  guard: Guard;
  log: Logger;
}
