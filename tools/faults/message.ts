/** One push, and what its sender and its agent saw of it. */
export class Message {
  /** Becomes `accepted` or `refused`; it stays `unknown` if the answer is lost or a 503. */
  fate = 'unknown';
  sentAt = performance.now();
  id = undefined;
  /** When it was accepted, or else when its request failed. */
  answeredAt = undefined;
  failedAt = undefined;
  /** Each has `at`, `unreadSince`, its `connection`, and its `position` among all deliveries. */
  deliveries = [];
  acknowledged = false;
  /** When the agent first acknowledged it, and when the service first said 204 to that. */
  acknowledgedAt = undefined;
  confirmedAt = undefined;
  /** All messages of its subscription and topic. */
  rivals = undefined;

  /** `reader` is who is to get the receipt. The agent lets the first `ignored` deliveries pass. */
  constructor(number, subscription, { ttl, reader = undefined, ignored = 0 }) {
    Object.assign(this, { number, subscription, ttl, reader, ignored });
  }

  get agent() {
    return this.subscription.agent ?? this.subscription;
  }

  /** The time by which it had surely been committed. A delivery proves that as an answer does. */
  get committedBy() {
    const answered = this.fate === 'accepted' ? (this.answeredAt ?? this.sentAt) : Infinity;
    return Math.min(answered, this.deliveries[0]?.at ?? Infinity);
  }

  get surelyStored() {
    return this.ttl > 0 && this.fate !== 'refused' && this.committedBy < Infinity;
  }

  /** Its TTL ends between these two. */
  get expiresFrom() {
    return this.sentAt + this.ttl * 1000;
  }

  get expiresBy() {
    return this.committedBy + this.ttl * 1000;
  }

  /** The earliest time at which its subscription may have been removed. */
  get unsubscribedFrom() {
    return this.subscription.removal?.sentAt ?? Infinity;
  }

  /** Up to this time nothing but an acknowledgement can have removed it. */
  get storedUntil() {
    return Math.min(this.expiresFrom, this.replacedFrom, this.unsubscribedFrom);
  }

  /** Whether it was surely committed before `other`. Of two under way at once, neither is. */
  precedes(other) {
    return this.number < other.number && this.committedBy <= other.sentAt;
  }

  /** The rivals that may have been committed after it. One with no answer may commit late. */
  get challengers() {
    const mayFollow = (rival) =>
      rival !== this && rival.fate !== 'refused' && !rival.precedes(this);
    return this.rivals?.filter(mayFollow) ?? [];
  }

  /**
   * The earliest time at which it may have been replaced. That takes evidence: a replacement has
   * arrived, or is owed in its place, or was too short-lived to be owed. A 503 alone is none.
   */
  get replacedFrom() {
    const { challengers, number } = this;
    const isLater = (rival) => rival.number > number;
    const standsIn = (rival) =>
      rival.deliveries.length > 0 ||
      (isLater(rival) && (rival.fate === 'accepted' || rival.ttl <= 10));
    if (!challengers.some(standsIn)) return Infinity;
    const likely = challengers.filter((rival) => isLater(rival) || standsIn(rival));
    return Math.min(...likely.map(({ sentAt }) => sentAt));
  }
}
