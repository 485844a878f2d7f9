import { Courier, HttpClient, type Report } from '@belfry/outbound';
import type { Stop } from '@belfry/tasks';
import type { NotifyContext } from './context.ts';
import { Pusher } from './deliveries/pusher.ts';
import { DeliveryQueue, type DeliveryJob, type PushAnswer } from './deliveries/queue.ts';
import { Advancing } from './notifications/advancing.ts';
import { startUpkeep, type Figures } from './upkeep.ts';
import { EventQueue, type EventJob } from './webhooks/queue.ts';
import { receivers } from './webhooks/receivers.ts';

/** All that notify does in the background. It begins at once. */
export class Workers {
  readonly pusher: Pusher;
  readonly pushes: Courier<DeliveryJob, PushAnswer>;
  readonly eventQueue: EventQueue;
  readonly events: Courier<EventJob>;
  readonly advancing: Advancing;
  figures: Figures | undefined;
  readonly #clients: HttpClient[];
  readonly #stops: Stop[];

  constructor(context: NotifyContext) {
    const { database, delivery, origins, settings, log } = context;
    const { tasks, chores } = delivery;
    const terms = {
      allowedHosts: settings.outboundAllow,
      timeoutSeconds: settings.outboundTimeout,
    };
    // Apart, so that a slow receiver takes no connection of a push service at its host.
    const [toServices, toReceivers] = [new HttpClient(terms), new HttpClient(terms)];
    this.#clients = [toServices, toReceivers];

    this.pusher = new Pusher(context, toServices);
    this.pushes = new Courier({
      ...{ sender: 'notify', what: 'deliveries', tasks, chores, log },
      queue: new DeliveryQueue(database, origins.ingress),
      provider: this.pusher,
    });
    this.eventQueue = new EventQueue(database, log);
    this.events = new Courier({
      ...{ sender: 'webhooks', what: 'events', tasks, chores, log },
      queue: this.eventQueue,
      provider: receivers(toReceivers, () => database.watch.clock.now()),
    });
    const advancing = (this.advancing = new Advancing(database, tasks, () => this.pushes.wake()));
    const isDue = (): Promise<boolean> => advancing.isDue();
    this.#stops = [
      chores.share('look for due notifications', 1_000, isDue, (due) => due && advancing.wake()),
      ...startUpkeep(context, (figures) => (this.figures = figures)),
    ];
  }

  get reports(): Report[] {
    return [this.pushes.report, this.events.report];
  }

  /** Waits for what is under way. The rest stays in the database. */
  async close(): Promise<void> {
    const parts = [this.advancing, this.pushes, this.events];
    await Promise.all([...parts.map((part) => part.close()), ...this.#stops.map((stop) => stop())]);
    for (const client of this.#clients) client.close();
  }
}
