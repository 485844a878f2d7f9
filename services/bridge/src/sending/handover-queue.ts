import { retryDelay, waitOf } from '@belfry/outbound';
import type { Queue, QueueTable, Share } from '@belfry/outbound';
import { channelIdOf, formatMessageId } from '@belfry/protocol';
import type { Batcher } from '@belfry/store';
import type { Answer, Handover } from '../provider.ts';
import { claimTurns, deviceTable, isBridgeDue, noticeDevices } from '../sql/handovers.ts';
import { renewLeases, turnSettlementBatcher } from '../sql/handovers.ts';
import type { Turn, TurnSettlement, WaitingMessage } from '../sql/handovers.ts';
import type { Sending } from './context.ts';
import type { Destination } from './destination.ts';

export interface Job extends Turn {
  /** Nothing if the app has left the file since the claim began. */
  to: Destination | undefined;
  /** Those of the destination, before the request was made. */
  settings: string;
  /** By the database's clock, before the device's token was read. */
  claimedAt: number;
}

/** A lease is short, and renewed, so that another node soon goes on where a dead one stopped. */
const leaseSeconds = 5;
/** A device waits at most this long after a busy answer, unless it is asked to wait longer. */
const longestSeconds = { destination: 32, unclear: 32, endpoint: 512 };

/** The devices that have messages waiting. A turn hands over one: the device's oldest. */
export class HandoverQueue implements Queue<Job, Answer> {
  readonly table: QueueTable;
  readonly #sending: Sending;
  readonly #settlements: Batcher<TurnSettlement, undefined>;

  constructor(sending: Sending) {
    this.#sending = sending;
    this.table = deviceTable(sending.database);
    this.#settlements = turnSettlementBatcher(sending.database);
  }

  prepare(): Promise<boolean> {
    const { database, destinations } = this.#sending;
    return noticeDevices(database, destinations.names);
  }

  isDue(): Promise<boolean> {
    return isBridgeDue(this.#sending.database);
  }

  async claim(shares: readonly Share[]): Promise<Job[]> {
    const { database, destinations } = this.#sending;
    const claimedAt = database.watch.clock.now();
    return (await claimTurns(database, this.table, shares, leaseSeconds)).map((turn) => {
      const to = destinations.find(turn);
      return { ...turn, to, settings: to?.settings ?? '', claimedAt };
    });
  }

  renew(jobs: readonly Job[]): Promise<void> {
    return renewLeases(this.#sending.database, jobs, leaseSeconds);
  }

  /** Gives nothing if the turn has nothing to hand over. */
  async send({ setId, to, token, message }: Job): Promise<Answer | undefined> {
    const msLeft = (message?.expiresAt ?? 0) - this.#sending.database.watch.clock.now();
    if (token === null || !message || msLeft <= 0) return undefined;
    return to?.send(this.#handoverOf(message, token, msLeft), setId);
  }

  async settle(job: Job, answer: Answer | undefined): Promise<void> {
    const { delivery, deaths, badTokens } = this.#sending;
    const { setId, to, settings, token, message, attempts } = job;
    if (token === null) return void (await delivery.subscriptions.removeAll([setId], []));
    if (!answer || !message) return this.#settle(job, { doneSeq: to && message?.seq });

    const { result } = answer;
    const doneSeq = message.seq;
    if (result === 'taken') {
      // Otherwise the app has yet to read the body, or to earn its sender a 204.
      const removes = answer.whole && !message.wantsReceipt;
      return this.#settle(job, { result, doneSeq, removes });
    }
    const { reason } = answer;
    if (result === 'refused') {
      await delivery.outcomes.acknowledge(formatMessageId(message), false);
      return this.#settle(job, { result, reason, doneSeq });
    }
    if (result === 'dead') {
      if (await deaths.add({ setId, token, since: answer.since ?? job.claimedAt })) return;
    }
    await this.#settle(job, { result, reason, retryInSeconds: delayAfter(answer, attempts) });
    if ('blamesToken' in answer && to?.settings === settings) {
      await badTokens.add({ setId, token, settings });
    }
  }

  #settle({ setId, lease, subscriptionId }: Job, outcome: Partial<TurnSettlement>): Promise<void> {
    return this.#settlements.add({ setId, lease, subscriptionId, ...outcome });
  }

  #handoverOf(message: WaitingMessage, deviceToken: string, msLeft: number): Handover {
    const { urlOf, collapseKeyOf } = this.#sending;
    const { subscriptionId, channel, headers, body, urgency, topic } = message;
    const messageId = formatMessageId(message);
    return {
      deviceToken,
      channelId: channelIdOf(channel),
      messageId,
      url: urlOf(messageId),
      headers,
      body,
      urgency,
      secondsLeft: Math.floor(msLeft / 1000),
      collapseKey: topic === null ? undefined : collapseKeyOf(subscriptionId, topic),
    };
  }
}

/** How many seconds the device waits. Its destination may wait longer. */
function delayAfter(answer: Answer, attempts: number): number {
  if (answer.result === 'busy') {
    return retryDelay(attempts, waitOf(answer), longestSeconds[answer.scope]);
  }
  // With a wrong key the destination is what waits, and another node's key may be right.
  if (answer.result === 'misconfigured' && answer.scope === 'destination') return 0;
  // New settings or a new token end this wait. Apple slows a connection down that has many errors.
  return retryDelay(attempts, { firstSeconds: 16 });
}
