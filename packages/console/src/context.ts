import type { Delivery } from '@belfry/delivery';
import type { Clients } from '@belfry/listener';
import type { Origins } from '@belfry/protocol';
import type { Settings } from '@belfry/settings';
import type { Logger } from 'pino';
import type { DevicesQuery } from './devices-query.ts';
import type { ClusterHistory } from './history.ts';
import type { ClusterStatus } from './overview.ts';
import type { Apps } from './wire.ts';

/** To the limits, the console is one client, with this for an address. */
export const consoleClient = 'console';

/** What the console is given. Of the cluster it gets only calls that read. */
export interface ConsoleContext {
  status: () => ClusterStatus | Promise<ClusterStatus>;
  history: (stepSeconds: number) => Promise<ClusterHistory>;
  devices: (request: DevicesQuery & { invitationPart: string; limit: number }) => Promise<unknown>;
  /** Throws a `Problem` unless `id` names exactly one device or subscription. */
  inspect: (id: string) => Promise<unknown>;
  apps: () => Promise<Apps>;
  /** By the database's clock, as every time that the cluster reports. */
  now: () => number;
  nodeName: string;
  version: string;
  delivery: Delivery;
  origins: Origins;
  clients: Clients;
  settings: Settings;
  log: Logger;
}
