import { retryDelay, waitOf } from '@belfry/outbound';
import type { Answer, Queue, QueueTable, Share } from '@belfry/outbound';
import type { Batcher, Database } from '@belfry/store';
import type { FanOutCounters } from './counters.ts';
import { claimNotifications, isFanOutDue, notificationTable } from './sql/notifications.ts';
import { settlementBatcher, type Settlement } from './sql/notifications.ts';
import { spreadChanges } from './sql/topic-changes.ts';
import { removeSubscriber } from './sql/topic-subscribers.ts';
import type { Notification } from './subscriber.ts';

interface NotificationQueueOptions {
  database: Database;
  /** After this long, another node takes a notification that has not been settled. */
  leaseSeconds: number;
  counters: FanOutCounters;
}

/** About 20 hours of back-off. */
const maxAttempts = 32;

/** The notifications that subscribers of topics are owed. */
export class NotificationQueue implements Queue<Notification> {
  readonly table: QueueTable;
  readonly #options: NotificationQueueOptions;
  readonly #settlements: Batcher<Settlement, undefined>;

  constructor(options: NotificationQueueOptions) {
    this.#options = options;
    this.table = notificationTable(options.database);
    this.#settlements = settlementBatcher(options.database);
  }

  prepare(): Promise<boolean> {
    return spreadChanges(this.#options.database);
  }

  isDue(): Promise<boolean> {
    return isFanOutDue(this.#options.database);
  }

  claim(shares: readonly Share[]): Promise<Notification[]> {
    const { database, leaseSeconds } = this.#options;
    return claimNotifications(database, this.table, shares, leaseSeconds);
  }

  async settle(notification: Notification, answer: Answer | undefined): Promise<void> {
    const { database, counters } = this.#options;
    const { subscriberId, attempts, claimedAt } = notification;
    if (answer?.result === 'dead') await removeSubscriber(database, subscriberId, claimedAt);
    const again = answer && 'scope' in answer && attempts < maxAttempts;
    const retryInSeconds = again ? retryDelay(attempts, waitOf(answer)) : undefined;
    await this.#settlements.add({ ...notification, retryInSeconds });
    counters[answer?.result === 'taken' ? 'sent' : again ? 'retried' : 'dropped']++;
  }
}
