import { shareOf, type Pressure } from '@belfry/protocol';
import type { Tally } from '@belfry/store';

/** What all clients share in the database. The names are public, as labels of metrics. */
export const resources = [
  'messages',
  'receipts',
  'receipt_subscriptions',
  'topic_subscribers',
  'bytes',
] as const;

export type Resource = (typeof resources)[number];
export type Amounts = Record<Resource, number>;
export type Pressures = Record<Resource, Pressure>;

interface Bounds {
  maxStored: number;
  maxReceiptSubscriptions: number;
  maxStoredBytes: number;
}

/** A tenth of a household's limit would have room for nobody. */
const leastReserve = { rows: 16, bytes: 16 * 1024 };

export function amounts(some: Partial<Amounts> = {}): Amounts {
  return {
    messages: some.messages ?? 0,
    receipts: some.receipts ?? 0,
    receipt_subscriptions: some.receipt_subscriptions ?? 0,
    topic_subscribers: some.topic_subscribers ?? 0,
    bytes: some.bytes ?? 0,
  };
}

/** A receipt counts from when it is asked for, since nothing may refuse to write it. */
export function amountsOf(tally: Tally): Amounts {
  return {
    messages: tally.messages,
    receipts: tally.receipts + tally.receiptsOwed,
    receipt_subscriptions: tally.receiptSubscriptions,
    topic_subscribers: tally.topicSubscribers + tally.notifications,
    bytes: tally.bytes,
  };
}

export function rowPressure(used: number, limit: number): Pressure {
  return { used, limit, reserve: Math.max(leastReserve.rows, Math.floor(limit / 10)) };
}

export function pressuresOf(whole: Tally, bounds: Bounds): Pressures {
  const { maxStored, maxStoredBytes } = bounds;
  const used = amountsOf(whole);
  // The bound on bytes is hard, so its reserve lies inside it.
  const reserve = Math.min(
    maxStoredBytes,
    Math.max(leastReserve.bytes, Math.floor(maxStoredBytes / 10)),
  );
  // One change can double a holder's rows, unasked. So notifications fill the limit, but only
  // subscribers the reserve.
  const topicRows = Math.min(used.topic_subscribers, Math.max(maxStored, whole.topicSubscribers));
  return {
    messages: rowPressure(used.messages, maxStored),
    receipts: rowPressure(used.receipts, maxStored),
    receipt_subscriptions: rowPressure(used.receipt_subscriptions, bounds.maxReceiptSubscriptions),
    topic_subscribers: rowPressure(topicRows, maxStored),
    bytes: { used: used.bytes, limit: maxStoredBytes - reserve, reserve },
  };
}

/** How much of a resource is left for anybody. */
export function roomInAll({ used, limit, reserve }: Pressure): number {
  return Math.min(Math.max(0, limit + reserve - used), Number.MAX_SAFE_INTEGER - 1);
}

/** How much more a holder may take. Its share shrinks as it takes, so this is found by halving. */
export function roomOf(pressure: Pressure, held: number): number {
  let fits = 0;
  let tooMuch = roomInAll(pressure) + 1;
  while (tooMuch - fits > 1) {
    const more = fits + Math.floor((tooMuch - fits) / 2);
    const share = shareOf({ ...pressure, used: pressure.used + more - 1 });
    if (held + more - 1 < share) fits = more;
    else tooMuch = more;
  }
  return fits;
}
