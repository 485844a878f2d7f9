import type { Wait } from './back-off.ts';

/**
 * Whom a failure concerns: one `endpoint`, or the whole `destination`. It is `unclear` when the
 * answer could mean either, as a bare 429, a 503 or a time-out can.
 */
export type Scope = 'endpoint' | 'destination' | 'unclear';

/** What came of one attempt. A reason is short text, and holds no token and no credential. */
export type Answer =
  | { result: 'taken' }
  /** The other side says that the endpoint is gone. A bare 404 may have come from another server. */
  | { result: 'dead'; reason: string; mayBeMisrouted?: boolean }
  /** The same request would never be taken. */
  | { result: 'refused'; reason: string }
  /** It may pass. */
  | ({ result: 'busy'; scope: Scope; reason: string } & Wait)
  /** It will not pass until somebody changes a setting. */
  | { result: 'misconfigured'; scope: Scope; reason: string };

export const results = ['taken', 'dead', 'refused', 'busy', 'misconfigured'] as const;
export type Result = (typeof results)[number];

/** What the answer asks of the next attempt. */
export function waitOf(answer: Answer): Wait {
  if (answer.result !== 'busy') return {};
  const { afterSeconds, firstSeconds, mostSeconds } = answer;
  return { afterSeconds, firstSeconds, mostSeconds };
}
