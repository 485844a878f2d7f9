import type { Holder } from '@belfry/store';
import { amounts, type Amounts } from './resources.ts';

/** What this node has admitted, so far as a reading of the tallies may not have it yet. */
export class Ledger {
  /** Since the start: what was admitted and has not failed, and what of that has been committed. */
  readonly #admitted = amounts();
  readonly #committed = amounts();
  /** It has an entry only while a request is in flight. */
  readonly #inFlight = new Map<Holder, Amounts & { requests: number }>();

  admit(holder: Holder, cost: Amounts): void {
    let own = this.#inFlight.get(holder);
    if (!own) this.#inFlight.set(holder, (own = Object.assign(amounts(), { requests: 0 })));
    own.requests++;
    add(own, cost, 1);
    add(this.#admitted, cost, 1);
  }

  settle(holder: Holder, cost: Amounts, stored: boolean): void {
    const own = this.#inFlight.get(holder);
    if (own && --own.requests > 0) add(own, cost, -1);
    else this.#inFlight.delete(holder);
    if (stored) add(this.#committed, cost, 1);
    else add(this.#admitted, cost, -1);
  }

  inFlight(holder: Holder): Amounts {
    return amounts(this.#inFlight.get(holder));
  }

  /** What a reading that begins now is sure to include. */
  mark(): Amounts {
    return amounts(this.#committed);
  }

  /** Whether admitting `cost` keeps within `bounds` each resource that it takes any of. */
  staysWithin(bounds: Amounts, cost: Amounts): boolean {
    const now = this.#admitted;
    return (
      fits(now.messages, cost.messages, bounds.messages) &&
      fits(now.receipts, cost.receipts, bounds.receipts) &&
      fits(now.receipt_subscriptions, cost.receipt_subscriptions, bounds.receipt_subscriptions) &&
      fits(now.topic_subscribers, cost.topic_subscribers, bounds.topic_subscribers) &&
      fits(now.bytes, cost.bytes, bounds.bytes)
    );
  }

  since(mark: Amounts, resource: keyof Amounts): number {
    return this.#admitted[resource] - mark[resource];
  }
}

function fits(before: number, more: number, bound: number): boolean {
  return more === 0 || before + more <= bound;
}

/** Spelled out, since each push comes here four times and a loop over the names is far slower. */
export function add(to: Amounts, cost: Amounts, times: number): void {
  to.messages += times * cost.messages;
  to.receipts += times * cost.receipts;
  to.receipt_subscriptions += times * cost.receipt_subscriptions;
  to.topic_subscribers += times * cost.topic_subscribers;
  to.bytes += times * cost.bytes;
}
