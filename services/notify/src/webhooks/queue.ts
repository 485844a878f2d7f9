import { columnsOf, QueueTable, retryDelay, waitOf } from '@belfry/outbound';
import type { Answer, Job, Queue, Share } from '@belfry/outbound';
import { Batcher, unflushed, type Database, type Statement } from '@belfry/store';
import type { Logger } from 'pino';
import { limits } from '../limits.ts';
import { expireEvents } from './removal.ts';
import type { DeliveryEvent } from './request.ts';
import { noteFailure, type Failure } from './webhook.ts';

/** Its holder is the app's id, and its destination the app's name. */
export interface EventJob extends Job, DeliveryEvent {
  /** Both are null if the webhook has been removed or disabled. */
  url: string | null;
  secret: Buffer | null;
}

interface Outcome {
  job: EventJob;
  answer: Answer | undefined;
}

const lease = `now() + interval '10 seconds'`;

// A row that another statement has locked is being settled.
const renew = {
  name: 'webhook-renew',
  text: `
    update belfry.notify_events set due_at = ${lease} where ${unflushed} and ctid = any (array(
      select held.ctid
      from unnest($1::bigint[], $2::text[], $3::uuid[], $4::integer[]) job (app, owner, event, attempt),
        lateral (
          select ctid from belfry.notify_events
          where app_id = app and user_id = owner and id = event and failures = attempt - 1
          for update skip locked
        ) held
    ))`,
};

// If a crash loses this, the event is sent again under its id.
const settle = {
  name: 'webhook-settle',
  batched: true,
  text: `select belfry.settle_notify_events($1, $2, $3, $4, $5) where ${unflushed}`,
};

/** The events that wait for their webhooks. */
export class EventQueue implements Queue<EventJob> {
  readonly table: QueueTable;
  /** The events that this node has given up, by cause. */
  readonly dropped = { expired: 0, disabled: 0 };
  readonly #database: Database;
  readonly #log: Logger;
  readonly #claim: Statement;
  readonly #outcomes = new Batcher<Outcome, undefined>({
    run: (outcomes) => this.#store(outcomes),
    capacity: 512,
    maxWaiting: 50_000,
    lingers: true,
  });
  #warnedAt = -Infinity;

  constructor(database: Database, log: Logger) {
    this.#database = database;
    this.#log = log;
    this.table = new QueueTable(database, 'notify_events', { holder: 'app_id', queued: 'true' });
    // It waits for the disk, so no receiver hears of a change that a crash could still undo.
    this.#claim = {
      name: 'webhook-claim',
      text: `
        with e as (
          update belfry.notify_events set due_at = ${lease}
          where ctid = any (${this.table.locked()}) returning *
        )
        select e.id, e.id as target, destination, urgent, app_id as holder,
          failures + 1 as attempts, happened_at as "happenedAt", state, reason, user_id as "user",
          notification_id as notification, subscription_id as subscription, w.url, w.secret
        from e left join lateral (
          select url, secret from belfry.notify_webhooks
          where app_id = e.app_id and disabled_at is null offset 0
        ) w on true`,
    };
  }

  /** A receiver that is down keeps its events due, so this is reached for as long as it has any. */
  async prepare(): Promise<boolean> {
    const { count, more } = await expireEvents(this.#database);
    this.dropped.expired += count;
    if (count > 0 && performance.now() - this.#warnedAt > 60_000) {
      this.#warnedAt = performance.now();
      this.#log.warn(`Events that no webhook took in ${limits.eventDays} days are being dropped`);
    }
    return more;
  }

  claim(shares: readonly Share[]): Promise<EventJob[]> {
    return this.#database.query(this.#claim, this.table.valuesOf(shares));
  }

  async renew(jobs: readonly EventJob[]): Promise<void> {
    await this.#database.query(renew, keysOf(jobs));
  }

  settle(job: EventJob, answer: Answer | undefined): Promise<void> {
    return this.#outcomes.add({ job, answer });
  }

  async #store(outcomes: Outcome[]): Promise<undefined[]> {
    await this.#noteFailures(outcomes);
    const delays = outcomes.map(({ job, answer }) =>
      answer && answer.result !== 'taken' ? retryDelay(job.attempts, waitOf(answer)) : null,
    );
    await this.#database.query(settle, [...keysOf(outcomes.map(({ job }) => job)), delays]);
    this.dropped.disabled += outcomes.filter(({ answer }) => !answer).length;
    return outcomes.map(() => undefined);
  }

  /** One for each app. An event that got 410 is tried again, since the app may have a new URL. */
  async #noteFailures(outcomes: readonly Outcome[]): Promise<void> {
    const latest = new Map<string, Failure>();
    for (const { job, answer } of outcomes) {
      if (!answer || answer.result === 'taken' || job.url === null) continue;
      if (latest.get(job.destination)?.disables) continue;
      const disables = answer.result === 'dead';
      latest.set(job.destination, {
        appId: job.holder,
        url: job.url,
        reason: answer.reason,
        disables,
      });
    }
    for (const [app, failure] of latest) {
      if ((await noteFailure(this.#database, failure)) && failure.disables) {
        this.#log.warn(
          { app },
          'A webhook has answered 410, and is disabled until it is set again',
        );
      }
    }
  }
}

function keysOf(jobs: readonly EventJob[]): unknown[][] {
  return columnsOf(jobs, 'holder', 'user', 'id', 'attempts');
}
