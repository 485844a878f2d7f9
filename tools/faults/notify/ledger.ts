import { judgeDeliveries } from './judge-deliveries.ts';
import { judgeEvents } from './judge-events.ts';

/**
 * What the app, the push services, the browsers and the webhook's receiver saw of some
 * notifications, and what Belfry says of them in the end. Times are `performance.now()`.
 */
export class NotifyLedger {
  /**
   * By number: `{ number, id, audience, mayEnd, summary, deliveries }`. `audience` has the ids of
   * subscriptions, and `mayEnd` the states that the app has asked for, such as `cancelled`.
   * `summary` and `deliveries` are the API's last answers.
   */
  notifications = new Map();
  /** Without a fault of a node, the database or a connection, nothing may come twice. */
  excusesRepeats = false;
  #traces = new Map();
  #complaints = [];
  #events = [];

  /** `subscriptions` gives `{ user, kind }` by id. A kind of `dead` or `refused` gets no push. */
  constructor(subscriptions) {
    this.subscriptions = subscriptions;
  }

  asked(number, audience, mayEnd = []) {
    const notification = { number, audience, mayEnd };
    this.notifications.set(number, notification);
    return notification;
  }

  /** A push service has taken a push. */
  pushed(number, subscription) {
    if (this.notifications.get(number)?.audience.includes(subscription)) {
      this.traceOf(number, subscription).pushes.push(performance.now());
    } else this.complain(`${number} was pushed to ${subscription}, which it was not for`);
  }

  /** Belfry has taken a browser's word that a push was `delivered` or `opened`. */
  reported(number, subscription, state) {
    this.traceOf(number, subscription).reports.add(state);
  }

  /** The receiver has taken an event, with this `webhook-id`. */
  received(id, event) {
    this.#events.push({ id, ...event });
  }

  complain(sentence) {
    this.#complaints.push(sentence);
  }

  /** What was seen of one delivery, outside Belfry. */
  traceOf(number, subscription) {
    const key = `${number} ${subscription}`;
    if (!this.#traces.has(key)) this.#traces.set(key, { pushes: [], reports: new Set() });
    return this.#traces.get(key);
  }

  violations() {
    return [...this.#complaints, ...judgeDeliveries(this), ...judgeEvents(this, this.#events)];
  }

  /** Recovery is from `healedAt` until the last first push of what had been accepted by then. */
  figures(healedAt) {
    const all = [...this.notifications.values()];
    const pushes = [...this.#traces.values()].map((trace) => trace.pushes);
    const lastPushAt = all
      .filter(({ acceptedAt }) => acceptedAt < healedAt)
      .flatMap(({ number, audience }) => audience.map((id) => this.traceOf(number, id).pushes[0]))
      .reduce((last, at = 0) => Math.max(last, at), healedAt);
    const states = {};
    for (const { state } of all.flatMap(({ deliveries = [] }) => deliveries)) {
      states[state] = (states[state] ?? 0) + 1;
    }
    const events = new Set(this.#events.map(({ id }) => id)).size;
    return {
      states,
      deliveries: Object.values(states).reduce((sum, count) => sum + count, 0),
      repeatedPushes: pushes.reduce((sum, { length }) => sum + Math.max(0, length - 1), 0),
      events,
      repeatedEvents: this.#events.length - events,
      recoverySeconds: (lastPushAt - healedAt) / 1000,
    };
  }
}
