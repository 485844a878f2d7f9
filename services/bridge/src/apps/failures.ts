import { reasonOf } from '@belfry/protocol';
import type { Answer } from '../provider.ts';

/** For one request. Google advises no less. */
export const timeoutSeconds = 10;
/** For each provider of each app, counting those that wait for a connection. */
export const maxSending = 1_024;
const longestBackOffSeconds = 900;

export const closed: Answer = busy('provider', 'The bridge is closing', 1);
export const full: Answer = busy('provider', `${maxSending} requests are unanswered`, 1);

export function busy(scope: 'device' | 'provider', reason: string, afterSeconds: number): Answer {
  return { result: 'busy', scope, reason, afterSeconds };
}

export function misconfigured(scope: 'device' | 'provider', reason: string): Answer {
  return { result: 'misconfigured', scope, reason };
}

/** Doubles with each attempt. The random part only adds, so `first` is the least. */
export function backOff(first: number, attempt: number, most = longestBackOffSeconds): number {
  return Math.min(first * 2 ** (attempt - 1), most) * (1 + Math.random() / 4);
}

/** For a request that got no answer. */
export function unanswered(error: unknown, attempt: number, who: string): Answer {
  const reason = `${who}: ${reasonOf(error)}`;
  const { code } = error as { code?: unknown };
  return /CERT|^UNABLE_TO_|^EPROTO$|WRONG_VERSION|NO_APPLICATION_PROTOCOL/.test(String(code))
    ? misconfigured('provider', `${reason.trim()} (check url and caFile)`)
    : busy('provider', reason, backOff(1, attempt, 60));
}

/** A provider's name for an error. Any other text might repeat a token. */
export function codeIn(value: unknown): string | undefined {
  return typeof value === 'string' && /^[A-Za-z_]{1,40}$/.test(value) ? value : undefined;
}
