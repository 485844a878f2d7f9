import {
  answerOfError,
  type Answer,
  type HttpClient,
  type Provider,
  type Reply,
} from '@belfry/outbound';
import { parseRetryAfter } from '@belfry/protocol';
import type { EventJob } from './queue.ts';
import { signedRequest } from './request.ts';

/** With these a receiver, or the proxy before it, asks for all events to slow down. */
const overloaded = new Set([429, 502, 503, 504]);
const longestWaitSeconds = 3_600;

/** The way to the apps' receivers. `now` is the database's clock, which all nodes share. */
export function receivers(http: HttpClient, now: () => number): Provider<EventJob> {
  return {
    labelOf: () => 'webhook',
    async send(job): Promise<Answer | undefined> {
      if (job.url === null || job.secret === null) return undefined;
      try {
        const request = signedRequest(job, job.secret, now());
        return answerOf(await http.post({ url: new URL(job.url), ...request }));
      } catch (error) {
        const answer = answerOfError(error);
        // Only the guard refuses, when the host has left --outbound-allow.
        if (answer.result !== 'refused') return answer;
        return { result: 'misconfigured', scope: 'destination', reason: answer.reason };
      }
    },
  };
}

/**
 * Only 2xx is success, and only 410 is final: a 401 or 404 may be a deployment that went wrong.
 * The receiver's own words are left out, since they may quote the event, and reasons are logged.
 */
function answerOf({ status, headers }: Reply): Answer {
  if (status >= 200 && status < 300) return { result: 'taken' };
  const reason = `status ${status}`;
  if (status === 410) return { result: 'dead', reason };
  const afterSeconds = Math.min(parseRetryAfter(headers['retry-after']) ?? 0, longestWaitSeconds);
  const scope = overloaded.has(status) ? 'destination' : 'unclear';
  return { result: 'busy', scope, reason, afterSeconds };
}
