import type { Delivery } from '@belfry/delivery';
import type { Route } from '@belfry/listener';
import { Courier, Identity, type Report } from '@belfry/outbound';
import { prefixes, type Message } from '@belfry/protocol';
import { messageRoute, type ServiceContext } from '@belfry/shared-routes';
import type { Database } from '@belfry/store';
import type { Logger } from 'pino';
import type { Answer } from './provider.ts';
import { Devices } from './registration/devices.ts';
import { registrationRoute } from './registration/route.ts';
import type { Sending } from './sending/context.ts';
import { deathBatcher } from './sending/deaths.ts';
import { HandoverQueue, type Job } from './sending/handover-queue.ts';
import type { Destinations } from './sending/destinations.ts';
import { NewSettings } from './sending/new-settings.ts';
import { UnstoredSender } from './sending/unstored-sender.ts';
import { countWaiting } from './sql/destinations.ts';
import { badTokenBatcher } from './sql/set-aside.ts';
import { expireBridgeClaims } from './sql/unstored.ts';

interface BridgeOptions {
  database: Database;
  delivery: Delivery;
  destinations: Destinations;
  /** Where apps reach the bridge. */
  origin: string;
  log: Logger;
  /**
   * Tells of each message that is accepted for a bridged device, and gives those with a TTL of 0,
   * which are nowhere else. Returns the way to stop.
   */
  listen: (hear: (unstored: Message | undefined) => void) => () => void;
}

export interface Bridge {
  destinations: Destinations;
  report: Report;
  routes: (context: ServiceContext) => Route[];
  /** Waits for the hand-overs that are under way. The rest stays in the database. */
  close: () => Promise<void>;
}

/** A provider is known to be large. */
const firstWindow = 64;

export async function startBridge(options: BridgeOptions): Promise<Bridge> {
  const { database, delivery, destinations, origin, listen, log } = options;
  const { tasks, chores } = delivery;
  const identity = await Identity.load(database);
  const sending: Sending = {
    database,
    delivery,
    destinations,
    urlOf: (id) => origin + prefixes.message + id,
    // With the subscription, so that equal Topics neither collapse across two nor link them.
    collapseKeyOf: (subscriptionId, topic) =>
      identity.derive('collapse', subscriptionId, topic).toString('base64url', 0, 16),
    deaths: deathBatcher(database, delivery),
    badTokens: badTokenBatcher(database),
  };
  const queue = new HandoverQueue(sending);
  const courier = new Courier<Job, Answer>({
    sender: 'bridge',
    what: 'hand-overs',
    queue,
    provider: {
      send: (job): Promise<Answer | undefined> => queue.send(job),
      labelOf: (key): string => key,
      serves: (key): boolean => destinations.withKey(key) !== undefined,
    },
    firstWindow,
    tasks,
    chores,
    log,
  });
  const wake = (): void => courier.wake();
  const unstored = new UnstoredSender(sending, courier);
  const devices = new Devices(database, delivery, wake);
  const settings = new NewSettings(database, destinations, wake);
  destinations.onChange = (destination): void => {
    courier.resume(destination.key);
    settings.changed(destination);
  };

  const stopListening = listen((message) => (message ? unstored.offer(message) : wake()));
  const stops = [
    tasks.repeat('retry with new settings', 1_000, () => settings.apply()),
    chores.share(
      'count hand-overs',
      5_000,
      () => countWaiting(database),
      (counts) => destinations.counted(counts),
    ),
    chores.repeat('expire claims of hand-overs', 30_000, () => expireBridgeClaims(database)),
  ];

  return {
    destinations,
    report: courier.report,
    routes: (context) => [registrationRoute(context, devices, destinations), messageRoute(context)],
    async close(): Promise<void> {
      stopListening();
      await Promise.all([courier.close(), unstored.flushed()]);
      await Promise.all(stops.map((stop) => stop()));
    },
  };
}
