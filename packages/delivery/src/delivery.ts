import type { Ownership, RateLimit } from '@belfry/cluster';
import type { DatabaseClock, Holder } from '@belfry/store';
import { Acceptor } from './accept/acceptor.ts';
import { Brakes } from './accept/brakes.ts';
import { PushRate } from './accept/push-rate.ts';
import type { Context, Limits } from './context.ts';
import type { Counters } from './counters.ts';
import { Mailboxes } from './deliver/mailboxes.ts';
import { Gate, type GateSettings } from './devices/gate.ts';
import { Journal } from './devices/journal.ts';
import { revoke } from './devices/revoke.ts';
import { watchClocks } from './finish/clock-watch.ts';
import { startExpiry } from './finish/expiry.ts';
import { Outcomes } from './finish/outcomes.ts';
import { CatchUp } from './repair/catch-up.ts';
import { startRepair } from './repair/repair.ts';
import { RepairWatch } from './repair/repair-watch.ts';
import { Capacity } from './shares/capacity.ts';
import { purge, type PurgePosition, type PurgeProgress } from './shares/purge.ts';
import { SubscribeRate } from './subscribe/subscribe-rate.ts';
import { Subscriptions } from './subscribe/subscriptions.ts';

/** All that the services can do with messages. */
export interface Delivery {
  acceptor: Acceptor;
  clock: DatabaseClock;
  gate: Gate;
  subscriptions: Subscriptions;
  /** Takes the end of an invitation a step further. */
  revoke: (name: string) => ReturnType<typeof revoke>;
  journal: Journal;
  mailboxes: Mailboxes;
  outcomes: Outcomes;
  capacity: Capacity;
  holders: Context['holders'];
  /** Takes the removal of all that a holder holds a step further. */
  purge: (holder: Holder, from: PurgePosition) => Promise<PurgeProgress>;
  catchUp: CatchUp;
  repair: RepairWatch;
  tasks: Context['tasks'];
  chores: Context['chores'];
  rateLimits: RateLimit[];
  limits: Limits;
  counters: Counters;
  tracing: Context['tracing'];
  /** Stops the chores and waits for every batch. */
  close: () => Promise<void>;
}

export function startDelivery(
  context: Context,
  ownership: Ownership,
  settings: GateSettings & { pushRate: number; subscribeRate: number },
): Delivery {
  context.database.onBatch = (operation, size): void => context.timings.batched(operation, size);
  const pushRate = new PushRate(settings.pushRate);
  const subscribeRate = new SubscribeRate(settings.subscribeRate, context.holders);
  const capacity = new Capacity(context);
  const journal = new Journal(() => context.database.watch.clock.now());
  const brakes = new Brakes(context, ownership);
  const acceptor = new Acceptor(context, pushRate, capacity.admission, journal, brakes);
  const subscriptions = new Subscriptions(context, subscribeRate, capacity.admission);
  const mailboxes = new Mailboxes(context, ownership, journal);
  const outcomes = new Outcomes(context, mailboxes, journal);
  const repair = new RepairWatch(context);
  const catchUp = new CatchUp(context, mailboxes, repair);
  const stops = [
    capacity.stop,
    (): Promise<void> => catchUp.close(),
    startExpiry(context),
    watchClocks(context, mailboxes, ownership),
    startRepair(context),
  ];
  return {
    acceptor,
    clock: context.database.watch.clock,
    gate: new Gate(context.database, settings),
    subscriptions,
    revoke: (name) => revoke(context.database, subscriptions, name),
    journal,
    mailboxes,
    outcomes,
    capacity,
    holders: context.holders,
    purge: (holder, from) => purge(context, holder, from),
    catchUp,
    repair,
    tasks: context.tasks,
    chores: context.chores,
    rateLimits: [pushRate.subscriptions, pushRate.sets, ...subscribeRate.limits],
    limits: context.limits,
    counters: context.counters,
    tracing: context.tracing,
    async close(): Promise<void> {
      const batches = [acceptor, outcomes, subscriptions].map((part) => part.flushed());
      await Promise.all([...batches, ...stops.map((stop) => stop())]);
      brakes.close();
      await mailboxes.close();
    },
  };
}
