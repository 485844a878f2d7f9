import { subjectOf } from '@belfry/cluster';
import { idOf, newToken, Problem, pushTokenOf } from '@belfry/protocol';
import * as store from '@belfry/store';
import type { Context } from '../context.ts';
import type { Scope } from '../deliver/mailbox-types.ts';
import { notAdmitted } from '../devices/gate.ts';
import { notFound } from '../refusals.ts';
import { announce, announceFinished } from '../route/announce.ts';
import type { Admission } from '../shares/admission.ts';
import { amounts } from '../shares/resources.ts';
import { Shortage } from '../shares/shortage.ts';
import type { SubscribeRate } from './subscribe-rate.ts';

interface Subscription {
  subscriptionToken: string;
  pushToken: string;
  setToken: string;
}

/** Who subscribes, as the gate has admitted them. */
export interface Subscriber {
  holder: store.Holder;
  invitationId?: string;
}

interface Channel extends Subscriber {
  setId: string;
  channel: string;
  simplepush: boolean;
  vapidKey?: string;
}

/** A user agent that has just been stored, so far as its mailbox needs to know it. */
interface Newcomer {
  scope: Scope;
  /** Where its subscriptions stand, if that is known without a read. */
  heads: store.Head[] | undefined;
}

type Row = store.SubscriptionRow & Subscriber;

/** Makes and removes subscriptions, sets and receipt subscriptions. */
export class Subscriptions {
  readonly #context: Context;
  readonly #rate: SubscribeRate;
  readonly #admission: Admission;
  readonly #batcher: store.Batcher<store.SetRow | Row, store.Subscribed>;

  constructor(context: Context, rate: SubscribeRate, admission: Admission) {
    this.#context = context;
    this.#rate = rate;
    this.#admission = admission;
    this.#batcher = store.subscribeBatcher(context.database, context.limits.maxSetSize);
  }

  /**
   * Counts against `--subscribe-rate` and returns 0, or returns the seconds until there is room.
   * Adapters call it, each refusing in its own protocol's way.
   */
  pace(holder: store.Holder): number {
    return this.#rate.take(holder);
  }

  /** A subscription of RFC 8030, in the linked set or a new one. */
  async subscribe(
    subscriber: Subscriber,
    linkedSet: string | undefined,
    vapidKey?: string,
  ): Promise<Subscription> {
    const setToken = linkedSet ?? newToken();
    const subscriptionToken = newToken();
    const { pushToken } = await this.#add(pushTokenOf(subscriptionToken), {
      setId: idOf('set', setToken),
      createSet: linkedSet === undefined,
      vapidKey,
      ...subscriber,
    });
    return { subscriptionToken, pushToken, setToken };
  }

  /** A WebSocket channel. Returns its push token, the same one each time. */
  async register(channel: Channel, createSet: boolean): Promise<string> {
    return (await this.#add(newToken(), { ...channel, createSet })).pushToken;
  }

  /** Registers a channel and stores its user agent, which then need not be looked up. */
  async registerFirst(channel: Channel): Promise<Newcomer & { pushToken: string }> {
    const stored = await this.#add(newToken(), { ...channel, createSet: true });
    const { pushToken, setIsNew, at } = stored;
    const { setId } = channel;
    const head = { subscriptionId: idOf('push', pushToken), newest: 0, oldest: null };
    const scope = { kind: 'set', id: setId, setId, at } as const;
    return { pushToken, scope, heads: setIsNew ? [head] : undefined };
  }

  /** A user agent with no channels yet. */
  async createSet(setId: string, { holder, invitationId }: Subscriber): Promise<void> {
    const { outcome } = await this.#admission.within(
      holder,
      amounts({ bytes: store.rowBytes.set }),
      () => this.#batcher.add({ setId, createSet: true, holder, invitationId }),
      (result) => result.outcome === 'subscribed',
    );
    if (outcome !== 'subscribed') throw notAdmitted(true);
  }

  /** Resolves when all that has been admitted is answered. */
  flushed(): Promise<void> {
    return this.#batcher.flushed();
  }

  channelsOf(setId: string): Promise<Map<string, string>> {
    return store.channelsOf(this.#context.database, setId);
  }

  /** Does nothing if this set has no such channel. */
  async unregister(setId: string, channel: string): Promise<void> {
    const id = await store.subscriptionOfChannel(this.#context.database, setId, channel);
    if (id !== undefined) await this.removeAll([], [id]);
  }

  async remove(kind: store.ScopeKind, id: string): Promise<void> {
    if (kind === 'receipts') {
      if (!(await store.removeReceiptSubscription(this.#context.database, id)))
        throw notFound(kind);
      announce(this.#context, subjectOf(null, id), { kind: 'removed', id });
      return;
    }
    const removed = await (kind === 'set' ? this.removeAll([id], []) : this.removeAll([], [id]));
    if (removed === 0) throw notFound(kind);
  }

  /** Returns how many sets and subscriptions went. */
  async removeAll(setIds: string[], subscriptionIds: string[]): Promise<number> {
    for (;;) {
      const finished = await store.unsubscribeStep(this.#context.database, setIds, subscriptionIds);
      announceFinished(this.#context, finished, 'undeliverable');
      if (finished.removals) return finished.removals.length;
    }
  }

  async #add(pushToken: string, row: Omit<Row, 'id' | 'pushToken'>): Promise<store.Stored> {
    const { limits } = this.#context;
    const result = await this.#store({ ...row, id: idOf('push', pushToken), pushToken });
    switch (result.outcome) {
      case 'subscribed':
        return result;
      case 'revoked':
        throw notAdmitted(true);
      case 'set_unknown':
        throw new Problem(
          'set_invalid',
          'The subscription set is unknown, deleted or expired. Leave the Link out to get a new one.',
        );
      case 'set_full':
        throw new Problem(
          'set_full',
          `A device may have ${limits.maxSetSize} subscriptions. Remove one first.`,
          { retryAfterSeconds: 60 },
        );
      case 'channel_taken':
        throw new Problem(
          'channel_conflict',
          'This channel id is registered with another key or by another device. Choose a new one.',
        );
    }
  }

  async #store(row: Row): Promise<store.Subscribed> {
    const { database } = this.#context;
    const bytes = store.rowBytes.subscription + (row.createSet ? store.rowBytes.set : 0);
    try {
      return await this.#admission.within(
        row.holder,
        amounts({ bytes }),
        () => this.#batcher.add(row),
        (result) => result.outcome === 'subscribed' && result.pushToken === row.pushToken,
      );
    } catch (error) {
      if (!(error instanceof Shortage) || row.channel === undefined || row.createSet) throw error;
      if (!(await store.subscriptionOfChannel(database, row.setId, row.channel))) throw error;
      // Registering a channel again stores nothing. With room for no member, it cannot.
      const result = await store.subscribe(database, row, 0);
      if (result.outcome === 'set_full') throw error;
      return result;
    }
  }
}
