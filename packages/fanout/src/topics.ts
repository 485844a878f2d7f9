import type { Identity } from '@belfry/outbound';
import { amounts, roomOf, rowPressure, Shortage, type Admission } from '@belfry/delivery';
import { randomId } from '@belfry/protocol';
import type { Batcher, Database } from '@belfry/store';
import { InvalidTopics } from './fields.ts';
import { claimRelayedTopics, releaseRelayedTopics } from './sql/relay-claims.ts';
import { greetingBytes, subscriberBytes } from './sql/row-bytes.ts';
import { changeBatcher } from './sql/topic-changes.ts';
import type { Change, TopicChange } from './sql/topic-changes.ts';
import {
  type NewTopic,
  type SubscriberTerms,
  removeSubscriber,
  subscribeToTopics,
  surveyTopics,
  unsubscribeFromTopics,
} from './sql/topic-subscribers.ts';
import type { Membership } from './sql/topic-subscribers.ts';
import type { Address } from './subscriber.ts';

export interface Announcement {
  topic: string;
  change: Change;
}

type Terms = SubscriberTerms & { address: Address };

const maxSubscribersPerTopic = 100_000;

/** Who is subscribed to what, and what has changed. Topics of different scopes never meet. */
export class Topics {
  readonly #database: Database;
  readonly #identity: Identity;
  readonly #admission: Admission;
  readonly #onQueued: () => void;
  readonly #changes: Batcher<TopicChange[], ReadonlySet<string>>;

  constructor(database: Database, identity: Identity, admission: Admission, onQueued: () => void) {
    this.#database = database;
    this.#identity = identity;
    this.#admission = admission;
    this.#onQueued = onQueued;
    this.#changes = changeBatcher(database);
  }

  membership(scope: string, topic: string, subscriberId: string): Membership {
    return { topicId: this.idOf(scope, topic), id: subscriberId, topic };
  }

  /** Adds or renews all of them or none. An expiry in the past removes them. */
  async subscribe(memberships: readonly Membership[], terms: Terms): Promise<void> {
    if (terms.expiresAt <= Date.now()) {
      if (!terms.neverShorten) await unsubscribeFromTopics(this.#database, memberships);
      return;
    }
    const newTopics = await surveyTopics(this.#database, memberships, terms.holder);
    for (const topic of newTopics) checkTopic(topic);
    const added = memberships.filter((one) =>
      newTopics.some(({ topicId }) => topicId === one.topicId),
    );
    try {
      await this.#store(memberships, added, terms);
    } catch (error) {
      if (!(error instanceof Shortage) || added.length > 0) throw error;
      // A renewal is never refused. It goes without the greeting that there is no room for.
      const ungreeted = memberships.map((one) => ({ ...one, greeting: undefined }));
      await this.#store(ungreeted, [], terms);
    }
    this.#onQueued();
  }

  /** Returns whether the subscriber had a subscription. */
  remove(subscriberId: string): Promise<boolean> {
    return removeSubscriber(this.#database, subscriberId);
  }

  /** Runs `relay` while no other scope can have these topics at the upstream; refuses if one has. */
  async whileClaimed(entries: readonly Membership[], relay: () => Promise<void>): Promise<void> {
    const claim = randomId();
    const taken = await claimRelayedTopics(this.#database, entries, claim);
    if (taken.length > 0) throw new InvalidTopics(taken);
    try {
      await relay();
    } finally {
      await releaseRelayedTopics(this.#database, claim);
    }
  }

  /** Resolves after the commit, with the topics that have no subscribers. */
  async announce(scope: string, announcements: readonly Announcement[]): Promise<string[]> {
    const rows = announcements.map((one) => ({ ...one, topicId: this.idOf(scope, one.topic) }));
    const unheard = await this.queue(rows);
    const unheardRows = rows.filter(({ topicId }) => unheard.has(topicId));
    return [...new Set(unheardRows.map(({ topic }) => topic))];
  }

  /** The same by the ids of topics. The result may have ids that others asked for. */
  async queue(changes: TopicChange[]): Promise<ReadonlySet<string>> {
    const unheard = await this.#changes.add(changes);
    if (changes.some(({ topicId }) => !unheard.has(topicId))) this.#onQueued();
    return unheard;
  }

  idOf(scope: string, topic: string): string {
    return this.#identity.idOf('topic', scope, topic);
  }

  /** `added` are the memberships that do not exist yet. */
  #store(memberships: readonly Membership[], added: Membership[], terms: Terms): Promise<void> {
    const sizes = [
      ...added.map((membership) => subscriberBytes(membership, terms)),
      ...memberships.flatMap(({ greeting }) => (greeting ? greetingBytes(greeting) : [])),
    ];
    const bytes = sizes.reduce((sum, size) => sum + size, 0);
    const cost = amounts({ topic_subscribers: sizes.length, bytes });
    return this.#admission.within(terms.holder, cost, () =>
      subscribeToTopics(this.#database, memberships, terms),
    );
  }
}

function checkTopic({ subscribers, held }: NewTopic): void {
  const pressure = rowPressure(subscribers, maxSubscribersPerTopic);
  if (roomOf(pressure, held) === 0) throw new Shortage('topic', pressure, { held, unheld: 0 }, 1);
}
