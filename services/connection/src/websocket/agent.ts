import { setTimeout as sleep } from 'node:timers/promises';
import { Shortage } from '@belfry/delivery';
import type { Mailbox, MailboxOptions, Outlet, Pass, Scope, Subscriber } from '@belfry/delivery';
import { idOf, parseUuid, Problem, pushUrl, quoted, shortId, type Message } from '@belfry/protocol';
import { subscribingTooFast, type ServiceContext } from '@belfry/shared-routes';

/** A connection, as far as a dialect needs to know it. */
export interface Visitor extends Outlet<Message> {
  readonly context: ServiceContext;
  /** What the connection counts under in the limits on subscribing. */
  readonly address: string;
  readonly pass: Pass;
  /** False once the socket is closing, when frames are still handled but nothing is delivered. */
  readonly open: boolean;
}

/** A burst of registers is slowed down rather than refused; Firefox waits 10 s for an answer. */
const longestPauseSeconds = 2;
const lastMessagesMs = 5_000;

/** A uaid: the set that it names, and the mailbox of that set. Both dialects work through it. */
export class Agent {
  readonly setId: string;
  readonly #visitor: Visitor;
  #scope: Scope | undefined;
  #mailbox: Mailbox<Message> | undefined;
  #minUrgency = 0;

  /** Asks the database even for a uaid made just now, so that none is given out during an outage. */
  static async find(setId: string, visitor: Visitor): Promise<Agent> {
    const { mailboxes, outcomes } = visitor.context.delivery;
    // What this agent acknowledged just before it reconnected is not to be sent again.
    await outcomes.flushed();
    return new Agent(setId, visitor, await mailboxes.find('set', setId));
  }

  private constructor(setId: string, visitor: Visitor, scope: Scope | undefined) {
    this.setId = setId;
    this.#visitor = visitor;
    this.#scope = scope;
  }

  get context(): ServiceContext {
    return this.#visitor.context;
  }

  /** Whether the database has this uaid. */
  get stored(): boolean {
    return this.#scope !== undefined;
  }

  /** A uaid that is not stored has its id, under which it is found once it has registered. */
  get target(): Partial<Scope> {
    return this.#scope ?? { id: this.setId };
  }

  /** Starts delivery, if there is a set to deliver from. */
  listen(heads?: MailboxOptions['heads']): void {
    if (!this.#scope || this.#mailbox || !this.#visitor.open) return;
    const options = {
      mode: 'exclusive',
      minUrgency: this.#minUrgency,
      heads,
      client: this.#visitor.address,
    } as const;
    this.#mailbox = this.context.delivery.mailboxes.openMessages(
      this.#scope,
      this.#visitor,
      options,
    );
  }

  /** Stores a uaid that has no channel yet, if this client may subscribe just now. */
  async storeIfAllowed(): Promise<void> {
    const { gate, subscriptions, mailboxes, holders } = this.context.delivery;
    try {
      const invitationId = await gate.admit(this.#visitor.pass);
      const holder = holders.of(this.#visitor.address);
      if (subscriptions.pace(holder) > 0) return;
      await subscriptions.createSet(this.setId, { holder, invitationId });
    } catch (error) {
      if (error instanceof Shortage) return this.refused(error);
      // It is told so when it registers.
      if (error instanceof Problem && error.code === 'subscribe_token_required') return;
      throw error;
    }
    this.#scope = await mailboxes.find('set', this.setId);
  }

  /** Returns the push endpoint. The first channel also stores the uaid. */
  async register(channel: string, simplepush: boolean, vapidKey?: string): Promise<string> {
    const { delivery, origins } = this.context;
    checkChannel(channel);
    const row = { setId: this.setId, channel, simplepush, vapidKey, ...(await this.#admit()) };
    const { subscriptions, mailboxes } = delivery;
    if (this.stored) {
      const pushToken = await subscriptions.register(row, false);
      this.#mailbox?.added(idOf('push', pushToken));
      return pushUrl(origins, pushToken);
    }
    const { epoch } = mailboxes;
    const { pushToken, scope, heads } = await subscriptions.registerFirst(row);
    this.#scope = scope;
    this.listen(mailboxes.epoch === epoch ? heads : undefined);
    return pushUrl(origins, pushToken);
  }

  /** Does nothing for a channel that is not this agent's. */
  async unregister(channel: string): Promise<void> {
    const { subscriptions, outcomes } = this.context.delivery;
    if (!this.stored || !parseUuid(channel)) return;
    // An acknowledgement that came first has earned its sender a 204, not a 410.
    await outcomes.flushed();
    await subscriptions.unregister(this.setId, channel);
  }

  /** Counts and logs a refusal. A uaid that is not stored has no id that the operator could look up. */
  refused(problem: Problem): void {
    this.context.listener.refused(problem, this.#scope?.id);
  }

  /** Removes the uaid with its channels. The mailbox then ends, which closes the socket. */
  async forget(): Promise<void> {
    const { subscriptions, outcomes } = this.context.delivery;
    if (!this.stored) return;
    await outcomes.flushed();
    await subscriptions.removeAll([this.setId], []);
  }

  /**
   * A restore has taken some of its channels. No frame can say so. A client that `startsOver` with a new
   * uaid is made to, once what waits has had time to arrive. Of any other, the operator is told.
   */
  lost(count: number, startsOver: boolean): void {
    const { log, delivery } = this.context;
    const remedy = startsOver
      ? 'It is made to subscribe again.'
      : 'Its apps have to register again.';
    const detail = `A restore of the database has taken ${count} of this device's subscriptions. ${remedy}`;
    log.warn({ id: shortId(this.setId), count, startsOver }, 'A device has lost subscriptions');
    delivery.journal.refused(this.setId, new Problem('channel_gone', detail));
    if (!startsOver) return;
    setTimeout(
      () => void delivery.tasks.attempt('reset a device', () => this.forget()),
      lastMessagesMs,
    ).unref();
  }

  acknowledge(messageId: string, arrived: boolean): void {
    this.context.delivery.outcomes.acknowledgeSoon(messageId, arrived);
  }

  setMinUrgency(minUrgency: number): void {
    this.#minUrgency = minUrgency;
    this.#mailbox?.setMinUrgency(minUrgency);
  }

  resume(): void {
    this.#mailbox?.resume();
  }

  stopListening(): void {
    this.#mailbox?.close();
    // It may be on its way to another node, which would send again what it has acknowledged.
    this.context.delivery.outcomes.hurry();
  }

  async #admit(): Promise<Subscriber> {
    const { gate, subscriptions, holders } = this.context.delivery;
    const invitationId = await gate.admit(this.#visitor.pass);
    const holder = holders.of(this.#visitor.address);
    let paused = 0;
    for (let wait; (wait = subscriptions.pace(holder)) > 0;) {
      paused += Math.max(wait, 0.01);
      if (paused > longestPauseSeconds) throw subscribingTooFast(wait);
      await sleep(Math.max(wait, 0.01) * 1000);
    }
    return { holder, invitationId };
  }
}

function checkChannel(channel: string): void {
  if (parseUuid(channel)) return;
  throw new Problem('channel_invalid', `channelID must be a UUID, not ${quoted(channel)}.`);
}

/** The members that tell a client why a request was refused. */
export function refusal(problem: Problem, status: number = problem.status): object {
  return { status, error: problem.code, detail: problem.message };
}
