import { setTimeout as sleep } from 'node:timers/promises';
import { PushError } from './push-error.ts';
import type { ConnectionOptions } from './types.ts';

const firstMs = 500;
const longestMs = 30_000;

/**
 * The wait after this many failures in a row. The random part comes on top of Retry-After, so that
 * clients which were sent away together do not come back together.
 */
export function backOffMs(failures: number, { retryAfterMs = 0 }: PushError): number {
  const ceiling = Math.min(longestMs, firstMs * 2 ** (failures - 1));
  return Math.round(retryAfterMs + ceiling * (0.25 + 0.75 * Math.random()));
}

/** Repeats an attempt that fails in a `passing` way, for as long as the options allow. */
export async function retry<T>(
  attempt: () => Promise<T>,
  passing: (error: PushError) => boolean,
  { retryForMs = 30_000, onRetry }: Pick<ConnectionOptions, 'retryForMs' | 'onRetry'>,
  signal?: AbortSignal,
): Promise<T> {
  const deadline = performance.now() + retryForMs;
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof PushError) || !passing(error)) throw error;
      const delayMs = backOffMs(failures, error);
      if (performance.now() + delayMs > deadline) throw error;
      onRetry?.(error, delayMs);
      await sleep(delayMs, undefined, { signal });
    }
  }
}
