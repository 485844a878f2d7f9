import type { Delivery } from '@belfry/delivery';
import type { Origins } from '@belfry/protocol';
import type { Clients, Settings } from '@belfry/runtime';
import type { Logger } from 'pino';
import type { ClusterStatus } from './overview.ts';

/** To the limits, the console is one client, with this for an address. */
export const consoleClient = 'console';

/** What the console is given. Of the control API it gets `Status` alone, so it can change nothing. */
export interface ConsoleContext {
  status: () => ClusterStatus | Promise<ClusterStatus>;
  nodeName: string;
  version: string;
  delivery: Delivery;
  origins: Origins;
  clients: Clients;
  settings: Settings;
  log: Logger;
}
