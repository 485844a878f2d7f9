import { deliveryStates, type Notify } from '@belfry/notify';
import type { Attributes } from '@opentelemetry/api';
import { reportsOf } from '../wiring/outbound.ts';
import type { Parts } from '../wiring/parts.ts';
import { by, type Add, type Reading } from './observed.ts';

/** The metrics of all that leaves Belfry. */
export function observeSenders(parts: Parts, add: Add): void {
  const { fanOut, bridge, notify } = parts;
  add('Counter', 'outbound_attempts', 'Attempts to hand something to another service', () =>
    reportsOf(parts).flatMap(({ sender, attempts }) =>
      [...attempts].flatMap(([destination, counts]) =>
        Object.entries(counts).map(([result, count]): [number, Attributes] => [
          count,
          { sender, destination, result },
        ]),
      ),
    ),
  );
  add('Gauge', 'outbound_paused', 'Destinations that get only trials, or nothing', () =>
    reportsOf(parts).flatMap(({ sender, paused }) =>
      [...paused].map(([destination, count]): [number, Attributes] => [
        count,
        { sender, destination },
      ]),
    ),
  );

  if (fanOut) {
    const { counters } = fanOut;
    add('Counter', 'fanout_attempts', 'Attempts to notify a subscriber of a topic', () =>
      by('outcome', { sent: counters.sent, retried: counters.retried, dropped: counters.dropped }),
    );
    add(
      'Gauge',
      'fanout_waiting',
      'Changes and notifications queued in all',
      () => counters.waiting,
    );
  }

  if (bridge) {
    add('Counter', 'bridge_handovers', 'Attempts to hand a message to APNs or FCM', () =>
      bridge.destinations.all.flatMap(({ name, results }) =>
        Object.entries(results).map(([result, count]): [number, Attributes] => [
          count,
          { ...name, result },
        ]),
      ),
    );
    add('Gauge', 'bridge_waiting', 'Messages that have yet to be handed over, in all', () =>
      bridge.destinations.waiting.map(({ waiting, ...name }) => [waiting, name]),
    );
    add('Gauge', 'bridge_provider_up', "1 while a provider takes an app's messages", () =>
      bridge.destinations.all.map(({ name, health }) => [Number(health.up), { ...name }]),
    );
  }

  if (notify) observeNotify(notify, add);
}

function observeNotify({ sending }: Notify, add: Add): void {
  type Workers = NonNullable<typeof sending.workers>;
  const ifAnyApp = (read: (workers: Workers) => Reading) => (): Reading =>
    sending.workers && read(sending.workers);
  const inAll = (read: (figures: NonNullable<Workers['figures']>) => Reading): (() => Reading) =>
    ifAnyApp(({ figures }) => figures && read(figures));

  add('Counter', 'notify_notifications', 'Notifications accepted', () => sending.accepted);
  add(
    'Gauge',
    'notify_deliveries',
    'Deliveries in the history, in all',
    inAll(({ counts }) => deliveryStates.map((state) => [counts[state] ?? 0, { state }])),
  );
  add(
    'Gauge',
    'notify_subscriptions',
    "Subscriptions of the apps' users, in all",
    inAll(({ counts }) => counts.subscriptions ?? 0),
  );
  add(
    'Gauge',
    'notify_scheduled',
    'Notifications whose time has not come, in all',
    inAll(({ counts }) => counts.scheduled ?? 0),
  );
  add(
    'Gauge',
    'notify_oldest_event_seconds',
    'The age of the oldest event that waits for a webhook',
    inAll(({ oldestEventSeconds }) => oldestEventSeconds),
  );
  add(
    'Counter',
    'notify_events_dropped',
    'Events that no webhook took',
    ifAnyApp(({ eventQueue }) => by('cause', eventQueue.dropped)),
  );
  add(
    'Gauge',
    'notify_refused_apps',
    'Apps of which a push service refuses every push',
    ifAnyApp(({ pusher, pushes }) => {
      const labels = pusher.refusals.destinations.map((origin) => pusher.labelOf(origin));
      return [...pushes.report.attempts.keys()].map((destination) => [
        labels.filter((label) => label === destination).length,
        { destination },
      ]);
    }),
  );
}
