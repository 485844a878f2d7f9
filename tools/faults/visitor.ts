import { setTimeout as sleep } from 'node:timers/promises';
import { at, linkOf } from '../../tests/support/clients/http.ts';
import { PushAgent } from './parties.ts';
import { pick } from './seeded.ts';

/** Twice the promise, on the same clock. The ledger reports what has not happened by then. */
const giveUpMs = 20_000;

/**
 * An agent that subscribes, opens a monitor, gets one message and leaves it unacknowledged, and
 * unsubscribes. So every fault meets new monitors, removals, and the receipts of removals.
 */
export class Visitor extends PushAgent {
  secrets = [];

  async visit() {
    const { world } = this;
    const { status, headers } = await this.#ask('POST', `${this.node.origin}/subscribe`);
    world.ledger.answered('a subscribe', status, headers);
    if (status !== 201) return;
    const subscription = { push: linkOf(headers, 'push'), agent: this };
    Object.assign(this, { url: headers.location, subscriptions: [subscription] });
    this.secrets = [this.url, subscription.push];
    this.hop();

    // The pause lets the monitor read its empty backlog, after which it has to be told.
    await sleep(200);
    const message = await world.send(subscription, { ttl: 3_600, ignored: Infinity });
    // A push that is still under way would rightly be answered 404 after the removal.
    await this.#persist(() => message.failedAt ?? message.deliveries.length > 0);
    const removal = world.ledger.removing(subscription);
    await this.#persist(() => this.#unsubscribe(removal));
    if (!removal.answeredAt) world.ledger.complain('a subscription could not be removed');
    await this.#persist(() => removal.noticedAt);
    this.drop();
  }

  monitorAnswered(head) {
    if (head[':status'] !== 404) return super.monitorAnswered(head);
    this.world.ledger.gone(this.subscriptions[0], this.world.unreadSince);
    this.drop();
  }

  async #unsubscribe(removal) {
    const url = at(pick(this.nodes, this.world.random), this.url);
    const { status, headers } = await this.#ask('DELETE', url);
    // An earlier try may have been committed.
    if (status === 204 || (status === 404 && removal.tried)) removal.answeredAt = performance.now();
    else this.world.ledger.answered('an unsubscribe', status, headers);
    removal.tried = true;
    return removal.answeredAt;
  }

  #ask(method, url) {
    return this.world.http.h2(method, url).catch(() => ({}));
  }

  async #persist(isDone) {
    const from = performance.now();
    const waitedMs = () => this.world.ledger.timeline.countedMs(from, performance.now());
    while (!(await isDone()) && waitedMs() < giveUpMs && !this.world.closed) await sleep(50);
  }
}
