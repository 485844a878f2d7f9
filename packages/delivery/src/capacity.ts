import type { Stop } from '@belfry/health';
import { Problem } from '@belfry/protocol';
import { takeCensus, type Census } from '@belfry/store';
import type { Context } from './context.ts';

/** The limits on the whole store, judged by a count that is up to a second old. */
export class Capacity {
  readonly stop: Stop;
  readonly #context: Context;
  #census: Census | undefined;

  constructor(context: Context) {
    this.#context = context;
    this.stop = context.tasks.repeat('census', 1_000, async () => {
      this.#census = await takeCensus(context.database);
    });
  }

  /** The latest count, if there has been one. */
  get census(): Census | undefined {
    return this.#census;
  }

  checkMessage(): void {
    if ((this.#census?.messages ?? 0) < this.#context.limits.maxStored) return;
    throw new Problem(
      'storage_full',
      'No more messages can be stored until some are delivered or expire. Try again later.',
      { retryAfterSeconds: 30 },
    );
  }

  checkReceiptSubscription(): void {
    const { maxReceiptSubscriptions } = this.#context.limits;
    if ((this.#census?.receiptSubscriptions ?? 0) < maxReceiptSubscriptions) return;
    throw new Problem(
      'receipt_subscriptions_full',
      'No more receipt subscriptions can be made. Send the Link of one that you were given before.',
      { retryAfterSeconds: 60 },
    );
  }
}
