import { Problem } from '@belfry/protocol';
import type { Exchange } from '@belfry/runtime';
import type { ServiceContext } from './service.ts';

/** Counts a request against its client's `--subscribe-rate`, or throws its refusal. */
export function countSubscribing(
  { delivery, listener }: Pick<ServiceContext, 'delivery' | 'listener'>,
  exchange: Exchange,
): void {
  const wait = delivery.subscriptions.rate.take(listener.clientOf(exchange));
  if (wait > 0) throw subscribingTooFast(wait);
}

export function subscribingTooFast(retryAfterSeconds: number): Problem {
  const detail = 'This address is making subscriptions too fast. Try again later.';
  return new Problem('rate_limited', detail, { retryAfterSeconds });
}
