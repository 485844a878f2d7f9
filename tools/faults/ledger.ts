import { figuresOf } from './figures.ts';
import { isDropped, isStranded, judgeDeliveries } from './judge-deliveries.ts';
import { judgeOrder } from './judge-order.ts';
import { isUnnoticed, isUnreceipted, judgeReceipts } from './judge-outcomes.ts';
import { judgeRemoval, strayReceipts } from './judge-outcomes.ts';
import { Message } from './message.ts';
import { Timeline } from './timeline.ts';

/**
 * Everything that senders, agents and receipt readers saw during one fault. A message is known by
 * its number, which is its body; times are `performance.now()`. Only what `timeline` is told can
 * excuse anything.
 *
 * An `unreadSince` is the earliest time from which something may have lain in a socket of this busy
 * process. Lateness is judged by it, so that the test's own delay is not held against the service.
 */
export class Ledger {
  timeline = new Timeline();
  messages = new Map();
  /** The receipts for each message id. */
  receipts = new Map();
  removals = [];
  /** What is wrong in itself: a 4xx for a valid request, a lost identity, a stray delivery. */
  complaints = [];
  #byTopic = new Map();
  #deliveries = 0;

  /** `redeliverAfter` is the service's setting, in seconds. */
  constructor({ redeliverAfter = 60 } = {}) {
    this.redeliverAfterMs = redeliverAfter * 1000;
  }

  /** Returns the message, in which the sender enters its answer. */
  sending(number, subscription, options) {
    const message = new Message(number, subscription, options);
    this.messages.set(number, message);
    if (options.topic) {
      const key = `${subscription.push} ${options.topic}`;
      if (!this.#byTopic.has(key)) this.#byTopic.set(key, []);
      (message.rivals = this.#byTopic.get(key)).push(message);
    }
    return message;
  }

  /**
   * `subscription` is the one that the agent was told the message is for, and `connection` has the
   * time that it was `openedAt`. Returns the message, if there is one.
   */
  delivered(number, id, subscription, unreadSince = performance.now(), connection = undefined) {
    const message = this.messages.get(number);
    if (!message) return this.complain(`a body of ${number} was delivered, which nobody sent`);
    if (message.subscription !== subscription) this.complain(`${number} went to the wrong agent`);
    if ((message.id ??= id) !== id) this.complain(`${number} has two ids`);
    const position = this.#deliveries++;
    message.deliveries.push({ at: performance.now(), unreadSince, connection, position });
    return message;
  }

  receipt(id, status, reader = undefined, unreadSince = performance.now()) {
    const receipt = { status, reader, at: performance.now(), unreadSince };
    this.receipts.set(id, [...(this.receipts.get(id) ?? []), receipt]);
  }

  /** A monitored subscription is about to be deleted. The caller enters when that was `answeredAt`. */
  removing(subscription) {
    subscription.removal = { agent: subscription.agent ?? subscription, sentAt: performance.now() };
    this.removals.push(subscription.removal);
    return subscription.removal;
  }

  /** The monitor of a subscription has ended with 404. */
  gone({ removal }, unreadSince = performance.now()) {
    if (removal) removal.noticedAt ??= unreadSince;
    else this.complain('a monitor was answered 404');
  }

  /** The service has ended a reader's connection, or, if it was not `established`, turned it down. */
  hungUp(established) {
    const now = performance.now();
    if (this.timeline.disturbed(now, now, established ? ['node'] : ['node', 'postgres'])) return;
    this.complain(`a living node ${established ? 'ended' : 'turned down'} a reader's connection`);
  }

  /** Any answer to a valid request passes through here, with its headers if it has any. */
  answered(what, status, headers = undefined) {
    const passing = status === 429 || status === 503;
    if (status >= 400 && !passing) this.complain(`${what} was answered ${status}`);
    if (passing && headers && !(Number(headers['retry-after']) >= 1)) {
      this.complain(`${what} was answered ${status} with no Retry-After`);
    }
  }

  complain(text) {
    this.complaints.push(text);
  }

  /** Stored messages that should have arrived and have not. */
  get stranded() {
    return this.#all.filter((message) => isStranded(message, this.timeline));
  }

  /** Stored messages that are owed a receipt and have none. */
  get unreceipted() {
    return this.#all.filter((message) => isUnreceipted(message, this.receipts));
  }

  /** Whether nothing that is owed is still to come. */
  get settled() {
    return (
      this.stranded.length === 0 &&
      this.unreceipted.length === 0 &&
      !this.removals.some(isUnnoticed) &&
      !this.#all.some((message) => isDropped(message, this.timeline))
    );
  }

  /** Each broken promise, as a sentence. */
  violations() {
    const all = this.#all;
    const faultsOf = (message) =>
      [...judgeDeliveries(message, this), ...judgeReceipts(message, this)]
        .filter(Boolean)
        .map((fault) => `${message.number} ${fault}`);
    return [
      ...this.complaints,
      ...all.flatMap(faultsOf),
      ...judgeOrder(all),
      ...strayReceipts(all, this.receipts),
      ...this.removals.map((removal) => judgeRemoval(removal, this.timeline)).filter(Boolean),
    ];
  }

  /** `healedAt` is when the fault was over. */
  figures(healedAt) {
    return figuresOf(this, healedAt);
  }

  get #all() {
    return [...this.messages.values()];
  }
}
