import { amounts } from '@belfry/delivery';
import type { Courier, Line } from '@belfry/outbound';
import { channelIdOf, formatMessageId, mayNotFit, parseMessageId } from '@belfry/protocol';
import type { Message, MessageKey } from '@belfry/protocol';
import { messageBytes } from '@belfry/store';
import type { Batcher } from '@belfry/store';
import type { Answer } from '../provider.ts';
import type { Attempt } from '../sql/handovers.ts';
import { attemptBatcher, keepUnstored, unstoredClaimBatcher } from '../sql/unstored.ts';
import type { Addressee, Unstored } from '../sql/unstored.ts';
import type { Sending } from './context.ts';
import type { Destination } from './destination.ts';
import type { Job } from './handover-queue.ts';

/** As long as such a message may be on its way to any other user agent. */
const freshForMs = 2_000;
const maxForDestination = 512;
const maxForDevice = 64;
const keptSeconds = 60;

/** Gives each message with a TTL of 0 one attempt, at once, on one of the nodes that hear of it. */
export class UnstoredSender {
  readonly #sending: Sending;
  readonly #courier: Courier<Job, Answer>;
  readonly #claims: Batcher<Unstored, Addressee | undefined>;
  readonly #attempts: Batcher<Attempt & { setId: string }, undefined>;
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #perDevice = new Map<string, number>();

  constructor(sending: Sending, courier: Courier<Job, Answer>) {
    const { database, destinations } = sending;
    this.#sending = sending;
    this.#courier = courier;
    this.#claims = unstoredClaimBatcher(database, () => destinations.names);
    this.#attempts = attemptBatcher(database);
  }

  offer(message: Message): void {
    const { tasks, counters } = this.#sending.delivery;
    const work: Promise<void> = tasks
      .attempt('hand over messages with TTL 0', () => this.#claim(message))
      .then((dealtWith) => {
        if (!dealtWith) counters.dropped++;
        this.#underWay.delete(work);
      });
    this.#underWay.add(work);
  }

  async flushed(): Promise<void> {
    await Promise.all(this.#underWay);
  }

  /** Returns false if the message was this node's to send, and there was no room or time. */
  async #claim(message: Message): Promise<boolean> {
    const key = parseMessageId(message.id);
    if (!key || this.#isStale(message)) return false;
    const device = await this.#claims.add({ ...key, topic: message.topic });
    if (!device) return true;
    const destination = this.#sending.destinations.find(device);
    const { setId } = device;
    if (!destination || device.isSetAside || destination.unstored >= maxForDestination)
      return false;
    if (this.#courier.isPaused(lineOf(destination, device))) return false;
    if ((this.#perDevice.get(setId) ?? 0) >= maxForDevice) return false;
    this.#count(destination, setId, 1);
    try {
      return await this.#send(destination, device, key, message);
    } finally {
      this.#count(destination, setId, -1);
    }
  }

  async #send(
    destination: Destination,
    device: Addressee,
    key: MessageKey,
    message: Message,
  ): Promise<boolean> {
    const { delivery, urlOf, collapseKeyOf, deaths, badTokens } = this.#sending;
    const { id, subscriptionId, channel = '', headers, body, urgency, topic } = message;
    const { setId, token } = device;
    const copyId = await this.#keepIfLarge(device, key, message);
    if (this.#isStale(message)) return false;
    const handover = {
      deviceToken: token,
      channelId: channelIdOf(channel),
      messageId: id,
      url: urlOf(copyId ?? id),
      headers,
      body,
      urgency,
      secondsLeft: 0,
      collapseKey: topic === undefined ? undefined : collapseKeyOf(subscriptionId, topic),
    };
    const { settings } = destination;
    const job = { ...lineOf(destination, device), target: setId, attempts: 1 };
    const answer = await this.#courier.attempt(job, () => destination.send(handover, setId));
    const taken = answer.result === 'taken';
    await Promise.all([
      this.#attempts.add({ setId, ...answer }),
      copyId && (!taken || answer.whole) && delivery.outcomes.acknowledge(copyId, taken),
    ]);
    if (answer.result === 'dead') {
      await deaths.add({ setId, token, since: answer.since ?? message.acceptedAt });
    }
    if ('blamesToken' in answer && destination.settings === settings) {
      await badTokens.add({ setId, token, settings });
    }
    return true;
  }

  /** A body that may not fit has to be somewhere for the app to read. Returns the copy's id. */
  async #keepIfLarge(
    { holder }: Addressee,
    key: MessageKey,
    message: Message,
  ): Promise<string | undefined> {
    const { database, delivery } = this.#sending;
    if (!mayNotFit(message)) return;
    const content = { body: message.body, headers: JSON.stringify(message.headers) };
    const cost = amounts({ messages: 1, bytes: messageBytes(content) });
    const keep = (): Promise<MessageKey> =>
      keepUnstored(database, key, message, { holder, seconds: keptSeconds });
    return formatMessageId(await delivery.capacity.admission.within(holder, cost, keep));
  }

  #isStale({ acceptedAt }: Message): boolean {
    return this.#sending.database.watch.clock.now() - acceptedAt > freshForMs;
  }

  #count(destination: Destination, setId: string, change: 1 | -1): void {
    destination.unstored += change;
    const count = (this.#perDevice.get(setId) ?? 0) + change;
    if (count > 0) this.#perDevice.set(setId, count);
    else this.#perDevice.delete(setId);
  }
}

function lineOf({ key }: Destination, { holder }: Addressee): Line {
  return { destination: key, urgent: true, holder };
}
