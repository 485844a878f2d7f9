import { columnsOf, QueueTable, retryDelay, waitOf } from '@belfry/outbound';
import type { Answer, Job, Queue, Share, VapidKeys } from '@belfry/outbound';
import type { Urgency } from '@belfry/protocol';
import { Batcher, unflushed, type Database, type Statement } from '@belfry/store';
import type { Message } from '../notifications/message.ts';
import type { State } from './states.ts';

/** What the deliveries of one notification share. The keys, site, subject and secret are its app's. */
export interface About extends Message, VapidKeys {
  ttl: number;
  expiresAt: number;
  urgency: Urgency;
  topic: string | null;
  reportSecret: string;
  traceparent: string | null;
  site: string | null;
  subject: string | null;
  secret: string;
}

/** Its holder is the app's id, its recipient the user, and its target the subscription's id. */
export interface DeliveryJob extends Job {
  notification: string;
  n: number;
  /** When the first of its latest attempts began that got a 404. By the database's clock. */
  doubtedAt: number | null;
  /** For an endpoint at this Belfry. */
  messageSecret: string | null;
  /** Null if it needs no push now. Settling finds out why. */
  endpoint: string | null;
  p256dh: Buffer;
  auth: Buffer;
  about: About | null;
}

/** `doubtedAt` comes with a 404 that is not yet believed. */
export type PushAnswer = Answer & { doubtedAt?: number };

interface Settlement extends Pick<DeliveryJob, 'notification' | 'n' | 'attempts' | 'target'> {
  state: State;
  reason?: string;
  delay?: number;
  doubtedAt?: number | null;
}

const leaseSeconds = 10;
/** For a delivery that waits behind an older one of its topic, or its user's slow pushes. */
const delaySeconds = { behindTopic: 0.25, behindUser: 2 };
/** A TTL of a day is usual, and a subscription should hear soon after its service is back. */
const longestDelaySeconds = 600;
const ends = { taken: 'sent', dead: 'gone', refused: 'failed' } as const;

// A row that another statement has locked is being settled.
const renew = {
  name: 'notify-renew',
  text: `
    update belfry.notify_deliveries set due_at = now() + interval '${leaseSeconds} seconds'
    where ${unflushed} and ctid = any (array(
      select held.ctid from unnest($1::uuid[], $2::integer[], $3::integer[]) job (id, n, attempt),
        lateral (
          select ctid from belfry.notify_deliveries d
          where notification_id = job.id and d.n = job.n and attempts = job.attempt and leased
          for update skip locked
        ) held
    ))`,
};

// It waits for the disk, since a state that was shown must not go back after a crash.
const settle = {
  name: 'notify-settle',
  batched: true,
  text: 'select belfry.notify_settle($1, $2, $3, $4, $5, $6, $7, $8)',
};

/** The pending deliveries. */
export class DeliveryQueue implements Queue<DeliveryJob, PushAnswer> {
  readonly table: QueueTable;
  readonly #database: Database;
  readonly #ownOrigin: string;
  readonly #claim: Statement;
  readonly #settlements = new Batcher<Settlement, undefined>({
    run: (settlements) => this.#store(settlements),
    capacity: 512,
    maxWaiting: 50_000,
    lingers: true,
  });

  constructor(database: Database, ingressUrl: string) {
    this.#database = database;
    this.#ownOrigin = new URL(ingressUrl).origin;
    this.table = new QueueTable(database, 'notify_deliveries', { holder: 'app_id' });
    // If a crash loses this, the pushes go again.
    this.#claim = {
      name: 'notify-claim',
      text: `
        select * from belfry.notify_lease(${this.table.locked()}, ${leaseSeconds}, $5)
        where ${unflushed}`,
    };
  }

  async claim(shares: readonly Share[]): Promise<DeliveryJob[]> {
    const values = [...this.table.valuesOf(shares), this.#ownOrigin];
    const jobs = await this.#database.query<DeliveryJob>(this.#claim, values);
    const shared = new Map(
      jobs.flatMap((job) => (job.about ? [[job.notification, job.about]] : [])),
    );
    for (const job of jobs) job.about = shared.get(job.notification) ?? null;
    return jobs;
  }

  async renew(jobs: readonly DeliveryJob[]): Promise<void> {
    await this.#database.query(renew, columnsOf(jobs, 'notification', 'n', 'attempts'));
  }

  settle(job: DeliveryJob, answer: PushAnswer | undefined): Promise<void> {
    const { notification, n, attempts, target } = job;
    return this.#settlements.add({ notification, n, attempts, target, ...outcomeOf(job, answer) });
  }

  async #store(settlements: Settlement[]): Promise<undefined[]> {
    const dead = settlements.flatMap(({ state, target }) => (state === 'gone' ? target : []));
    await this.#database.query(settle, [
      ...columnsOf(settlements, 'notification', 'n', 'attempts'),
      ...columnsOf(settlements, 'state', 'reason', 'delay', 'doubtedAt'),
      dead.length > 0 ? dead : null,
    ]);
    return settlements.map(() => undefined);
  }
}

function outcomeOf(
  { attempts, doubtedAt, endpoint }: DeliveryJob,
  answer: PushAnswer | undefined,
): Pick<Settlement, 'state' | 'reason' | 'delay' | 'doubtedAt'> {
  if (!answer) {
    const delay = endpoint === null ? delaySeconds.behindTopic : delaySeconds.behindUser;
    return { state: 'pending', delay, doubtedAt };
  }
  if (answer.result === 'taken') return { state: ends.taken };
  if (!('scope' in answer)) return { state: ends[answer.result], reason: answer.reason };
  const delay = retryDelay(attempts, waitOf(answer), longestDelaySeconds);
  return { state: 'pending', reason: answer.reason, delay, doubtedAt: answer.doubtedAt };
}
