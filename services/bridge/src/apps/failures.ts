import { NoAnswer, type Scope, type Wait } from '@belfry/outbound';
import { reasonOf } from '@belfry/protocol';
import type { Answer } from '../provider.ts';

/** For one request. Google advises no less. */
export const timeoutSeconds = 10;
/** A provider has few origins and steady traffic, and Apple wants its connections kept for days. */
export const idleSeconds = { http1: 30, http2: Infinity };

export const closed: Answer = busy('destination', 'The bridge is closing');

export function busy(scope: Scope, reason: string, wait: Wait = {}): Answer {
  return { result: 'busy', scope, reason, ...wait };
}

export function misconfigured(scope: Scope, reason: string): Answer {
  return { result: 'misconfigured', scope, reason };
}

export function badToken(reason: string): Answer {
  return { result: 'misconfigured', scope: 'endpoint', reason, blamesToken: true };
}

/** A provider's rule to back off from this many seconds. */
export function backOffFrom(firstSeconds: number): Wait {
  return { firstSeconds, mostSeconds: 900 };
}

/** For a request that got no answer. */
export function unanswered(error: unknown, who: string, scope: Scope = 'unclear'): Answer {
  const reason = `${who}: ${reasonOf(error)}`;
  const { code, unreachable } =
    error instanceof NoAnswer ? error : { code: '', unreachable: false };
  return /CERT|^UNABLE_TO_|^EPROTO$|WRONG_VERSION|NO_APPLICATION_PROTOCOL/.test(String(code))
    ? misconfigured('destination', `${reason.trim()} (check url and caFile)`)
    : { result: 'busy', scope: unreachable ? 'destination' : scope, reason, unanswered: true };
}

/** A provider's name for an error. Any other text might repeat a token. */
export function codeIn(value: unknown): string | undefined {
  return typeof value === 'string' && /^[A-Za-z_]{1,40}$/.test(value) ? value : undefined;
}
